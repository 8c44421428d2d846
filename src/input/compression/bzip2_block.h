/* bzip2_block.h: decoding one block of bzip2, which needs nothing from any other.
 *
 * An encoder shortens runs of bytes, sorts the rotations of the result, and codes their last
 * column by move-to-front and Huffman codes. These calls undo the last two steps.
 * libbz2 will not do: it cannot start at a block, and it waits on a cache miss for every byte. */
#ifndef PRG_INPUT_COMPRESSION_BZIP2_BLOCK_H
#define PRG_INPUT_COMPRESSION_BZIP2_BLOCK_H

#include "input/compression/bzip2_bits.h"

#define PRG_BZIP2_BLOCK_BYTES 900000

/* A block with its rotations still sorted. It is large, and serves for one block after another. */
typedef struct {
    uint32_t crc;    /* of the content, with the runs restored */
    bool randomised; /* by a Java encoder or the like; that is not undone here */
    uint32_t length;
    uint32_t origin; /* the row that is the text itself */
    uint32_t counts[256];
    uint8_t column[PRG_BZIP2_BLOCK_BYTES + 64];
    uint32_t rows[PRG_BZIP2_BLOCK_BYTES];
} prg_bzip2_block;

/* Reads from just after the block's mark. False if the bits are no block. */
bool prg_bzip2_read_block(prg_bits *bits, prg_bzip2_block *block);

/* Writes block->length bytes. */
void prg_bzip2_unsort(prg_bzip2_block *block, uint8_t *text);

#endif
