/* The kernel for AVX-512: load contributions, take their prefix sums across the register, and
 * compress to the SIMD lanes whose edges end a row. Contributions are copied one by one into a
 * buffer, which beats the gather instruction; and the compress stays in a register, since some
 * processors are very slow to compress to memory.
 *
 * So that any machine can test it, the tests compile this file once more, with AVX512 defined
 * and the intrinsics emulated. */
#include "rank/kernel/kernel.h"

#ifndef AVX512
#include <immintrin.h>
#define AVX512 __attribute__((target("avx512f,popcnt")))
#endif

/* The edges whose contributions are copied into the buffer at once: enough that the scalar stores
 * reach the cache before vector loads read them back, which would otherwise stall. */
#define BUFFER_EDGES 256

PRG_SPECIALISED void load_contributions(const prg_edge_slice *in, size_t first, size_t edges,
                                        size_t contribution_bytes, void *buffer)
{
    for (size_t e = 0; e < edges; e++)
        memcpy((char *)buffer + e * contribution_bytes,
               (const char *)in->contributions +
                   prg_source_at(in->sources, first + e) * contribution_bytes,
               contribution_bytes);
}

/* Adds element i - `lanes` of `sums` to each element i: one step of a prefix sum. */
#define ADD_BELOW_32(sums, lanes)                                                                  \
    _mm512_add_epi32(sums, _mm512_alignr_epi32(sums, _mm512_setzero_si512(), 16 - (lanes)))
#define ADD_BELOW_64(sums, lanes)                                                                  \
    _mm512_add_epi64(sums, _mm512_alignr_epi32(sums, _mm512_setzero_si512(), 16 - 2 * (lanes)))

AVX512 PRG_SPECIALISED size_t add_32(prg_edge_slice in, prg_weight_form weights, uint32_t *total,
                                     uint32_t *totals)
{
    _Alignas(64) uint32_t buffer[BUFFER_EDGES];
    __m512i carry = _mm512_set1_epi32((int)*total);
    size_t rows = 0;
    for (size_t e = 0; e < in.edges; e += 16) {
        if (e % BUFFER_EDGES == 0)
            load_contributions(&in, e, prg_min(in.edges - e, BUFFER_EDGES), sizeof *buffer, buffer);
        __m512i sums = _mm512_load_si512(buffer + e % BUFFER_EDGES);
        if (weights == PRG_WHOLE_WEIGHTS)
            sums = _mm512_mullo_epi32(sums, _mm512_cvtepu16_epi32(_mm256_loadu_si256(
                                                (const __m256i *)(in.whole_weights + e))));
        sums = ADD_BELOW_32(sums, 1);
        sums = ADD_BELOW_32(sums, 2);
        sums = ADD_BELOW_32(sums, 4);
        sums = ADD_BELOW_32(sums, 8);

        __mmask16 ends = (__mmask16)(in.ends[e / 8] | in.ends[e / 8 + 1] << 8);
        _mm512_storeu_si512(totals + rows,
                            _mm512_maskz_compress_epi32(ends, _mm512_add_epi32(sums, carry)));
        rows += (size_t)__builtin_popcount(ends);
        carry = _mm512_add_epi32(carry, _mm512_permutexvar_epi32(_mm512_set1_epi32(15), sums));
    }
    memcpy(total, &carry, sizeof *total);
    return rows;
}

AVX512 static size_t sum32(const prg_edge_slice *slice, uint32_t *total, uint32_t *totals)
{
    return slice->whole_weights ? add_32(*slice, PRG_WHOLE_WEIGHTS, total, totals)
                                : add_32(*slice, PRG_NO_WEIGHTS, total, totals);
}

AVX512 static inline __m512i rounded(__m512d products, bool fine)
{
    const __m512d round_high = _mm512_set1_pd(PRG_ROUND_HIGH);
    const __m512d round_low = _mm512_set1_pd(PRG_ROUND_LOW);
    __m512d high = products + round_high;
    __m512d rest = products - (high - round_high);
    __m512d low = rest + round_low;
    if (fine) {
        high = _mm512_setzero_pd();
        low = (rest - (low - round_low)) * _mm512_set1_pd(PRG_FINE_SCALE) + round_low;
    }
    return _mm512_add_epi64(
        _mm512_slli_epi64(_mm512_castpd_si512(high), 32),
        _mm512_sub_epi64(_mm512_castpd_si512(low), _mm512_castpd_si512(round_low)));
}

/* Multiplies by halves, since AVX-512F has no instruction for all 64 bits. */
AVX512 static inline __m512i times_whole(__m512i values, const uint16_t *weights)
{
    __m512i factors = _mm512_cvtepu16_epi64(_mm_loadu_si128((const __m128i *)weights));
    __m512i high = _mm512_mul_epu32(_mm512_srli_epi64(values, 32), factors);
    return _mm512_add_epi64(_mm512_mul_epu32(values, factors), _mm512_slli_epi64(high, 32));
}

AVX512 PRG_SPECIALISED size_t add_64(prg_edge_slice in, prg_weight_form weights, uint64_t *total,
                                     uint64_t *totals)
{
    _Alignas(64) uint64_t buffer[BUFFER_EDGES];
    __m512i carry = _mm512_set1_epi64((long long)*total);
    size_t rows = 0;
    for (size_t e = 0; e < in.edges; e += 8) {
        if (e % BUFFER_EDGES == 0)
            load_contributions(&in, e, prg_min(in.edges - e, BUFFER_EDGES), sizeof *buffer, buffer);
        __m512i sums = _mm512_load_si512(buffer + e % BUFFER_EDGES);
        if (weights == PRG_WHOLE_WEIGHTS)
            sums = times_whole(sums, in.whole_weights + e);
        if (weights == PRG_REAL_WEIGHTS)
            sums = rounded(_mm512_castsi512_pd(sums) * _mm512_loadu_pd(in.weights + e), in.fine);
        sums = ADD_BELOW_64(sums, 1);
        sums = ADD_BELOW_64(sums, 2);
        sums = ADD_BELOW_64(sums, 4);

        __mmask8 ends = in.ends[e / 8];
        _mm512_storeu_si512(totals + rows,
                            _mm512_maskz_compress_epi64(ends, _mm512_add_epi64(sums, carry)));
        rows += (size_t)__builtin_popcount(ends);
        carry = _mm512_add_epi64(carry, _mm512_permutexvar_epi64(_mm512_set1_epi64(7), sums));
    }
    memcpy(total, &carry, sizeof *total);
    return rows;
}

AVX512 static size_t sum64(const prg_edge_slice *slice, uint64_t *total, uint64_t *totals)
{
    return slice->whole_weights ? add_64(*slice, PRG_WHOLE_WEIGHTS, total, totals)
                                : add_64(*slice, PRG_NO_WEIGHTS, total, totals);
}

AVX512 static size_t weighted(const prg_edge_slice *slice, uint64_t *total, uint64_t *totals)
{
    return add_64(*slice, PRG_REAL_WEIGHTS, total, totals);
}

static bool runs_here(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("popcnt");
}

const prg_kernel prg_kernel_avx512 = {"avx512", runs_here, sum32, sum64, weighted};
