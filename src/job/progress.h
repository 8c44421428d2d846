/* progress.h: reporting progress and notices to the caller's callbacks. Safe in any thread. */
#ifndef PRG_JOB_PROGRESS_H
#define PRG_JOB_PROGRESS_H

#include "job/job.h"

/* Begins a phase of work, and ends the current one, if any. `phase` is its name, a constant string.
 * `total` is its amount of work in `unit`s, or 0 if unknown. */
void prg_phase_begin(prg_job *job, const char *phase, prg_unit unit, uint64_t total);
/* Adds `amount` to the work done in the current phase. Call it every megabyte or so of work. Fails
 * once the job is cancelled. */
prg_status prg_phase_advance(prg_job *job, uint64_t amount, prg_error *err);
/* For a loop on one thread over many small items, of which `done` are now done: calls
 * prg_phase_advance once in a while. */
static inline prg_status prg_phase_count(prg_job *job, uint64_t done, prg_error *err)
{
    const uint64_t step = 4096;
    bool is_due = done % step == 0 || done == job->reporter.progress.total;
    return is_due ? prg_phase_advance(job, (done - 1) % step + 1, err) : PRG_OK;
}
/* Reports the passes done, a new estimate of their total, and the current error bound. */
void prg_phase_pass(prg_job *job, uint64_t done, uint64_t total, double error_bound);
void prg_phase_end(prg_job *job);

/* Gives the user a notice: one line about something that was guessed, ignored or left out. All
 * members of a team would say the same, so this does nothing except on the leader. */
void prg_notice(prg_job *job, const char *format, ...) PRG_PRINTF(2);
/* Like prg_notice, but works on every member: for what concerns that member alone, such as its
 * disk. */
void prg_own_notice(prg_job *job, const char *format, ...) PRG_PRINTF(2);
/* Gives a notice that casts doubt on the graph being converted, such as a sign of a cut input. The
 * graph file keeps it, so it must not depend on the budget or the threads. */
void prg_warn(prg_job *job, const char *format, ...) PRG_PRINTF(2);

#endif
