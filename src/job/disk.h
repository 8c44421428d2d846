/* disk.h: warning the user, before long work begins, that its files will not fit on disk.
 *
 * It is never an error: the sizes are low estimates, space may be freed meanwhile, and a file
 * system may compress. */
#ifndef PRG_JOB_DISK_H
#define PRG_JOB_DISK_H

#include "job/job.h"

/* For a file that is to be written at or below path. Says nothing of a pipe or a device. */
void prg_expect_file(prg_job *job, const char *path, uint64_t bytes);
/* For data of this size that is held all at once. What exceeds the budget goes to temporary
 * files. */
void prg_expect_working_set(prg_job *job, uint64_t bytes);

#endif
