/* graph_edges.h: carrying the edges of the input graphs over, on all threads.
 *
 * Each end is looked up in the guests' words for its graph. If those do not fit in memory, the
 * destinations are taken in bands that do, and a block is read for each band that it reaches into.
 * The words for a block's sources are those of one column, which always fit.
 *
 * Where a key merges two nodes of one graph, their edges may coincide, and must then count once. So
 * the edges of such nodes, which are usually few, go through a sort of their own first. */
#ifndef PRG_CONVERT_GRAPHS_GRAPH_EDGES_H
#define PRG_CONVERT_GRAPHS_GRAPH_EDGES_H

#include "convert/edges.h"
#include "convert/graphs/reading.h"

/* Puts the words of each graph that is laid out by communities in the order of its positions. Call
 * it after prg_carry_graph_fields, which needs them by node. */
prg_status prg_order_guests_by_position(const prg_graph_reading *reading, prg_error *err);

/* The memory that prg_carry_graph_edges should have, out of `available_bytes`. */
uint64_t prg_graph_edges_bytes(const prg_graph_reading *reading, uint64_t available_bytes);

typedef struct {
    prg_edge_consumer *edges;
    uint64_t memory_bytes;
    bool drop_new_self_loops; /* leave out an edge between two pages of a wiki that merge */
} prg_graph_edge_plan;

prg_status prg_carry_graph_edges(const prg_graph_reading *reading, prg_graph_edge_plan plan,
                                 prg_error *err);

#endif
