/* order.h: which node stands at each position.
 *
 * Blocks and degrees speak of positions; everything else speaks of nodes, which are numbered in
 * name order. The two are the same unless the file has an order: a chunk for each column, with its
 * nodes' numbers in as few bits as hold the count of nodes. */
#ifndef PRG_STORE_ORDER_H
#define PRG_STORE_ORDER_H

#include "store/chunk.h"

/* The payload for so many positions of a graph. */
static inline size_t prg_order_payload_bytes(const prg_counts *counts, size_t positions)
{
    return prg_ceil_div(positions * prg_bit_width(counts->nodes), 8);
}

/* Where a column's chunk begins in the section, if all before it are full. */
static inline uint64_t prg_order_chunk_start(const prg_counts *counts, uint64_t column)
{
    size_t width = (size_t)1 << counts->column_bits;
    return column * (prg_order_payload_bytes(counts, width) + PRG_CHUNK_FRAME_BYTES);
}

static inline uint64_t prg_order_section_bytes(const prg_counts *counts)
{
    uint64_t last_column = (counts->nodes - 1) >> counts->column_bits;
    size_t positions = counts->nodes - (last_column << counts->column_bits);
    return prg_order_chunk_start(counts, last_column) + prg_order_payload_bytes(counts, positions) +
           PRG_CHUNK_FRAME_BYTES;
}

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
prg_status prg_order_reader_open(const prg_graph *graph, prg_order_reader *reader, prg_error *err);
void prg_order_reader_close(prg_order_reader *reader);

/* The node exists. That it stands nowhere else is for by_node.h to find out. */
prg_status prg_node_at(prg_order_reader *reader, uint32_t position, uint32_t *node, prg_error *err);

#endif
