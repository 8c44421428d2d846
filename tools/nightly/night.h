/* night.h: one run of the job, as its stages share it.
 *
 * A stage that will not accept a dump or a result fails with PRG_ERR_INPUT, and the run's outcome
 * is then "refused". With any other failure it is "failed". */
#ifndef TOOLS_NIGHTLY_NIGHT_H
#define TOOLS_NIGHTLY_NIGHT_H

#include "common/messages.h"
#include "nightly/record.h"

typedef struct {
    job_settings settings;
    dump_mirror mirror;
    prg_job *job;          /* for reading graphs and writing small files */
    work_record published; /* as the run began */

    path_text seeds_path; /* the --personalize among the settings' run_words; else empty */
    bool has_own_start;   /* they have a --start */

    bool has_published;
    message_list warnings;
    prg_error error;
    int child_status; /* the exit status of the last program run */
} night;

/* A line on standard error, and in status.json. */
void warn_of(night *self, const char *format, ...) PRINTF_LIKE(2);

#endif
