/* Weights on some of a graph's nodes, given by name. Any number of them fits the budget. */
#ifndef PRGRAPH_NODE_WEIGHTS_H
#define PRGRAPH_NODE_WEIGHTS_H

#include <prgraph/graph.h>

typedef struct prg_node_weights prg_node_weights;

/* Seeds for the random jump: `names` with a weight of 1 each, and, unless path is NULL, that
 * file's lines of a name and an optional weight, or its ranks in any output format. Repeats add up.
 * A name that the graph lacks is an error. The caller owns *seeds, and frees them before closing
 * the graph. */
PRG_API prg_status prg_seeds_load(prg_graph *graph, const char *const *names, size_t name_count,
                                  const char *path, prg_node_weights **seeds, prg_error *err);

typedef struct {
    size_t size;
    uint64_t matched; /* nodes that the file has a score for */
    uint64_t unknown; /* names in the file that the graph lacks */
} prg_start_summary;

/* Scores to begin from: ranks that were written earlier, in any format and at any scale, perhaps
 * for another graph. What does not match gets a notice. If nothing does, *start is NULL, which
 * prg_rank takes as no start. summary may be NULL. The caller owns *start, as with seeds. */
PRG_API prg_status prg_start_load(prg_graph *graph, const char *path, prg_node_weights **start,
                                  prg_start_summary *summary, prg_error *err);

/* Accepts NULL. */
PRG_API void prg_node_weights_free(prg_node_weights *weights);

/* An earlier ranking to compare with (prg_ranks_compare). Unlike a start, it keeps the names that
 * the graph lacks. */
typedef struct prg_baseline prg_baseline;

/* Reads the file as prg_start_load does, with the same notices, but gives a baseline even if
 * nothing matches. The caller owns *baseline, and frees it before closing the graph. */
PRG_API prg_status prg_baseline_load(prg_graph *graph, const char *path, prg_baseline **baseline,
                                     prg_start_summary *summary, prg_error *err);
/* The start that prg_start_load would have given, perhaps NULL. The baseline owns it. */
PRG_API prg_node_weights *prg_baseline_start(prg_baseline *baseline);
/* Accepts NULL. */
PRG_API void prg_baseline_free(prg_baseline *baseline);

#endif
