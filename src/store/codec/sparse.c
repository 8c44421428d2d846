#include "store/codec/sparse.h"

size_t prg_sparse_bytes(const uint8_t *plane, size_t bytes)
{
    uint32_t kept = 0;
    for (size_t i = 0; i < bytes; i++)
        kept += plane[i] != 0;
    return prg_ceil_div(bytes, 8) + kept;
}

uint8_t *prg_pack_sparse(uint8_t *packed, const uint8_t *plane, size_t bytes)
{
    uint8_t *kept = packed + prg_ceil_div(bytes, 8);
    for (size_t first = 0; first < bytes; first += 8) {
        unsigned mark = 0;
        for (size_t i = first; i < prg_min(first + 8, bytes); i++) {
            *kept = plane[i];
            kept += plane[i] != 0;
            mark |= (unsigned)(plane[i] != 0) << i % 8;
        }
        packed[first / 8] = (uint8_t)mark;
    }
    return kept;
}

#ifdef __x86_64__
#include <tmmintrin.h>

#define EACH_BYTE UINT64_C(0x0101010101010101)

/* Decodes eight bytes of the plane at a time, while eight can be read at *next. `marks` is the
 * bitmap of nonzero bytes, and *next, which it advances, points to their values. Returns how many
 * bytes it wrote. */
__attribute__((target("ssse3"))) static size_t shuffle_out(const uint8_t *marks,
                                                           const uint8_t **next, const uint8_t *end,
                                                           uint8_t *plane, size_t bytes)
{
    const uint8_t *kept = *next;
    size_t i = 0;
    for (; i + 8 <= bytes && end - kept >= 8; i += 8) {
        /* Build the shuffle's control bytes from eight bits of `marks`. A clear bit sets its byte's
         * top bit, which makes the shuffle write a zero. A multiplication counts the set bits
         * before each byte, which is the index of its value in `kept`. */
        uint64_t bits = marks[i / 8] * EACH_BYTE & UINT64_C(0x8040201008040201);
        uint64_t zeros = (0x80 * EACH_BYTE - bits) & 0x80 * EACH_BYTE;
        uint64_t counts = (zeros >> 7 ^ EACH_BYTE) * EACH_BYTE;
        __m128i places = _mm_cvtsi64_si128((long long)(counts << 8 | zeros));
        _mm_storel_epi64((__m128i *)(plane + i),
                         _mm_shuffle_epi8(_mm_loadl_epi64((const __m128i *)kept), places));
        kept += counts >> 56;
    }
    *next = kept;
    return i;
}

#define unpack_vectors(...) (__builtin_cpu_supports("ssse3") ? shuffle_out(__VA_ARGS__) : 0)
#else
#define unpack_vectors(...) ((size_t)0)
#endif

/* Judged by the first marks. */
static bool is_nearly_empty(const uint8_t *marks, size_t bytes)
{
    enum { SAMPLE_BYTES = 1024 };
    if (bytes < SAMPLE_BYTES)
        return false;
    int kept = 0;
    for (size_t i = 0; i < SAMPLE_BYTES; i += 64)
        kept += __builtin_popcountll(prg_load64(marks + i / 8));
    return kept < SAMPLE_BYTES / 16;
}

/* Like shuffle_out, but it takes time only for the bytes that are not zero. */
static size_t scatter(const uint8_t *marks, const uint8_t **next, const uint8_t *end,
                      uint8_t *plane, size_t bytes)
{
    const uint8_t *kept = *next;
    size_t i = 0;
    memset(plane, 0, bytes);
    for (; i + 64 <= bytes && end - kept >= 64; i += 64)
        for (uint64_t bits = prg_load64(marks + i / 8); bits != 0; bits &= bits - 1)
            plane[i + (size_t)__builtin_ctzll(bits)] = *kept++;
    *next = kept;
    return i;
}

const uint8_t *prg_unpack_sparse(const uint8_t *packed, const uint8_t *end, uint8_t *plane,
                                 size_t bytes)
{
    if (prg_ceil_div(bytes, 8) > (size_t)(end - packed))
        return NULL;
    const uint8_t *kept = packed + prg_ceil_div(bytes, 8);
    size_t i = is_nearly_empty(packed, bytes) ? scatter(packed, &kept, end, plane, bytes)
                                              : unpack_vectors(packed, &kept, end, plane, bytes);
    for (; i < bytes; i++) {
        size_t mark = (size_t)packed[i / 8] >> i % 8 & 1;
        if (kept == end && mark)
            return NULL;
        plane[i] = kept == end ? 0 : (uint8_t)(*kept & -mark);
        kept += mark;
    }
    return kept;
}
