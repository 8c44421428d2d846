/* tracer.h: following the system calls of a command, with all its threads and children. */
#ifndef TESTS_SUPPORT_POWER_CUT_TRACER_H
#define TESTS_SUPPORT_POWER_CUT_TRACER_H

#include "support/programs.h"

typedef struct {
    /* Files may have changed since the last call. */
    void (*look)(void *context);
    /* A sync has succeeded. `path` leads to its file or directory, or is NULL for everything. */
    void (*synced)(void *context, const char *path);
    void *context;
} file_observer;

/* Any other child of the test that ends meanwhile is reaped, and its status is lost. */
command_result trace_command(const char *command, file_observer observer);

#endif
