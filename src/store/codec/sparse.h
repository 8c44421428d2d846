/* sparse.h: a plane with many zeros, as a bit for each byte and then the bytes that are not zero.
 *
 * Where neighbours stand near each other, the high bytes of their differences are like that. This
 * takes a fifth more room than zstd's Huffman stage does for them, and is far faster to decode. */
#ifndef PRG_STORE_CODEC_SPARSE_H
#define PRG_STORE_CODEC_SPARSE_H

#include "store/codec/planes.h"

size_t prg_sparse_bytes(const uint8_t *plane, size_t bytes);
/* Writes at packer->next, and may scribble on 1 byte more. */
void prg_pack_sparse(prg_packer *packer, const uint8_t *plane, size_t bytes);
void prg_unpack_sparse(prg_unpacker *unpacker, uint8_t *plane, size_t bytes);

#endif
