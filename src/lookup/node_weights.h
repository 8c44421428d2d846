/* node_weights.h: the inside of a prg_node_weights. */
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
    prg_budget budget; /* of the tape, and of the lookup that filled it */
    prg_tape *entries; /* of prg_node_weight, by rising node, no node twice */
    double total;      /* positive and finite; like each weight, summed as a prg_sum */
};

/* An empty list, with a share of the job's budget. The caller frees *out even on failure. */
prg_status prg_node_weights_create(const prg_graph *graph, prg_node_weights **out, prg_error *err);

/* Goes to the first entry whose node is at least `node`, and reads it. */
prg_status prg_seek_weight(const prg_node_weights *weights, uint64_t node, prg_node_weight *entry,
                           prg_error *err);

/* Reads the next entry. After the last, the node is UINT64_MAX. */
static inline prg_status prg_next_weight(prg_tape *entries, prg_node_weight *entry, prg_error *err)
{
    entry->node = UINT64_MAX;
    return prg_tape_left(entries) > 0 ? prg_tape_read(entries, entry, sizeof *entry, err) : PRG_OK;
}

#endif
