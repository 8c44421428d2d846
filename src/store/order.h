/* order.h: which node stands at each position.
 *
 * Blocks and degrees speak of positions; everything else speaks of nodes, which are numbered in
 * name order. The two are the same unless the file has an order: a chunk for each column, with its
 * nodes' numbers in as few bits as hold the count of nodes. */
#ifndef PRG_STORE_ORDER_H
#define PRG_STORE_ORDER_H

#include "store/chunk.h"

/* What a chunk takes from the budget, at most. */
#define PRG_ORDER_CHUNK_BYTES ((sizeof(uint32_t) << PRG_MAX_COLUMN_BITS) + 8 * PRG_KIB)

/* Fills a payload. It may write 8 bytes past the end, where the checksum will be. */
void prg_order_pack(const prg_counts *counts, const uint32_t *nodes, size_t positions,
                    uint8_t *payload);

/* For one thread. It holds one column, so it is quick only while positions stay in that.
 * A zeroed reader is closed. */
typedef struct {
    const prg_graph *graph;
    uint64_t column; /* UINT64_MAX if it holds none */
    uint8_t *chunk;
} prg_order_reader;

/* The graph must have an order. */
prg_status prg_order_reader_open(const prg_graph *graph, prg_budget *budget,
                                 prg_order_reader *reader, prg_error *err);
void prg_order_reader_close(prg_order_reader *reader);

/* The node exists. That it stands nowhere else is for by_node.h to find out. */
prg_status prg_node_at(prg_order_reader *reader, uint32_t position, uint32_t *node, prg_error *err);

#endif
