#include "job/team.h"

#include "base/options.h"

prg_status prg_team_settle(const prg_team *given, prg_team *team, prg_error *err)
{
    PRG_TRY(prg_import_options(team, sizeof *team, given, err));
    if (given && (team->member >= team->members || !team->exchange))
        return prg_fail(err, PRG_ERR_USAGE, "a team needs an exchange, and this member's number");
    if (team->members > PRG_MAX_TEAM_MEMBERS)
        return prg_fail(err, PRG_ERR_USAGE,
                        "%u processes are more than the limit of %d; use fewer, with more threads",
                        team->members, PRG_MAX_TEAM_MEMBERS);
    team->members = (unsigned)prg_max(team->members, 1);
    team->members_on_host = (unsigned)prg_max(team->members_on_host, 1);
    return PRG_OK;
}

prg_status prg_team_join(prg_job *job, const prg_team *team, prg_error *err)
{
    job->team.given = *team;
    if (team->members == 1)
        return PRG_OK;
    PRG_TRY_ALLOC(job->team.sent, &job->budget, 2 * sizeof(prg_parcel) * team->members, err);
    job->team.received = job->team.sent + team->members;
    return PRG_OK;
}

void prg_team_leave(prg_job *job)
{
    prg_free(job->team.sent);
    job->team.sent = NULL;
}

prg_team_state *prg_team_parcels(prg_job *job)
{
    memset(job->team.sent, 0, 2 * sizeof(prg_parcel) * prg_team_size(job));
    return &job->team;
}

prg_status prg_team_exchange(prg_job *job, const void *out, void *in, prg_error *err)
{
    const prg_team_state *team = &job->team;
    PRG_TRY(prg_check_cancelled(&job->interrupts, err));
    return team->given.exchange(team->given.user, out, team->sent, in, team->received, err);
}

prg_status prg_team_broadcast(prg_job *job, void *data, size_t bytes, prg_error *err)
{
    if (prg_works_alone(job))
        return PRG_OK;
    prg_team_state *team = prg_team_parcels(job);
    if (!prg_leads(job)) {
        team->received[0].bytes = bytes;
        return prg_team_exchange(job, NULL, data, err);
    }
    for (unsigned m = 1; m < prg_team_size(job); m++)
        team->sent[m].bytes = bytes;
    return prg_team_exchange(job, data, NULL, err);
}

/* A binary-tree reduction: in each round half of the remaining members send their state to a lower
 * one, until the leader has the result. */
static prg_status fold_to_leader(prg_job *job, void *state, void *later, size_t bytes,
                                 prg_fold_fn *fold, void *context, prg_error *err)
{
    unsigned own = prg_own_member(job);
    for (unsigned distance = 1; distance < prg_team_size(job); distance *= 2) {
        prg_team_state *team = prg_team_parcels(job);
        bool receives = own % (2 * distance) == 0 && own + distance < prg_team_size(job);
        if (receives)
            team->received[own + distance].bytes = bytes;
        else if (own % (2 * distance) == distance)
            team->sent[own - distance].bytes = bytes;
        PRG_TRY(prg_team_exchange(job, state, later, err));
        if (receives)
            fold(context, state, later);
    }
    return PRG_OK;
}

prg_status prg_team_fold(prg_job *job, void *state, size_t bytes, prg_fold_fn *fold, void *context,
                         prg_error *err)
{
    if (prg_works_alone(job))
        return PRG_OK;
    void *later;
    PRG_TRY_ALLOC(later, &job->budget, bytes, err);
    prg_status status = fold_to_leader(job, state, later, bytes, fold, context, err);
    prg_free(later);
    return status == PRG_OK ? prg_team_broadcast(job, state, bytes, err) : status;
}

static void add_values(void *count, void *values, const void *later)
{
    for (size_t i = 0; i < *(const size_t *)count; i++)
        ((uint64_t *)values)[i] += ((const uint64_t *)later)[i];
}

prg_status prg_team_add(prg_job *job, uint64_t *values, size_t count, prg_error *err)
{
    return prg_team_fold(job, values, count * sizeof *values, add_values, &count, err);
}

static void keep_larger(void *context, void *value, const void *later)
{
    (void)context;
    prg_store64(value, prg_max(prg_load64(value), prg_load64(later)));
}

prg_status prg_team_max(prg_job *job, uint64_t *value, prg_error *err)
{
    return prg_team_fold(job, value, sizeof *value, keep_larger, NULL, err);
}

prg_status prg_team_wait(prg_job *job, prg_error *err)
{
    uint64_t nothing = 0;
    return prg_team_max(job, &nothing, err);
}
