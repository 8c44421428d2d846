#include "store/codec/weights.h"

#include "base/avx2.h"

#include <float.h>

/* A whole weight's planes are ZERO_PLANES of zeros, and then these three:
 *
 *     low     bits 5 to 12 after the binary point
 *     high    the low 4 bits of the exponent, and the first 4 bits after the point
 *     top     the rest of the exponent: TOP_OF_ONE for a weight of 1, else one more */
enum { ZERO_PLANES = 5 };
enum { HIGH_OF_ONE = 0xF0, TOP_OF_ONE = 0x3F };

void prg_pack_weights(prg_packer *packer, const double *weights, size_t count)
{
    uint64_t all_bits = 0;
    for (size_t i = 0; i < count; i++)
        all_bits |= prg_bits_of(weights[i]);
    if (all_bits << (64 - 8 * ZERO_PLANES) != 0) {
        prg_pack_numbers(packer, weights, count, sizeof *weights);
        return;
    }
    for (size_t k = 0; k < ZERO_PLANES; k++)
        prg_pack_constant(packer, 0);
    for (size_t k = ZERO_PLANES; k < sizeof *weights; k++)
        prg_pack_plane_of(packer, (const uint8_t *)weights + k, count, sizeof *weights,
                          PRG_PLANE_SYMBOLS);
}

void prg_unpack_weights(prg_unpacker *unpacker, double *weights, size_t count)
{
    prg_unpack_numbers(unpacker, weights, count, sizeof *weights);
    /* The top bit of `top` ends up set if any weight is negative (its sign bit), or is infinite or
     * NaN (its bits exceed DBL_MAX's, so the addition carries into the top bit). */
    uint64_t top = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = prg_bits_of(weights[i]);
        top |= bits | (bits + (INT64_MAX - prg_bits_of(DBL_MAX)));
    }
    unpacker->failed |= top >> 63 != 0;
}

/* The number from 1 to below 65536 whose double has these two bytes. It is built as a float, which
 * has the same fields: adding 1 to the exponent's 4 bits takes the double's bias off them. */
static inline float weight_from(uint8_t low, uint8_t high)
{
    uint16_t unbiased = (uint16_t)((uint8_t)(high + 0x10) << 8 | low);
    uint32_t bits = ((uint32_t)unbiased << 11) + (UINT32_C(127) << 23);
    float weight;
    memcpy(&weight, &bits, sizeof weight);
    return weight;
}

static inline void join(const uint8_t *low, const uint8_t *high, uint16_t *restrict weights,
                        size_t count)
{
    for (size_t i = 0; i < count; i++)
        weights[i] = (uint16_t)(int32_t)weight_from(low[i], high[i]);
}

static inline bool join_if_whole(const uint8_t *low, const uint8_t *high,
                                 uint16_t *restrict weights, size_t count)
{
    uint32_t faults = 0;
    for (size_t i = 0; i < count; i++) {
        float weight = weight_from(low[i], high[i]);
        int32_t whole = (int32_t)weight;
        faults |= (uint32_t)((float)whole != weight) | (whole > PRG_MOST_WHOLE_WEIGHT);
        weights[i] = (uint16_t)whole;
    }
    return faults == 0;
}

PRG_FOR_AVX2 static bool join_if_whole_avx2(const uint8_t *low, const uint8_t *high,
                                            uint16_t *restrict weights, size_t count)
{
    return join_if_whole(low, high, weights, count);
}

PRG_FOR_AVX2 static void join_avx2(const uint8_t *low, const uint8_t *high,
                                   uint16_t *restrict weights, size_t count)
{
    join(low, high, weights, count);
}

static bool skip_zero_planes(prg_unpacker *unpacker)
{
    size_t skipped = 0;
    while (skipped < ZERO_PLANES && prg_skip_constant(unpacker, 0))
        skipped++;
    return skipped == ZERO_PLANES;
}

bool prg_unpack_weights_if_whole(prg_unpacker *unpacker, uint16_t *weights, size_t count)
{
    if (!skip_zero_planes(unpacker))
        return false;
    const uint8_t *low = prg_unpack_plane(unpacker, count, 0);
    const uint8_t *high = prg_unpack_plane(unpacker, count, 1);
    if (!(prg_has_avx2() ? join_if_whole_avx2 : join_if_whole)(low, high, weights, count))
        return false;
    const uint8_t *top = prg_unpack_plane(unpacker, count, 0);
    uint8_t faults = 0;
    for (size_t i = 0; i < count; i++)
        faults |= (uint8_t)(top[i] ^ (TOP_OF_ONE + (high[i] != HIGH_OF_ONE)));
    return faults == 0;
}

void prg_unpack_whole_weights(prg_unpacker *unpacker, uint16_t *weights, size_t count)
{
    unpacker->failed |= !skip_zero_planes(unpacker);
    const uint8_t *low = prg_unpack_plane(unpacker, count, 0);
    const uint8_t *high = prg_unpack_plane(unpacker, count, 1);
    (prg_has_avx2() ? join_avx2 : join)(low, high, weights, count);
    prg_skip_plane(unpacker, count);
}
