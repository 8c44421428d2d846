/* Reading ranks back, and writing them out. */
#ifndef PRGRAPH_OUTPUT_H
#define PRGRAPH_OUTPUT_H

#include <prgraph/rank.h>

typedef struct {
    prg_name name; /* valid until the callback returns */
    double score;
    uint64_t place; /* from 1 */
} prg_ranked_node;

/* Return false to stop early. */
typedef bool prg_ranked_node_fn(void *user, const prg_ranked_node *node);

#define PRG_ALL_NODES UINT64_MAX

/* Visits the best `limit` nodes, best first. Equal scores go by name: bytewise, or by value if
 * all names are integers. */
PRG_API prg_status prg_ranks_each(prg_ranks *ranks, uint64_t limit, prg_ranked_node_fn *visit,
                                  void *user, prg_error *err);

#endif
