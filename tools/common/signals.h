/* signals.h: how the programs meet signals.
 *
 * SIGINT, SIGTERM and SIGHUP cancel the job, so that it cleans up and reports; the program then
 * ends by that signal, as its parent expects. A closed pipe, a file size limit and a graph file
 * that fails while mapped all become errors. */
#ifndef TOOLS_COMMON_SIGNALS_H
#define TOOLS_COMMON_SIGNALS_H

#include <prgraph/job.h>

void turn_faults_into_errors(void);

/* Give NULL before the job is destroyed. A signal that the parent has us ignore stays ignored. */
void cancel_on_signals(prg_job *job);

/* The first that arrived, or 0. */
int caught_signal(void);
/* Fails with PRG_ERR_CANCELLED, naming that signal, if there was one. */
prg_status check_signals(prg_error *err);
/* Returns only if there was none. */
void end_by_caught_signal(void);

#endif
