/* The kernel for AVX2: load contributions, take their prefix sums across the register, and store
 * the SIMD lanes whose edges end a row. Contributions are loaded one by one, which on most
 * processors beats the gather instruction. */
#include "rank/kernel/kernel.h"

#include "base/avx2.h"

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,popcnt")))

/* For each 8-bit mask, the indexes of its set bits, lowest first, in 4 bits each: the permutation
 * that packs the selected 32-bit SIMD lanes to the front. */
static const uint32_t kept_of_8[256] = {
    0x00000000, 0x00000000, 0x00000001, 0x00000010, 0x00000002, 0x00000020, 0x00000021, 0x00000210,
    0x00000003, 0x00000030, 0x00000031, 0x00000310, 0x00000032, 0x00000320, 0x00000321, 0x00003210,
    0x00000004, 0x00000040, 0x00000041, 0x00000410, 0x00000042, 0x00000420, 0x00000421, 0x00004210,
    0x00000043, 0x00000430, 0x00000431, 0x00004310, 0x00000432, 0x00004320, 0x00004321, 0x00043210,
    0x00000005, 0x00000050, 0x00000051, 0x00000510, 0x00000052, 0x00000520, 0x00000521, 0x00005210,
    0x00000053, 0x00000530, 0x00000531, 0x00005310, 0x00000532, 0x00005320, 0x00005321, 0x00053210,
    0x00000054, 0x00000540, 0x00000541, 0x00005410, 0x00000542, 0x00005420, 0x00005421, 0x00054210,
    0x00000543, 0x00005430, 0x00005431, 0x00054310, 0x00005432, 0x00054320, 0x00054321, 0x00543210,
    0x00000006, 0x00000060, 0x00000061, 0x00000610, 0x00000062, 0x00000620, 0x00000621, 0x00006210,
    0x00000063, 0x00000630, 0x00000631, 0x00006310, 0x00000632, 0x00006320, 0x00006321, 0x00063210,
    0x00000064, 0x00000640, 0x00000641, 0x00006410, 0x00000642, 0x00006420, 0x00006421, 0x00064210,
    0x00000643, 0x00006430, 0x00006431, 0x00064310, 0x00006432, 0x00064320, 0x00064321, 0x00643210,
    0x00000065, 0x00000650, 0x00000651, 0x00006510, 0x00000652, 0x00006520, 0x00006521, 0x00065210,
    0x00000653, 0x00006530, 0x00006531, 0x00065310, 0x00006532, 0x00065320, 0x00065321, 0x00653210,
    0x00000654, 0x00006540, 0x00006541, 0x00065410, 0x00006542, 0x00065420, 0x00065421, 0x00654210,
    0x00006543, 0x00065430, 0x00065431, 0x00654310, 0x00065432, 0x00654320, 0x00654321, 0x06543210,
    0x00000007, 0x00000070, 0x00000071, 0x00000710, 0x00000072, 0x00000720, 0x00000721, 0x00007210,
    0x00000073, 0x00000730, 0x00000731, 0x00007310, 0x00000732, 0x00007320, 0x00007321, 0x00073210,
    0x00000074, 0x00000740, 0x00000741, 0x00007410, 0x00000742, 0x00007420, 0x00007421, 0x00074210,
    0x00000743, 0x00007430, 0x00007431, 0x00074310, 0x00007432, 0x00074320, 0x00074321, 0x00743210,
    0x00000075, 0x00000750, 0x00000751, 0x00007510, 0x00000752, 0x00007520, 0x00007521, 0x00075210,
    0x00000753, 0x00007530, 0x00007531, 0x00075310, 0x00007532, 0x00075320, 0x00075321, 0x00753210,
    0x00000754, 0x00007540, 0x00007541, 0x00075410, 0x00007542, 0x00075420, 0x00075421, 0x00754210,
    0x00007543, 0x00075430, 0x00075431, 0x00754310, 0x00075432, 0x00754320, 0x00754321, 0x07543210,
    0x00000076, 0x00000760, 0x00000761, 0x00007610, 0x00000762, 0x00007620, 0x00007621, 0x00076210,
    0x00000763, 0x00007630, 0x00007631, 0x00076310, 0x00007632, 0x00076320, 0x00076321, 0x00763210,
    0x00000764, 0x00007640, 0x00007641, 0x00076410, 0x00007642, 0x00076420, 0x00076421, 0x00764210,
    0x00007643, 0x00076430, 0x00076431, 0x00764310, 0x00076432, 0x00764320, 0x00764321, 0x07643210,
    0x00000765, 0x00007650, 0x00007651, 0x00076510, 0x00007652, 0x00076520, 0x00076521, 0x00765210,
    0x00007653, 0x00076530, 0x00076531, 0x00765310, 0x00076532, 0x00765320, 0x00765321, 0x07653210,
    0x00007654, 0x00076540, 0x00076541, 0x00765410, 0x00076542, 0x00765420, 0x00765421, 0x07654210,
    0x00076543, 0x00765430, 0x00765431, 0x07654310, 0x00765432, 0x07654320, 0x07654321, 0x76543210,
};

/* Like kept_of_8, for 4-bit masks of 64-bit SIMD lanes. Each takes two 32-bit indexes. */
static const uint32_t kept_of_4[16] = {
    0x00000000, 0x00000010, 0x00000032, 0x00003210, 0x00000054, 0x00005410, 0x00005432, 0x00543210,
    0x00000076, 0x00007610, 0x00007632, 0x00763210, 0x00007654, 0x00765410, 0x00765432, 0x76543210,
};

AVX2 static inline void store_kept(void *to, __m256i values, uint32_t lanes)
{
    __m256i order = _mm256_srlv_epi32(_mm256_set1_epi32((int)lanes),
                                      _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28));
    _mm256_storeu_si256(to, _mm256_permutevar8x32_epi32(values, order));
}

AVX2 static inline __m256i contribution_32(const prg_edge_slice *in, size_t edge)
{
    return _mm256_set1_epi32(
        ((const int32_t *)in->contributions)[prg_source_at(in->sources, edge)]);
}

AVX2 static inline __m256i contributions_32(const prg_edge_slice *in, size_t e)
{
    __m256i a = _mm256_blend_epi32(contribution_32(in, e), contribution_32(in, e + 1), 0x02);
    __m256i b = _mm256_blend_epi32(contribution_32(in, e + 2), contribution_32(in, e + 3), 0x08);
    __m256i c = _mm256_blend_epi32(contribution_32(in, e + 4), contribution_32(in, e + 5), 0x20);
    __m256i d = _mm256_blend_epi32(contribution_32(in, e + 6), contribution_32(in, e + 7), 0x80);
    return _mm256_blend_epi32(_mm256_blend_epi32(a, b, 0x0C), _mm256_blend_epi32(c, d, 0xC0), 0xF0);
}

AVX2 PRG_SPECIALISED size_t add_32(prg_edge_slice in, prg_weight_form weights, uint32_t *total,
                                   uint32_t *totals)
{
    __m256i carry = _mm256_set1_epi32((int)*total);
    size_t rows = 0;
    for (size_t e = 0; e < in.edges; e += 8) {
        __m256i sums = contributions_32(&in, e);
        if (weights == PRG_WHOLE_WEIGHTS)
            sums = _mm256_mullo_epi32(sums, _mm256_cvtepu16_epi32(_mm_loadu_si128(
                                                (const __m128i *)(in.whole_weights + e))));
        sums = _mm256_add_epi32(sums, _mm256_slli_si256(sums, 4));
        sums = _mm256_add_epi32(sums, _mm256_slli_si256(sums, 8));
        __m256i halves = _mm256_shuffle_epi32(sums, 0xFF);
        __m256i swapped = _mm256_permute2x128_si256(halves, halves, 0x01);
        sums = _mm256_add_epi32(sums, _mm256_blend_epi32(swapped, _mm256_setzero_si256(), 0x0F));

        unsigned ends = in.ends[e / 8];
        store_kept(totals + rows, _mm256_add_epi32(sums, carry), kept_of_8[ends]);
        rows += (size_t)__builtin_popcount(ends);
        carry = _mm256_add_epi32(carry, _mm256_add_epi32(halves, swapped));
    }
    *total = (uint32_t)_mm256_cvtsi256_si32(carry);
    return rows;
}

AVX2 static size_t sum32(const prg_edge_slice *slice, uint32_t *total, uint32_t *totals)
{
    return slice->whole_weights ? add_32(*slice, PRG_WHOLE_WEIGHTS, total, totals)
                                : add_32(*slice, PRG_NO_WEIGHTS, total, totals);
}

AVX2 static inline __m256i contribution_64(const prg_edge_slice *in, size_t edge)
{
    const uint64_t *contribution =
        (const uint64_t *)in->contributions + prg_source_at(in->sources, edge);
    return _mm256_set1_epi64x((long long)prg_load64(contribution));
}

AVX2 static inline __m256i contributions_64(const prg_edge_slice *in, size_t e)
{
    __m256i a = _mm256_blend_epi32(contribution_64(in, e), contribution_64(in, e + 1), 0x0C);
    __m256i b = _mm256_blend_epi32(contribution_64(in, e + 2), contribution_64(in, e + 3), 0xC0);
    return _mm256_blend_epi32(a, b, 0xF0);
}

AVX2 static inline __m256i rounded(__m256d products, bool fine)
{
    const __m256d round_high = _mm256_set1_pd(PRG_ROUND_HIGH);
    const __m256d round_low = _mm256_set1_pd(PRG_ROUND_LOW);
    __m256d high = products + round_high;
    __m256d rest = products - (high - round_high);
    __m256d low = rest + round_low;
    if (fine) {
        high = _mm256_setzero_pd();
        low = (rest - (low - round_low)) * _mm256_set1_pd(PRG_FINE_SCALE) + round_low;
    }
    return _mm256_add_epi64(
        _mm256_slli_epi64(_mm256_castpd_si256(high), 32),
        _mm256_sub_epi64(_mm256_castpd_si256(low), _mm256_castpd_si256(round_low)));
}

/* Multiplies by halves, since no instruction multiplies all 64 bits. */
AVX2 static inline __m256i times_whole(__m256i values, const uint16_t *weights)
{
    __m256i factors = _mm256_cvtepu16_epi64(_mm_loadl_epi64((const __m128i *)weights));
    __m256i high = _mm256_mul_epu32(_mm256_srli_epi64(values, 32), factors);
    return _mm256_add_epi64(_mm256_mul_epu32(values, factors), _mm256_slli_epi64(high, 32));
}

AVX2 PRG_SPECIALISED size_t add_64(prg_edge_slice in, prg_weight_form weights, uint64_t *total,
                                   uint64_t *totals)
{
    __m256i carry = _mm256_set1_epi64x((long long)*total);
    size_t rows = 0;
    for (size_t e = 0; e < in.edges; e += 4) {
        __m256i sums = contributions_64(&in, e);
        if (weights == PRG_WHOLE_WEIGHTS)
            sums = times_whole(sums, in.whole_weights + e);
        if (weights == PRG_REAL_WEIGHTS)
            sums = rounded(_mm256_castsi256_pd(sums) * _mm256_loadu_pd(in.weights + e), in.fine);
        sums = _mm256_add_epi64(sums, _mm256_slli_si256(sums, 8));
        __m256i halves = _mm256_unpackhi_epi64(sums, sums);
        __m256i swapped = _mm256_permute2x128_si256(halves, halves, 0x01);
        sums = _mm256_add_epi64(sums, _mm256_blend_epi32(swapped, _mm256_setzero_si256(), 0x0F));

        unsigned ends = (unsigned)in.ends[e / 8] >> e % 8 & 0x0F;
        store_kept(totals + rows, _mm256_add_epi64(sums, carry), kept_of_4[ends]);
        rows += (size_t)__builtin_popcount(ends);
        carry = _mm256_add_epi64(carry, _mm256_add_epi64(halves, swapped));
    }
    *total = (uint64_t)_mm256_extract_epi64(carry, 0);
    return rows;
}

AVX2 static size_t sum64(const prg_edge_slice *slice, uint64_t *total, uint64_t *totals)
{
    return slice->whole_weights ? add_64(*slice, PRG_WHOLE_WEIGHTS, total, totals)
                                : add_64(*slice, PRG_NO_WEIGHTS, total, totals);
}

AVX2 static size_t weighted(const prg_edge_slice *slice, uint64_t *total, uint64_t *totals)
{
    return add_64(*slice, PRG_REAL_WEIGHTS, total, totals);
}

static bool runs_here(void)
{
    return prg_has_avx2();
}

const prg_kernel prg_kernel_avx2 = {"avx2", runs_here, sum32, sum64, weighted};
