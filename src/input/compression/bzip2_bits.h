/* bzip2_bits.h: reading bits, the highest of each byte first. */
#ifndef PRG_INPUT_COMPRESSION_BZIP2_BITS_H
#define PRG_INPUT_COMPRESSION_BZIP2_BITS_H

#include "base/common.h"

#include <stdbool.h>

/* This many bytes past the end of the data must be readable, since callers check for the end
 * (prg_bits_overran) only now and then. */
#define PRG_BITS_PADDING_BYTES 256

typedef struct {
    const uint8_t *bytes;
    size_t at; /* the offset of the next bit; `at` and `end` both count bits */
    size_t end;
} prg_bits;

/* Returns the next `count` bits, 1 to 56, without consuming them. */
static inline uint64_t prg_bits_peek(const prg_bits *bits, unsigned count)
{
    uint64_t word = __builtin_bswap64(prg_load64(bits->bytes + bits->at / 8));
    return word << bits->at % 8 >> (64 - count);
}

static inline uint64_t prg_bits_take(prg_bits *bits, unsigned count)
{
    uint64_t value = prg_bits_peek(bits, count);
    bits->at += count;
    return value;
}

static inline bool prg_bits_overran(const prg_bits *bits)
{
    return bits->at > bits->end;
}

#endif
