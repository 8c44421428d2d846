/* disk.h: warning the user, before long work begins, that its files will not fit on disk.
 *
 * The warning is a notice and never an error: the sizes are low estimates, space may be freed
 * meanwhile, and a file system may compress. */
#ifndef PRG_JOB_DISK_H
#define PRG_JOB_DISK_H

#include "job/job.h"

/* Warns if a file of `bytes`, to be written at path or in the directory path, would exceed the free
 * space or the file size limit. Says nothing of a pipe or a device. */
void prg_expect_file(prg_job *job, const char *path, uint64_t bytes);
/* Warns if holding `bytes` of data at once would fill the disk of the temporary files, which take
 * whatever exceeds --memory. */
void prg_expect_working_set(prg_job *job, uint64_t bytes);

#endif
