/* lifecycle.h: creating a job as on another machine, for tests. */
#ifndef PRG_JOB_LIFECYCLE_H
#define PRG_JOB_LIFECYCLE_H

#include "job/job.h"

/* As prg_job_create, for a machine whose pages are `page_bytes`, a multiple of this machine's. */
prg_status prg_job_create_for_pages(const prg_job_options *given, size_t page_bytes, prg_job **out,
                                    prg_error *err);

#endif
