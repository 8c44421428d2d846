/* hash.h: XXH3, for checksums and for hash tables. */
#ifndef PRG_BASE_HASH_H
#define PRG_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

uint64_t prg_hash(const void *data, size_t bytes, uint64_t seed);

#endif
