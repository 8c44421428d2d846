/* Weights on some of a graph's nodes, given by name or else by alias. Any number of them fits the
 * budget. An alias of several nodes is an error, except among earlier scores. */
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

/* What to do about a name in a list that the graph lacks. */
typedef enum { PRG_UNKNOWN_ERROR, PRG_UNKNOWN_SKIP } prg_unknown_rule;

typedef struct {
    size_t size;
    uint64_t matched; /* different nodes */
    uint64_t skipped; /* entries whose name the graph lacks; they also get a notice */
} prg_list_summary;

/* prg_seeds_load, with a rule for the names in the file. Those in `names` are never skipped, and it
 * is an error if no seed is left. summary may be NULL. */
PRG_API prg_status prg_seeds_load_with_rule(prg_graph *graph, const char *const *names,
                                            size_t name_count, const char *path,
                                            prg_unknown_rule rule, prg_node_weights **seeds,
                                            prg_list_summary *summary, prg_error *err);

/* The nodes that a file names, with a weight of 1 each: any list of names, or ranks in any output
 * format. What stands beside the names is ignored. If all are skipped, *nodes is an empty list,
 * which cannot serve as seeds or as a start. summary may be NULL. The caller owns *nodes, as with
 * seeds. */
PRG_API prg_status prg_node_list_load(prg_graph *graph, const char *path, prg_unknown_rule rule,
                                      prg_node_weights **nodes, prg_list_summary *summary,
                                      prg_error *err);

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
