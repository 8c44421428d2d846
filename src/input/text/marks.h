/* marks.h: looking at 16 bytes at once. Bit i of a result speaks of byte i. */
#ifndef PRG_INPUT_TEXT_MARKS_H
#define PRG_INPUT_TEXT_MARKS_H

#include <stdint.h>
#include <string.h>

#define PRG_MARK_BYTES 16

/* Signed, so that bytes beyond ASCII count as below a space. Comparisons give 0 or -1. */
typedef signed char prg_bytes __attribute__((vector_size(PRG_MARK_BYTES)));

static inline prg_bytes prg_bytes_at(const char *at)
{
    prg_bytes bytes;
    memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

#ifdef __SSE2__
#include <emmintrin.h>

static inline uint32_t prg_marks(prg_bytes truths)
{
    return (uint32_t)_mm_movemask_epi8((__m128i)truths);
}
#else
static inline uint32_t prg_marks(prg_bytes truths)
{
    const uint64_t top_bits = UINT64_C(0x8080808080808080);
    const uint64_t gather = UINT64_C(0x0002040810204081);
    uint64_t half[2];
    memcpy(half, &truths, sizeof half);
    return (uint32_t)((half[0] & top_bits) * gather >> 56 |
                      (half[1] & top_bits) * gather >> 56 << 8);
}
#endif

#endif
