/* bzip2_block.h: decoding one bzip2 block, which is independent of the others.
 *
 * An encoder applies run-length encoding, then the Burrows-Wheeler transform (the last column of
 * the sorted rotations), then move-to-front and Huffman coding. The functions here undo all but the
 * run-length encoding. libbz2 is not used: it cannot start decoding in the middle of a stream, and
 * it waits on a cache miss for every byte. */
#ifndef PRG_INPUT_COMPRESSION_BZIP2_BLOCK_H
#define PRG_INPUT_COMPRESSION_BZIP2_BLOCK_H

#include "input/compression/bzip2_bits.h"

#define PRG_BZIP2_BLOCK_BYTES 900000

/* A bzip2 block before the inverse Burrows-Wheeler transform. The struct is large, so it is reused
 * for block after block. */
typedef struct {
    uint32_t crc;    /* the block's stored CRC, which is of its fully decompressed bytes */
    bool randomised; /* bzip2's "randomised" flag, set by some Java encoders; not supported */
    uint32_t length;
    uint32_t origin; /* the index of the original text among the sorted rotations */
    uint32_t counts[256];
    uint8_t column[PRG_BZIP2_BLOCK_BYTES + 64];
    uint32_t rows[PRG_BZIP2_BLOCK_BYTES];
} prg_bzip2_block;

/* Undoes a bzip2 block's Huffman and move-to-front coding, into *block. `bits` must be just after
 * the block's 48-bit magic number. False if the bits are not a valid block. */
bool prg_bzip2_read_block(prg_bits *bits, prg_bzip2_block *block);

/* The inverse Burrows-Wheeler transform. Writes block->length bytes to `text`. */
void prg_bzip2_unsort(prg_bzip2_block *block, uint8_t *text);

#endif
