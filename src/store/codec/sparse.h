/* sparse.h: a code for a plane with many zeros: a bitmap of which bytes are nonzero, and then those
 * bytes.
 *
 * The high bytes of differences are mostly zero where neighbours have close numbers. For them this
 * code takes a fifth more room than zstd's Huffman stage, and is far faster to decode. */
#ifndef PRG_STORE_CODEC_SPARSE_H
#define PRG_STORE_CODEC_SPARSE_H

#include "base/common.h"

size_t prg_sparse_bytes(const uint8_t *plane, size_t bytes);
/* Encodes the plane into `packed`, and returns the end of what it wrote. It may overwrite 1 byte
 * beyond that. */
uint8_t *prg_pack_sparse(uint8_t *packed, const uint8_t *plane, size_t bytes);
/* Decodes a plane of `bytes` from `packed`. Returns the end of what it read, or NULL if it would
 * have to read past `end`. */
const uint8_t *prg_unpack_sparse(const uint8_t *packed, const uint8_t *end, uint8_t *plane,
                                 size_t bytes);

#endif
