/* progress.h: reporting progress and notices to the caller's callbacks. Safe in any thread. */
#ifndef PRG_JOB_PROGRESS_H
#define PRG_JOB_PROGRESS_H

#include "job/job.h"

/* Ends the phase before it, if any. `phase` is a constant string; a total of 0 is unknown. */
void prg_phase_begin(prg_job *job, const char *phase, prg_unit unit, uint64_t total);
/* Call it every megabyte or so of work. Fails once the job is cancelled. */
prg_status prg_phase_advance(prg_job *job, uint64_t amount, prg_error *err);
/* Says how many passes are done, with a new estimate of the total. */
void prg_phase_pass(prg_job *job, uint64_t done, uint64_t total, double error_bound);
void prg_phase_end(prg_job *job);

/* One line about something that was guessed, ignored or left out. In a team all would say the
 * same, so only the leader does. */
void prg_notice(prg_job *job, const char *format, ...) PRG_PRINTF(2);
/* A notice that any member gives, for what concerns it alone, such as its disk. */
void prg_own_notice(prg_job *job, const char *format, ...) PRG_PRINTF(2);

#endif
