/* bzip2_block.h: decoding one bzip2 block, which is independent of the others.
 *
 * An encoder applies run-length encoding, then the Burrows-Wheeler transform (the last column of
 * the sorted rotations), then move-to-front and Huffman coding. These calls undo all but the first.
 * libbz2 will not do: it cannot start at a block, and it waits on a cache miss for every byte. */
#ifndef PRG_INPUT_COMPRESSION_BZIP2_BLOCK_H
#define PRG_INPUT_COMPRESSION_BZIP2_BLOCK_H

#include "input/compression/bzip2_bits.h"

#define PRG_BZIP2_BLOCK_BYTES 900000

/* A block before the inverse Burrows-Wheeler transform. It is large, and is reused. */
typedef struct {
    uint32_t crc;    /* of the content, with the runs restored */
    bool randomised; /* an option of Java encoders and the like; not supported */
    uint32_t length;
    uint32_t origin; /* the rotation that is the original text */
    uint32_t counts[256];
    uint8_t column[PRG_BZIP2_BLOCK_BYTES + 64];
    uint32_t rows[PRG_BZIP2_BLOCK_BYTES];
} prg_bzip2_block;

/* Reads a block, from just after its mark. False if the bits are not a valid block. */
bool prg_bzip2_read_block(prg_bits *bits, prg_bzip2_block *block);

/* The inverse Burrows-Wheeler transform. Writes block->length bytes. */
void prg_bzip2_unsort(prg_bzip2_block *block, uint8_t *text);

#endif
