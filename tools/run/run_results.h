/* run_results.h: what a program that ranks tells people, and its report, about the outcome. */
#ifndef TOOLS_RUN_RESULTS_H
#define TOOLS_RUN_RESULTS_H

#include "run/run_options.h"

typedef struct {
    prg_graph_info graph;
    char wiki[64]; /* this and the date are empty if unknown */
    char date[32];
    message_list conversion_warnings;
    prg_start_summary start;
    prg_rank_summary rank;
    uint64_t top_proven;
    double solve_seconds;
} run_results;

/* Copies the graph's facts into the results, and adds them to the report. */
void note_graph(program *self, const prg_graph *graph, run_results *results);

/* These add to the report as soon as the facts are known, so that a later failure keeps them. */
void report_start(program *self, const run_results *results);
void report_solution(program *self, const run_results *results);

/* If --stop top was not met, says which of its places stood in the way. */
prg_status tell_unresolved(program *self, const run_options *options, const run_results *results,
                           prg_ranks *ranks);

/* The closing lines. Marks the program unconverged if the passes ran out. */
void conclude_run(program *self, const run_options *options, const run_results *results);

#endif
