/* Short ways to a graph file and its ranks, through the library. */
#ifndef TESTS_GRAPHS_H
#define TESTS_GRAPHS_H

#include "support/support.h"

/* Writes the text to "edges.txt", and converts it. options may be NULL. */
void convert_text(prg_job *job, const char *text, const prg_convert_options *options,
                  const char *graph_path);

/* Whether two files hold the very same names and edges, wherever they came from. */
bool graphs_equal(const char *path, const char *other_path);

typedef struct {
    prg_rank_summary summary;
    size_t nodes;
    double *scores; /* in the order of the names */
} ranking;

/* Opens the graph, ranks it, and closes it. options may be NULL. */
prg_status try_ranking(prg_job *job, const char *graph_path, const prg_rank_options *options,
                       ranking *result);
ranking rank_file(prg_job *job, const char *graph_path, const prg_rank_options *options);

/* A weight for each node, in the order of the names. Those of 0 are left out. */
prg_node_weights *weights_from(prg_graph *graph, const double *weights);

#endif
