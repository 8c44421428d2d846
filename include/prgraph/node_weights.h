/* Weights on some of a graph's nodes, given by name. Any number of them fits the budget. */
#ifndef PRGRAPH_NODE_WEIGHTS_H
#define PRGRAPH_NODE_WEIGHTS_H

#include <prgraph/graph.h>

typedef struct prg_node_weights prg_node_weights;

/* Seeds for the random jump: `names` with a weight of 1 each, and, unless path is NULL, that
 * file's lines of a name and an optional weight. Repeats add up. A name that the graph lacks is
 * an error. The caller owns *seeds, and frees them before closing the graph. */
PRG_API prg_status prg_seeds_load(prg_graph *graph, const char *const *names, size_t name_count,
                                  const char *path, prg_node_weights **seeds, prg_error *err);
/* Accepts NULL. */
PRG_API void prg_node_weights_free(prg_node_weights *weights);

#endif
