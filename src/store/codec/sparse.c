#include "store/codec/sparse.h"

size_t prg_sparse_bytes(const uint8_t *plane, size_t bytes)
{
    uint32_t kept = 0;
    for (size_t i = 0; i < bytes; i++)
        kept += plane[i] != 0;
    return prg_ceil_div(bytes, 8) + kept;
}

void prg_pack_sparse(prg_packer *packer, const uint8_t *plane, size_t bytes)
{
    uint8_t *marks = packer->next;
    uint8_t *kept = marks + prg_ceil_div(bytes, 8);
    for (size_t first = 0; first < bytes; first += 8) {
        unsigned mark = 0;
        for (size_t i = first; i < prg_min(first + 8, bytes); i++) {
            *kept = plane[i];
            kept += plane[i] != 0;
            mark |= (unsigned)(plane[i] != 0) << i % 8;
        }
        marks[first / 8] = (uint8_t)mark;
    }
    packer->next = kept;
}

#ifdef __x86_64__
#include <tmmintrin.h>

#define EACH_BYTE UINT64_C(0x0101010101010101)

/* Does eight bytes at a time while it is safe to read that many, and returns how many it did. */
__attribute__((target("ssse3"))) static size_t
shuffle_out(prg_unpacker *unpacker, const uint8_t *marks, uint8_t *plane, size_t bytes)
{
    const uint8_t *kept = unpacker->next;
    const uint8_t *end = unpacker->end;
    size_t i = 0;
    for (; i + 8 <= bytes && end - kept >= 8; i += 8) {
        /* A byte for each mark, whose top bit is set if the mark is not: the shuffle's way to ask
         * for a zero. A product then counts the marks before each. */
        uint64_t bits = marks[i / 8] * EACH_BYTE & UINT64_C(0x8040201008040201);
        uint64_t zeros = (0x80 * EACH_BYTE - bits) & 0x80 * EACH_BYTE;
        uint64_t counts = (zeros >> 7 ^ EACH_BYTE) * EACH_BYTE;
        __m128i places = _mm_cvtsi64_si128((long long)(counts << 8 | zeros));
        _mm_storel_epi64((__m128i *)(plane + i),
                         _mm_shuffle_epi8(_mm_loadl_epi64((const __m128i *)kept), places));
        kept += counts >> 56;
    }
    unpacker->next = kept;
    return i;
}

static size_t unpack_vectors(prg_unpacker *unpacker, const uint8_t *marks, uint8_t *plane,
                             size_t bytes)
{
    return __builtin_cpu_supports("ssse3") ? shuffle_out(unpacker, marks, plane, bytes) : 0;
}
#else
#define unpack_vectors(unpacker, marks, plane, bytes) ((size_t)0)
#endif

void prg_unpack_sparse(prg_unpacker *unpacker, uint8_t *plane, size_t bytes)
{
    const uint8_t *marks = prg_unpack_plain(unpacker, prg_ceil_div(bytes, 8));
    if (unpacker->failed)
        return;
    size_t i = unpack_vectors(unpacker, marks, plane, bytes);
    const uint8_t *kept = unpacker->next;
    const uint8_t *end = unpacker->end;
    size_t missing = 0;
    for (; i < bytes; i++) {
        size_t mark = (size_t)marks[i / 8] >> i % 8 & 1;
        if (kept == end) {
            plane[i] = 0;
            missing += mark;
            continue;
        }
        plane[i] = (uint8_t)(*kept & -mark);
        kept += mark;
    }
    unpacker->next = kept;
    unpacker->failed = missing > 0;
}
