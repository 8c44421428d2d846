/* sizes.h: how long the parts of a graph file are, or can be at most. Readers check lengths against
 * these formulas, and writers size their buffers by them. */
#ifndef PRG_STORE_SIZES_H
#define PRG_STORE_SIZES_H

#include "store/format.h"

#define PRG_CHUNK_HEAD_BYTES 4
#define PRG_CHUNK_FRAME_BYTES 12
#define PRG_MAX_PAYLOAD_BYTES PRG_MIB

#define PRG_MAX_PLANE_BYTES 65536
/* The most that `count` planes of `bytes` each can take in a file. */
#define PRG_PLANES_BOUND(count, bytes) ((size_t)(count) * ((size_t)(bytes) + 5))

#define PRG_NAME_BLOCK_BOUND                                                                       \
    (sizeof(prg_name_block_head) + PRG_PLANES_BOUND(1, PRG_MAX_NAME_BLOCK_BYTES))

#define PRG_ROW_BLOCK_BOUND (sizeof(prg_row_block_head) + PRG_PLANES_BOUND(1, PRG_MAX_PLANE_BYTES))

static inline uint64_t prg_count_columns(const prg_counts *counts)
{
    return prg_ceil_div(counts->nodes, UINT64_C(1) << counts->column_bits);
}

/* The size of an entry in an index section. */
static inline size_t prg_entry_bytes(prg_section_kind index)
{
    return index == PRG_SECTION_BLOCK_INDEX ? sizeof(prg_block_entry) : sizeof(prg_node_chunk);
}

/* The size of an index section. */
static inline uint64_t prg_table_bytes(uint64_t entries, size_t entry_bytes)
{
    return entries * entry_bytes +
           prg_ceil_div(entries, PRG_TABLE_PAGE_ENTRIES) * PRG_CHUNK_FRAME_BYTES;
}

/* The most bytes that a block's payload takes: 2 that name encodings; 2 planes each for span
 * ranges, span sizes, row numbers and sources; 8 for any weights; and 1 of row-end bits. */
static inline size_t prg_block_bound(bool weighted)
{
    return 2 + PRG_PLANES_BOUND(weighted ? 16 : 8, PRG_MAX_BLOCK_EDGES) +
           PRG_PLANES_BOUND(1, PRG_MAX_BLOCK_EDGES / 8);
}

static inline size_t prg_degrees_bound(bool weighted)
{
    return PRG_PLANES_BOUND(weighted ? 12 : 4, PRG_MAX_PLANE_BYTES);
}

/* The payload size of a chunk of the order section. It holds a node number for each position. */
static inline size_t prg_order_payload_bytes(const prg_counts *counts, size_t positions)
{
    return prg_ceil_div(positions * prg_bit_width(counts->nodes), 8);
}

/* The offset of a column's chunk within the order section. All earlier columns are full. */
static inline uint64_t prg_order_chunk_start(const prg_counts *counts, uint64_t column)
{
    size_t width = (size_t)1 << counts->column_bits;
    return column * (prg_order_payload_bytes(counts, width) + PRG_CHUNK_FRAME_BYTES);
}

static inline uint64_t prg_order_section_bytes(const prg_counts *counts)
{
    uint64_t last_column = prg_count_columns(counts) - 1;
    size_t positions = counts->nodes - (last_column << counts->column_bits);
    return prg_order_chunk_start(counts, last_column) + prg_order_payload_bytes(counts, positions) +
           PRG_CHUNK_FRAME_BYTES;
}

#endif
