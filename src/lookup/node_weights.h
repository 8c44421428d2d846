/* node_weights.h: the definition of the public prg_node_weights: a list of nodes with weights, such
 * as the seeds or the scores to start from. */
#ifndef PRG_LOOKUP_NODE_WEIGHTS_H
#define PRG_LOOKUP_NODE_WEIGHTS_H

#include "base/io/tape.h"

#include <prgraph/node_weights.h>

typedef struct {
    uint64_t node;
    double weight; /* not negative */
} prg_node_weight;

struct prg_node_weights {
    const prg_graph *graph;
    prg_budget budget; /* for `entries`, and for the matcher (matcher.h) that fills it */
    prg_tape *entries; /* prg_node_weight structs, by rising node, no node twice */
    double total;      /* the weights' sum, from prg_sum; finite, and 0 only for an empty list */
};

/* Creates an empty list, with a share of the job's budget. The caller frees *out even on
 * failure. */
prg_status prg_node_weights_create(const prg_graph *graph, prg_node_weights **out, prg_error *err);

/* Reads the first entry whose node is at least `node`. prg_next_weight continues from there. */
prg_status prg_seek_weight(const prg_node_weights *weights, uint64_t node, prg_node_weight *entry,
                           prg_error *err);

/* Reads the next entry. After the last, the node is UINT64_MAX. */
static inline prg_status prg_next_weight(prg_tape *entries, prg_node_weight *entry, prg_error *err)
{
    entry->node = UINT64_MAX;
    return prg_tape_left(entries) > 0 ? prg_tape_read(entries, entry, sizeof *entry, err) : PRG_OK;
}

#endif
