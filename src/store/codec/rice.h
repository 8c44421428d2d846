/* rice.h: a Rice code for rising 16-bit numbers whose gaps are random.
 *
 * Most of a block's row numbers are like that. For them this code is as short as zstd's Huffman
 * stage, and three times as fast to decode. The low bits of each gap are packed in eight SIMD
 * lanes, and its high bits are written in unary. All sums are modulo 65536. */
#ifndef PRG_STORE_CODEC_RICE_H
#define PRG_STORE_CODEC_RICE_H

#include "store/codec/planes.h"

#define PRG_RICE_MOST_NUMBERS 32768

/* The size of what prg_pack_rice would write. Both take the numbers as differences: each number
 * minus the one before it, and the first as it is. */
size_t prg_rice_bytes(const uint16_t *differences, size_t count);
/* Writes the Rice code at packer->next and advances that. It may overwrite 8 bytes beyond the
 * code's end. */
void prg_pack_rice(prg_packer *packer, const uint16_t *differences, size_t count);

/* For each byte value, the indexes (0 to 7) of its set bits, and their count. */
typedef struct {
    uint16_t places[256][8];
    uint8_t counts[256];
} prg_rice_table;

void prg_rice_table_init(prg_rice_table *table);
/* Decodes `count` numbers into `numbers`: the original values, not their differences. */
void prg_unpack_rice(prg_unpacker *unpacker, const prg_rice_table *table, uint16_t *numbers,
                     size_t count);

#endif
