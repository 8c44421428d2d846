/* bzip2_segment.h: a part of a bzip2 file that can be decoded alone.
 *
 * Nothing says where a block ends, but each begins with a mark of 48 bits, at any bit. A segment
 * reaches from after one mark to the end of the next: a block, perhaps the end of its stream and
 * the start of another, and the mark. The first segment has no block. A mark can also turn up
 * inside a block by chance; the segment then proves short, and is joined to the next.
 *
 *     prg_bzip2_gather until it is whole; prg_bzip2_decode; prg_bzip2_expand until it is empty */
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
    bool full; /* it is the last only for want of room */

    /* Decoding sets these. If the segment is good, the bytes then hold the block's text. */
    prg_segment_verdict verdict;
    uint32_t block_crc;
    bool ends_stream;
    uint32_t stream_crc;
    size_t trailing_bytes; /* those after the last stream, if that is the verdict */

    /* Expanding. */
    size_t at;
    size_t literal_end;
    size_t repeats;
    uint32_t crc;

    uint8_t bytes[PRG_BZIP2_SEGMENT_BYTES + PRG_BITS_PADDING_BYTES];
} prg_bzip2_segment;

/* Zeroed, it stands at the start of a file. */
typedef struct {
    uint64_t offset;
    uint64_t recent_bits;
    unsigned bits_after_mark;
    bool in_segment;
} prg_bzip2_scanner;

/* Takes input, or with none ends the file. True once the segment is whole. */
bool prg_bzip2_gather(prg_bzip2_scanner *scanner, prg_bzip2_segment *segment, prg_flow *flow);
/* Puts a short segment before the next, which has been decoded. False if they cannot be one. */
bool prg_bzip2_join(const prg_bzip2_segment *segment, prg_bzip2_segment *next);

void prg_bzip2_decode(prg_bzip2_segment *segment, prg_bzip2_block *workspace);
/* Gives output, with the runs restored, and adds it to segment->crc. True once all is out. */
bool prg_bzip2_expand(prg_bzip2_segment *segment, prg_flow *flow);

#endif
