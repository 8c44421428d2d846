/* run.h: the whole of a program that ranks a graph file, alone or as one process of several. */
#ifndef TOOLS_RUN_H
#define TOOLS_RUN_H

#include "common/cluster.h"

/* The introduction begins the help. `others` may be NULL. Returns the exit status. */
int run_program(const char *name, const char *introduction, cluster *others, char **argv);

#endif
