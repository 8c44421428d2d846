/* bzip2_segment.h: a part of a bzip2 file that can be decoded alone.
 *
 * The format does not store a block's length, but each block begins with a 48-bit magic number, its
 * mark, at any bit offset. A segment runs from after one mark to the end of the next: a block,
 * perhaps the end of its stream and the start of another, and the mark. The first segment has no
 * block. A mark can also occur inside a block by chance; the segment then decodes as
 * PRG_SEGMENT_SHORT, and is joined to the next.
 *
 *     prg_bzip2_gather until it is complete; prg_bzip2_decode; prg_bzip2_expand until it is
 * empty */
#ifndef PRG_INPUT_COMPRESSION_BZIP2_SEGMENT_H
#define PRG_INPUT_COMPRESSION_BZIP2_SEGMENT_H

#include "input/compression/bzip2_block.h"
#include "input/compression/codec.h"

/* A block that does not compress at all grows by under 1%. */
#define PRG_BZIP2_SEGMENT_BYTES (PRG_MIB + PRG_MIB / 8)

typedef enum {
    PRG_SEGMENT_GOOD,
    PRG_SEGMENT_SHORT,
    PRG_SEGMENT_CORRUPT,
    PRG_SEGMENT_UNSUPPORTED, /* it is randomised, or longer than any encoder makes one */
    PRG_SEGMENT_TRAILING     /* a stream ends, and what follows is no stream */
} prg_segment_verdict;

typedef struct {
    uint64_t end_offset; /* in the file */
    size_t length;
    unsigned first_bit;
    bool first;
    bool last; /* no mark ends it, and nothing is gathered after it */
    bool full; /* it is `last` only because its buffer filled up */

    /* Decoding sets these. If the segment is good, the bytes then hold the block's text. */
    prg_segment_verdict verdict;
    uint32_t block_crc;
    bool ends_stream;
    uint32_t stream_crc;
    size_t trailing_bytes; /* those after the last stream, if that is the verdict */

    /* The state of prg_bzip2_expand. */
    size_t at;
    size_t literal_end;
    size_t repeats;
    uint32_t crc;

    uint8_t bytes[PRG_BZIP2_SEGMENT_BYTES + PRG_BITS_PADDING_BYTES];
} prg_bzip2_segment;

/* The state of the search for marks. A zeroed one is at the start of a file. */
typedef struct {
    uint64_t offset;
    uint64_t recent_bits;
    unsigned bits_after_mark;
    bool in_segment;
} prg_bzip2_scanner;

/* Moves input into the segment; empty input means the end of the file. True once the segment is
 * complete. */
bool prg_bzip2_gather(prg_bzip2_scanner *scanner, prg_bzip2_segment *segment, prg_flow *flow);
/* Prepends a short segment to the next, which has been decoded. False if they cannot be one. */
bool prg_bzip2_join(const prg_bzip2_segment *segment, prg_bzip2_segment *next);

void prg_bzip2_decode(prg_bzip2_segment *segment, prg_bzip2_block *workspace);
/* Undoes the run-length encoding into the flow's output, and updates segment->crc. True once the
 * whole segment has been written. */
bool prg_bzip2_expand(prg_bzip2_segment *segment, prg_flow *flow);

#endif
