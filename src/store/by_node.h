/* by_node.h: sorting a 64-bit word for each position of a reordered graph into node order.
 *
 *     prg_by_node_add_all    pairs each word with the node at its position, and sorts the pairs
 *     prg_by_node_visit      reads them back, and refuses an order that is no permutation
 *     prg_sorter_destroy
 *
 * Each step needs PRG_BY_NODE_BYTES at least. */
#ifndef PRG_STORE_BY_NODE_H
#define PRG_STORE_BY_NODE_H

#include "sort/sorter.h"
#include "store/order.h"

#define PRG_BY_NODE_BYTES (PRG_SORTER_LANE_BYTES + PRG_ORDER_CHUNK_BYTES)
#define PRG_BY_NODE_BATCH 2048

/* The caller fills in all but the sorter, and destroys the sorter even on failure. */
typedef struct {
    const prg_graph *graph;
    prg_budget *budget;
    uint64_t first; /* positions and node numbers both lie in [first, end) */
    uint64_t end;
    /* A 64-bit word for each position from `first` on. If NULL, a position's word is the position
     * itself. */
    const prg_extent *words;
    prg_sorter *sorter; /* pairs of a node and its word */
} prg_by_node;

/* Creates self->sorter, adds a (node, word) pair for every position of the graph, and finishes the
 * sorter. It may use all that the budget has left. */
prg_status prg_by_node_add_all(prg_by_node *self, prg_error *err);

/* The steps of prg_by_node_add_all, for a caller that sends pairs to other members before they are
 * added to the sorter. prg_by_node_begin creates self->sorter. prg_by_node_pair fills `pairs` with
 * (node, word) for `count` positions from `position` on; `count` is at most PRG_BY_NODE_BATCH. */
prg_status prg_by_node_begin(prg_by_node *self, unsigned lanes, uint64_t memory_bytes,
                             prg_error *err);
prg_status prg_by_node_pair(const prg_by_node *self, prg_order_reader *order, uint64_t position,
                            size_t count, uint64_t *pairs, prg_error *err);

/* Receives the words of `count` consecutive nodes. */
typedef prg_status prg_words_fn(void *context, uint64_t first_node, const uint64_t *words,
                                size_t count, prg_error *err);

/* Calls `visit` with the sorted words, and fails unless each node has exactly one. With one worker
 * the nodes come in order. `visit` may be NULL, to make only that check. */
prg_status prg_by_node_visit(const prg_by_node *self, unsigned workers, uint64_t memory_bytes,
                             prg_words_fn *visit, void *context, prg_error *err);

#endif
