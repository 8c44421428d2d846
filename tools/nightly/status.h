/* status.h: what a monitor reads: status.json, and the same for Prometheus in metrics.prom. */
#ifndef TOOLS_NIGHTLY_STATUS_H
#define TOOLS_NIGHTLY_STATUS_H

#include "common/messages.h"
#include "nightly/settings.h"

typedef enum { OUTCOME_FAILED, OUTCOME_REFUSED, OUTCOME_UNCHANGED, OUTCOME_PUBLISHED } run_outcome;

/* A time of 0 means never. */
typedef struct {
    /* A run has begun and not ended. One that is killed cannot say so, and leaves this set. */
    bool running;
    time_t started;

    /* Of the last run that ended. */
    run_outcome outcome;
    int exit_status;
    char error[sizeof((prg_error *)NULL)->message]; /* empty if there was none */
    message_list warnings;
    prg_error *wiki_errors; /* with several wikis, one for each of the settings'; else NULL */
    time_t finished;

    time_t last_success;
} job_status;

/* As the last run left it. If there was none, the outcome is a failure that says so. wiki_errors
 * is the room for those, or NULL. */
void read_status(const job_settings *settings, prg_error *wiki_errors, job_status *status);
/* Replaces both files. They also describe the result that is published at this moment. */
prg_status write_status(const job_settings *settings, const job_status *status, prg_error *err);

#endif
