/* block.h: a block of edges, to bytes and back.
 *
 * A block holds up to PRG_MAX_BLOCK_EDGES edges of one column, by destination and then by source. A
 * row is a distinct destination, and a range is as many consecutive destinations as a column has
 * nodes. A source is stored relative to its column and a row relative to its range, so both take 16
 * bits. A span is the block's rows in one range. */
#ifndef PRG_STORE_BLOCK_H
#define PRG_STORE_BLOCK_H

#include "store/chunk.h"
#include "store/codec/rice.h"

/* The arrays of a block, laid out for the kernels. */
typedef struct {
    size_t edges;
    size_t rows;
    size_t spans;
    const uint8_t *sources; /* 16 bits for each edge, at any alignment */
    const uint8_t *ends;    /* a bit for each edge, set on the last of its row */
    const double *weights;  /* NULL unless the graph has them and they were asked for */
    const uint16_t *row_numbers;
    const uint16_t *span_ranges; /* the range of each span */
    const uint16_t *span_rows;   /* the number of rows in each span */
} prg_block;

static inline uint16_t prg_source_at(const uint8_t *sources, size_t edge)
{
    uint16_t source;
    memcpy(&source, sources + 2 * edge, sizeof source);
    return source;
}

static inline unsigned prg_ends_row(const uint8_t *ends, size_t edge)
{
    return (unsigned)ends[edge / 8] >> edge % 8 & 1;
}

/* Room for a block's arrays, except the weights. */
typedef struct {
    uint16_t sources[PRG_MAX_BLOCK_EDGES];
    uint16_t row_numbers[PRG_MAX_BLOCK_EDGES];
    uint16_t span_ranges[PRG_MAX_BLOCK_EDGES];
    uint16_t span_rows[PRG_MAX_BLOCK_EDGES];
    uint8_t ends[PRG_MAX_BLOCK_EDGES / 8];
} prg_block_arrays;

/* Encodes a block as a chunk's payload, at packer->next. `entry` gives the lengths of the arrays,
 * whose contents are destroyed. `weights` may be NULL. */
void prg_block_pack(prg_packer *packer, const prg_block_entry *entry, prg_block_arrays *arrays,
                    const double *weights);

/* The buffers with which one thread decodes blocks. A zeroed decoder is closed. */
typedef struct {
    const prg_graph *graph;
    prg_unpacker unpacker;
    prg_block_arrays *arrays;
    prg_rice_table *rice;
    double *weights;
} prg_block_decoder;

static inline size_t prg_block_decoder_bytes(bool with_weights)
{
    return PRG_UNPACKER_BYTES + sizeof(prg_block_arrays) + sizeof(prg_rice_table) + 8 * PRG_KIB +
           (with_weights ? PRG_MAX_BLOCK_EDGES * sizeof(double) : 0);
}

prg_status prg_block_decoder_open(const prg_graph *graph, prg_budget *budget, bool with_weights,
                                  prg_block_decoder *decoder, prg_error *err);
void prg_block_decoder_close(prg_block_decoder *decoder);

/* Checks and decodes `chunk`, the bytes of the block that `entry` (from prg_block_entry_at)
 * describes. The row numbers go to `row_numbers`, or if that is NULL stay in the decoder. *block
 * points into the decoder and into the chunk. On success, even for hostile bytes, sources and rows
 * are below the column width, each span's range is in the graph, and the arrays agree with the
 * entry's counts. */
prg_status prg_block_decode(prg_block_decoder *decoder, const prg_block_entry *entry,
                            const uint8_t *chunk, uint16_t *row_numbers, prg_block *block,
                            prg_error *err);

#endif
