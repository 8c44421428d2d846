/* byte_vector.h: comparing 16 bytes at once. Bit i of a mask is the result for byte i. */
#ifndef PRG_INPUT_TEXT_BYTE_VECTOR_H
#define PRG_INPUT_TEXT_BYTE_VECTOR_H

#include <stdint.h>
#include <string.h>

#define PRG_BYTE_VECTOR_SIZE 16

/* The bytes are signed, so that those beyond ASCII compare as less than a space. A comparison of
 * vectors gives -1 in each byte where it holds, and 0 elsewhere. */
typedef signed char prg_byte_vector __attribute__((vector_size(PRG_BYTE_VECTOR_SIZE)));

static inline prg_byte_vector prg_load_byte_vector(const char *at)
{
    prg_byte_vector bytes;
    memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

#ifdef __SSE2__
#include <emmintrin.h>

static inline uint32_t prg_byte_mask(prg_byte_vector comparison)
{
    return (uint32_t)_mm_movemask_epi8((__m128i)comparison);
}
#else
static inline uint32_t prg_byte_mask(prg_byte_vector comparison)
{
    const uint64_t top_bits = UINT64_C(0x8080808080808080);
    const uint64_t gather = UINT64_C(0x0002040810204081);
    uint64_t half[2];
    memcpy(half, &comparison, sizeof half);
    return (uint32_t)((half[0] & top_bits) * gather >> 56 |
                      (half[1] & top_bits) * gather >> 56 << 8);
}
#endif

#endif
