/* graph_edges.h: carrying the edges of the input graphs over, on all threads.
 *
 * The guests' words (numbering/guests.h) map each old node to its new one. If a graph's map does
 * not fit in memory, it is loaded a stretch of destinations, or band, at a time, and a block is
 * read for each band that it reaches into. A block's sources need only one column's part of the
 * map, which always fits.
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
    bool sums_mirrored;       /* `edges` mirrors each edge, and adds up repeats */
    bool drop_new_self_loops; /* leave out an edge between two pages of a wiki that merge */
} prg_graph_edge_plan;

prg_status prg_carry_graph_edges(const prg_graph_reading *reading, prg_graph_edge_plan plan,
                                 prg_error *err);

#endif
