/* by_node.h: from a word for each position of a reordered graph to a word for each node.
 *
 *     prg_sort_by_node      pairs each word with the node at its position, and sorts the pairs
 *     prg_visit_by_node     reads them back, and refuses an order that is no permutation
 *     prg_sorter_destroy
 *
 * Each step plans on the memory that it is given, which is at least PRG_BY_NODE_BYTES. */
#ifndef PRG_STORE_BY_NODE_H
#define PRG_STORE_BY_NODE_H

#include "base/io/spill.h"
#include "sort/sorter.h"
#include "store/order.h"

#define PRG_BY_NODE_BYTES (PRG_SORTER_LANE_BYTES + PRG_ORDER_CHUNK_BYTES)

/* Sorts the words of the positions from `first` to before `end`. `words` holds them from its
 * start; if it is NULL, each position is its own word. The caller owns *sorter even on failure. */
prg_status prg_sort_by_node(const prg_graph *graph, const prg_extent *words, uint64_t first,
                            uint64_t end, uint64_t memory_bytes, prg_sorter **sorter,
                            prg_error *err);

/* Gets the words of `count` nodes in a row. */
typedef prg_status prg_words_fn(void *context, uint64_t first_node, const uint64_t *words,
                                size_t count, prg_error *err);

/* The sorter must have all positions. With one worker the nodes come in order.
 * `visit` may be NULL, just to check. */
prg_status prg_visit_by_node(const prg_graph *graph, const prg_sorter *sorter, unsigned workers,
                             uint64_t memory_bytes, prg_words_fn *visit, void *context,
                             prg_error *err);

/* The error for an order that is no permutation. */
prg_status prg_fail_repeated_node(const prg_graph *graph, prg_error *err);

#endif
