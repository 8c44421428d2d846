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

/* The form in which a decoder gives a graph's weights. For "whole", see codec/weights.h. */
typedef enum {
    PRG_NO_WEIGHTS,
    PRG_REAL_WEIGHTS,
    PRG_WHOLE_WEIGHTS,   /* only for a graph that is known to have no others */
    PRG_WEIGHTS_IF_WHOLE /* a block with any other weight has none */
} prg_weight_form;

/* The bytes of a decoded weight. */
static inline size_t prg_weight_bytes(prg_weight_form form)
{
    if (form == PRG_NO_WEIGHTS)
        return 0;
    return form == PRG_REAL_WEIGHTS ? sizeof(double) : sizeof(uint16_t);
}

/* The arrays of a block, laid out for the kernels. */
typedef struct {
    size_t edges;
    size_t rows;
    size_t spans;
    const uint8_t *sources; /* 16 bits for each edge, at any alignment */
    const uint8_t *ends;    /* a bit for each edge, set on the last of its row */
    /* Each is NULL unless the graph has weights and they were asked for in its form. */
    const double *weights;
    const uint16_t *whole_weights;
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
    prg_weight_form weight_form;
    void *weights;
} prg_block_decoder;

static inline size_t prg_block_decoder_bytes(prg_weight_form weights)
{
    return PRG_UNPACKER_BYTES + sizeof(prg_block_arrays) + sizeof(prg_rice_table) + 8 * PRG_KIB +
           PRG_MAX_BLOCK_EDGES * prg_weight_bytes(weights);
}

prg_status prg_block_decoder_open(const prg_graph *graph, prg_budget *budget,
                                  prg_weight_form weights, prg_block_decoder *decoder,
                                  prg_error *err);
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
