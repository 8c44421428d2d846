/* team.h: working with the other members of a team (prgraph/team.h).
 *
 * A job without a team counts as a team of one, for which these calls cost nothing, so most code
 * need not check. Every member must make the same calls in the same order, on the thread that
 * called the library. Member 0 is the leader. */
#ifndef PRG_JOB_TEAM_H
#define PRG_JOB_TEAM_H

#include "job/job.h"

/* Copies `given`, which may be NULL, to *team, checks it, and fills in the defaults. */
prg_status prg_team_settle(const prg_team *given, prg_team *team, prg_error *err);
prg_status prg_team_join(prg_job *job, const prg_team *team, prg_error *err);
void prg_team_leave(prg_job *job);

static inline unsigned prg_team_size(const prg_job *job)
{
    return job->team.given.members;
}

static inline unsigned prg_own_member(const prg_job *job)
{
    return job->team.given.member;
}

static inline bool prg_works_alone(const prg_job *job)
{
    return prg_team_size(job) == 1;
}

static inline bool prg_leads(const prg_job *job)
{
    return prg_own_member(job) == 0;
}

/* Zeroes the offset and size of every parcel, and returns the state whose `sent` and `received` the
 * caller fills in before prg_team_exchange. Only for a team of more than one. */
prg_team_state *prg_team_parcels(prg_job *job);
prg_status prg_team_exchange(prg_job *job, const void *out, void *in, prg_error *err);

/* Copies the leader's `data` to the `data` of every other member. */
prg_status prg_team_broadcast(prg_job *job, void *data, size_t bytes, prg_error *err);

/* Folds `later`, the combined state of some higher-numbered members, into `state`. The operation
 * must be associative. */
typedef void prg_fold_fn(void *context, void *state, const void *later);

/* An all-reduce: combines every member's `state`, of size `bytes`, in member order, and leaves the
 * result in `state` on all of them. It allocates a temporary buffer of `bytes`. */
prg_status prg_team_fold(prg_job *job, void *state, size_t bytes, prg_fold_fn *fold, void *context,
                         prg_error *err);
prg_status prg_team_add(prg_job *job, uint64_t *values, size_t count, prg_error *err);
prg_status prg_team_max(prg_job *job, uint64_t *value, prg_error *err);

/* A barrier: returns once all members have called it. */
prg_status prg_team_wait(prg_job *job, prg_error *err);

#endif
