/* running_total.h: prefix sums of 16-bit differences, eight at a time, with SSE2. */
#ifndef PRG_STORE_CODEC_RUNNING_TOTAL_H
#define PRG_STORE_CODEC_RUNNING_TOTAL_H

#ifdef __SSE2__
#include <emmintrin.h>

/* Returns the running totals of the eight 16-bit differences in `sums`. *carry holds the total of
 * all earlier differences in each of its eight elements, and is updated. */
static inline __m128i prg_add_up_eight(__m128i sums, __m128i *carry)
{
    sums = _mm_add_epi16(sums, _mm_slli_si128(sums, 2));
    sums = _mm_add_epi16(sums, _mm_slli_si128(sums, 4));
    sums = _mm_add_epi16(sums, _mm_slli_si128(sums, 8));
    __m128i last = _mm_shuffle_epi32(_mm_shufflehi_epi16(sums, 0xFF), 0xFF);
    sums = _mm_add_epi16(sums, *carry);
    *carry = _mm_add_epi16(*carry, last);
    return sums;
}
#endif

#endif
