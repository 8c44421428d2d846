/* rice.h: rising numbers whose gaps are random, in a Rice code.
 *
 * Most of a block's rows are like that, and there the code is as short as zstd's Huffman stage
 * makes them, and three times as fast to decode. The low bits of each gap are packed in eight SIMD
 * lanes, and its high bits are written in unary. All sums are modulo 65536. */
#ifndef PRG_STORE_CODEC_RICE_H
#define PRG_STORE_CODEC_RICE_H

#include "store/codec/planes.h"

#define PRG_RICE_MOST_NUMBERS 32768

/* These two take differences: each number minus the one before it, and the first as it is. */
size_t prg_rice_bytes(const uint16_t *differences, size_t count);
/* Writes at packer->next, and may overwrite 8 bytes beyond the end. */
void prg_pack_rice(prg_packer *packer, const uint16_t *differences, size_t count);

/* For each byte value, the positions of its set bits and their count. */
typedef struct {
    uint16_t places[256][8];
    uint8_t counts[256];
} prg_rice_table;

void prg_rice_table_init(prg_rice_table *table);
/* Gives the original numbers, not their differences. */
void prg_unpack_rice(prg_unpacker *unpacker, const prg_rice_table *table, uint16_t *numbers,
                     size_t count);

#endif
