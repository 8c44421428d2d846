/* Graphs whose ranks are known, and checks that the tests of the programs share. */
#ifndef TESTS_CLI_FIXTURES_H
#define TESTS_CLI_FIXTURES_H

#include "support/programs.h"

/* Makes g.prg from the text, which stays as in.txt. */
void make_graph(const char *text, const char *options);
/* Makes g.prg: a links to b. Their ranks are 1 / (2 + damping) and the rest. */
void make_pair(void);
/* Writes random edges among names that are the prefix and a number below `nodes`. */
void write_random_edges(const char *path, const char *prefix, unsigned nodes, unsigned edges);

/* The score on the line of TSV that has this name. */
double printed_score(const char *ranks, const char *name);
size_t count_lines(const char *text);

/* The command must fail with one line that holds `message`, print no result, and leave the
 * directory as it was, with the file `old` untouched. Give it -q if it gets as far as working, or
 * a slow machine adds lines of progress. */
void assert_refused(const char *command, int status, const char *message);

/* Only this machine's loopback interface and shared memory; idle processes give way, since there
 * may be more of them than cores. Without /sys, hwloc's probe of Linux would print complaints. */
#define MPIRUN_LOCALLY                                                                             \
    "env HWLOC_COMPONENTS=-linux "                                                                 \
    "mpirun -q --allow-run-as-root --oversubscribe --bind-to none --mca mpi_yield_when_idle 1 "    \
    "--mca pml ob1 --mca oob_tcp_if_include lo --mca btl_tcp_if_include lo "
#define MPIRUN MPIRUN_LOCALLY "--mca btl self,vader "
#define MPIRUN_TCP MPIRUN_LOCALLY "--mca btl self,tcp "

/* Skips the test unless prgraph-run-mpi was built. */
void require_mpi(void);

#endif
