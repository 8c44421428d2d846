/* rice.h: rising numbers whose gaps are random, in a Rice code.
 *
 * Most of a block's rows are like that, and there the code is as short as zstd's Huffman stage
 * makes them, and three times as fast to decode. Each gap is cut into its low bits, which are
 * packed in eight lanes, and the rest, which is in unary. All sums are modulo 65536. */
#ifndef PRG_STORE_CODEC_RICE_H
#define PRG_STORE_CODEC_RICE_H

#include "store/codec/planes.h"

#define PRG_RICE_MOST_NUMBERS 32768

/* Both take differences: each number less the one before it, and the first as it is. */
size_t prg_rice_bytes(const uint16_t *differences, size_t count);
/* Writes at packer->next, and may scribble on 8 bytes more. */
void prg_pack_rice(prg_packer *packer, const uint16_t *differences, size_t count);

/* For each byte, where its set bits are. */
typedef struct {
    uint16_t places[256][8];
    uint8_t counts[256];
} prg_rice_table;

void prg_rice_table_init(prg_rice_table *table);
/* Gives the numbers themselves. */
void prg_unpack_rice(prg_unpacker *unpacker, const prg_rice_table *table, uint16_t *numbers,
                     size_t count);

#endif
