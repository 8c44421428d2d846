/* order.h: the table of which node is at each position.
 *
 * Blocks and degrees are indexed by position, and everything else by node number, which follows
 * name order. The two are the same unless the file has an order section. That has a chunk for each
 * column, with the node at each position in just enough bits to hold the count of nodes. */
#ifndef PRG_STORE_ORDER_H
#define PRG_STORE_ORDER_H

#include "store/chunk.h"

/* What a chunk takes from the budget, at most. */
#define PRG_ORDER_CHUNK_BYTES ((sizeof(uint32_t) << PRG_MAX_COLUMN_BITS) + 8 * PRG_KIB)

/* Fills a payload. It may write 8 bytes past the end, where the checksum will be. */
void prg_order_pack(const prg_counts *counts, const uint32_t *nodes, size_t positions,
                    uint8_t *payload);

/* For one thread. It caches one column, so it is fast only while positions stay in that column. A
 * zeroed reader is closed. */
typedef struct {
    const prg_graph *graph;
    uint64_t column; /* UINT64_MAX if it holds none */
    uint8_t *chunk;
} prg_order_reader;

/* The graph must have an order. */
prg_status prg_order_reader_open(const prg_graph *graph, prg_budget *budget,
                                 prg_order_reader *reader, prg_error *err);
void prg_order_reader_close(prg_order_reader *reader);

/* Gives the node at a position, and checks that it exists. Only by_node.h checks that no node has
 * two positions. */
prg_status prg_node_at(prg_order_reader *reader, uint32_t position, uint32_t *node, prg_error *err);

#endif
