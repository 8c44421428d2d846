/* common.h: small helpers for arithmetic and bytes. */
#ifndef PRG_BASE_COMMON_H
#define PRG_BASE_COMMON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && sizeof(size_t) == 8,
               "prgraph needs a 64-bit little-endian machine");

#define PRG_KIB ((size_t)1 << 10)
#define PRG_MIB ((size_t)1 << 20)
#define PRG_LINE_BYTES ((size_t)64) /* of the processor's cache */

#define PRG_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRG_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
/* Forces inlining, so that a hot loop is compiled once for each constant argument. */
#define PRG_SPECIALISED static inline __attribute__((always_inline))

static inline uint64_t prg_min(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t prg_max(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline uint64_t prg_clamp(uint64_t value, uint64_t low, uint64_t high)
{
    return prg_max(low, prg_min(value, high));
}

static inline uint64_t prg_ceil_div(uint64_t a, uint64_t b)
{
    return a / b + (a % b != 0);
}

static inline uint64_t prg_round_up(uint64_t value, uint64_t step)
{
    return prg_ceil_div(value, step) * step;
}

/* a - b, or 0 if b is larger. */
static inline uint64_t prg_excess(uint64_t a, uint64_t b)
{
    return a > b ? a - b : 0;
}

/* The bits needed to write value: 0 for 0, 3 for 7, 4 for 8. */
static inline unsigned prg_bit_width(uint64_t value)
{
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

/* Population count. __builtin_popcount would be a library call, unless the whole program were
 * compiled for a newer processor. */
static inline uint32_t prg_count_bits(uint32_t bits)
{
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    bits = (bits + (bits >> 4)) & 0x0F0F0F0F;
    bits += bits >> 8;
    return (bits + (bits >> 16)) & 0xFF;
}

/* Little-endian integers at any alignment. */

static inline uint32_t prg_load32(const void *from)
{
    uint32_t value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline uint64_t prg_load64(const void *from)
{
    uint64_t value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void prg_store32(void *to, uint32_t value)
{
    memcpy(to, &value, sizeof value);
}

static inline void prg_store64(void *to, uint64_t value)
{
    memcpy(to, &value, sizeof value);
}

/* The first 8 bytes, padded with zeros, as a number that compares as the bytes do. */
static inline uint64_t prg_prefix_key(const void *bytes, size_t length)
{
    uint64_t word = 0;
    if (length >= sizeof word)
        word = prg_load64(bytes);
    else
        memcpy(&word, bytes, length);
    return __builtin_bswap64(word);
}

/* Bytewise order, in which a string comes before any longer one that it is a prefix of. */
static inline int prg_compare_bytes(const void *a, size_t a_length, const void *b, size_t b_length)
{
    int order = memcmp(a, b, prg_min(a_length, b_length));
    return order ? order : (a_length > b_length) - (a_length < b_length);
}

/* A double's bit pattern. For values that are not negative, the patterns compare as the values
 * do. */
static inline uint64_t prg_bits_of(double value)
{
    return prg_load64(&value);
}

static inline double prg_double_of(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Copies the struct `ours` into the library user's struct `theirs`, unless that is NULL. The first
 * member of `theirs` is its size, which is kept; it differs from our_size if the user's program was
 * built against another version. */
static inline void prg_struct_export(void *theirs, const void *ours, size_t our_size)
{
    if (!theirs)
        return;
    size_t their_size = *(size_t *)theirs;
    memcpy(theirs, ours, prg_min(their_size, our_size));
    *(size_t *)theirs = their_size;
}

#endif
