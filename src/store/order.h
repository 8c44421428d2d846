/* order.h: the table of which node is at each position.
 *
 * Blocks and degrees are indexed by position, and everything else by node number, which follows
 * name order. The two are the same unless the file has an order section. That has a chunk for each
 * column, with the node at each position in just enough bits to hold the count of nodes. */
#ifndef PRG_STORE_ORDER_H
#define PRG_STORE_ORDER_H

#include "store/chunk.h"

/* The most that a buffer for one chunk of the order section takes from the budget. */
#define PRG_ORDER_CHUNK_BYTES ((sizeof(uint32_t) << PRG_MAX_COLUMN_BITS) + 8 * PRG_KIB)

/* Bit-packs `nodes`, the node numbers at one column's `positions` positions, into a chunk's
 * payload. It may write 8 bytes past the payload's end, where the checksum will be. */
void prg_order_pack(const prg_counts *counts, const uint32_t *nodes, size_t positions,
                    uint8_t *payload);

/* Looks up the node at a position, for one thread. It caches one column's chunk, so it is fast only
 * while positions stay in that column. A zeroed reader is closed. */
typedef struct {
    const prg_graph *graph;
    uint64_t column; /* the column that `chunk` holds; UINT64_MAX if none */
    uint8_t *chunk;
} prg_order_reader;

/* The graph must have an order section (info.reordered). */
prg_status prg_order_reader_open(const prg_graph *graph, prg_budget *budget,
                                 prg_order_reader *reader, prg_error *err);
void prg_order_reader_close(prg_order_reader *reader);

/* Sets *node to the node number at a position, and fails if the graph has no such node. Only
 * by_node.h checks that no node has two positions. */
prg_status prg_node_at(prg_order_reader *reader, uint32_t position, uint32_t *node, prg_error *err);

#endif
