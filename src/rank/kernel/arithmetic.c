#include "rank/kernel/arithmetic.h"

#include <math.h>

/* The scale is rounded to a float, since contributions are multiplied by it in that precision. */
static double scale_for_32_bits(double row_sum_bound)
{
    return (float)(0x1.ffffp30 / fmax(row_sum_bound, 0x1p-90));
}

static double scale_for_64_bits(double row_sum_bound)
{
    int exponent;
    (void)frexp(fmax(row_sum_bound, 0x1p-120), &exponent);
    return ldexp(1, 62 - exponent);
}

static void all_to_fixed32(uint8_t *contributions, size_t count, double scale)
{
    for (uint8_t *at = contributions; at < contributions + count * sizeof(float);
         at += sizeof(float)) {
        float contribution;
        memcpy(&contribution, at, sizeof contribution);
        prg_store32(at, (uint32_t)prg_to_fixed32(contribution, (float)scale));
    }
}

static void all_to_fixed64(uint8_t *contributions, size_t count, double scale)
{
    for (uint8_t *at = contributions; at < contributions + count * sizeof(double);
         at += sizeof(double))
        prg_store64(at, (uint64_t)prg_to_fixed64(prg_double_of(prg_load64(at)), scale));
}

/* With real weights, contributions stay doubles: the kernel rounds each product with a weight. */
static void to_scaled_doubles(uint8_t *contributions, size_t count, double scale)
{
    for (uint8_t *at = contributions; at < contributions + count * sizeof(double);
         at += sizeof(double))
        prg_store64(at, prg_bits_of(prg_double_of(prg_load64(at)) * scale));
}

const prg_arithmetic prg_fixed32 = {.id = 0,
                                    .sum_bytes = 4,
                                    .coarse = true,
                                    .scale_for = scale_for_32_bits,
                                    .apply_scale = all_to_fixed32};
const prg_arithmetic prg_fixed64 = {
    .id = 1, .sum_bytes = 8, .scale_for = scale_for_64_bits, .apply_scale = all_to_fixed64};
const prg_arithmetic prg_fixed64_weighted = {.id = 2,
                                             .sum_bytes = 8,
                                             .weights = PRG_REAL_WEIGHTS,
                                             .scale_for = scale_for_64_bits,
                                             .apply_scale = to_scaled_doubles};
const prg_arithmetic prg_fixed32_whole = {.id = 2,
                                          .sum_bytes = 4,
                                          .weights = PRG_WHOLE_WEIGHTS,
                                          .coarse = true,
                                          .scale_for = scale_for_32_bits,
                                          .apply_scale = all_to_fixed32};
const prg_arithmetic prg_fixed64_whole = {.id = 2,
                                          .sum_bytes = 8,
                                          .weights = PRG_WHOLE_WEIGHTS,
                                          .scale_for = scale_for_64_bits,
                                          .apply_scale = all_to_fixed64};
