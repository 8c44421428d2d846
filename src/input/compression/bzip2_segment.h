/* bzip2_segment.h: a segment is a piece of a bzip2 file that can be decoded alone.
 *
 * The format does not store a block's length, but each block begins with a 48-bit magic number, its
 * mark, at any bit offset. A segment runs from after one mark to the end of the next. So it holds a
 * block, perhaps the end of that stream and the start of another, and the next block's mark. The
 * first segment has no block. A mark can also occur inside a block by chance; the segment then
 * decodes as PRG_SEGMENT_SHORT, and is joined to the next.
 *
 * For each segment, call prg_bzip2_gather until it returns true, then prg_bzip2_decode, and then
 * prg_bzip2_expand until it returns true. */
#ifndef PRG_INPUT_COMPRESSION_BZIP2_SEGMENT_H
#define PRG_INPUT_COMPRESSION_BZIP2_SEGMENT_H

#include "input/compression/bzip2_block.h"
#include "input/compression/codec.h"

/* Room for one compressed block: 900,000 bytes that do not compress at all grow by under 1%. */
#define PRG_BZIP2_SEGMENT_BYTES (PRG_MIB + PRG_MIB / 8)

typedef enum {
    PRG_SEGMENT_GOOD,
    PRG_SEGMENT_SHORT,
    PRG_SEGMENT_CORRUPT,
    PRG_SEGMENT_UNSUPPORTED, /* the block is randomised, or longer than any encoder makes one */
    PRG_SEGMENT_TRAILING     /* a stream ends, and the bytes after it do not begin another */
} prg_segment_verdict;

typedef struct {
    uint64_t end_offset; /* the offset in the file at which the segment ends */
    size_t length;
    unsigned first_bit;
    bool first;
    bool last; /* the final segment: no block mark ends it, and no input is read after it */
    bool full; /* `last` was set only because `bytes` filled up, before the file ended */

    /* prg_bzip2_decode sets these. After PRG_SEGMENT_GOOD, `bytes` holds the block's decoded
     * content, which is still run-length encoded. */
    prg_segment_verdict verdict;
    uint32_t block_crc;
    bool ends_stream;
    bool padded; /* zeros fill the rest of the segment, after that stream */
    uint32_t stream_crc;
    size_t trailing_bytes; /* for PRG_SEGMENT_TRAILING: the bytes here after the last stream */

    /* The state of prg_bzip2_expand. */
    size_t at;
    size_t literal_end;
    size_t repeats;
    uint32_t crc;

    uint8_t bytes[PRG_BZIP2_SEGMENT_BYTES + PRG_BITS_PADDING_BYTES];
} prg_bzip2_segment;

/* The state of the search for the magic numbers (marks) that begin blocks. Zero it for the start of
 * a file. */
typedef struct {
    uint64_t offset;
    uint64_t recent_bits;
    unsigned bits_after_mark;
    bool in_segment;
} prg_bzip2_scanner;

/* Moves bytes from flow->in into the segment, up to the end of the next block mark; empty input
 * means the end of the file. True once the segment is complete. */
bool prg_bzip2_gather(prg_bzip2_scanner *scanner, prg_bzip2_segment *segment, prg_flow *flow);
/* Prepends `segment`, which decoded as PRG_SEGMENT_SHORT, to `next`, which must have been through
 * prg_bzip2_decode. False if `next` is valid by itself, or the two are too long for one segment. */
bool prg_bzip2_join(const prg_bzip2_segment *segment, prg_bzip2_segment *next);

void prg_bzip2_decode(prg_bzip2_segment *segment, prg_bzip2_block *workspace);
/* Undoes the run-length encoding into the flow's output, and updates segment->crc. True once the
 * whole segment has been written. */
bool prg_bzip2_expand(prg_bzip2_segment *segment, prg_flow *flow);

#endif
