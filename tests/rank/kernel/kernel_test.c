#include "rank/kernel/arithmetic.h"
#include "support/kernels.h"
#include "support/support.h"

#include <math.h>

#define WIDTH 65536

typedef struct {
    prg_block block;
    uint32_t fixed32[WIDTH];
    uint64_t fixed64[WIDTH];
    double weighted[WIDTH];
    uint8_t sources[2 * PRG_MAX_BLOCK_EDGES + 1];
    uint8_t ends[PRG_MAX_BLOCK_EDGES / 8];
    double weights[PRG_MAX_BLOCK_EDGES];
    uint16_t whole_weights[PRG_MAX_BLOCK_EDGES];
} trial;

static void fill_block(trial *made, uint64_t *random, size_t edges)
{
    uint64_t row_odds = (uint64_t[]){1, 2, 3, 40, 5000}[random_below(random, 5)];
    made->block = (prg_block){.edges = edges, .sources = made->sources + 1, .ends = made->ends};
    memset(made->ends, 0, sizeof made->ends);
    for (size_t e = 0; e < edges; e++) {
        made->sources[1 + 2 * e] = (uint8_t)random_bits(random);
        made->sources[2 + 2 * e] = (uint8_t)random_bits(random);
        made->weights[e] = (double)random_below(random, 1000) / 1000;
        made->whole_weights[e] = (uint16_t)random_bits(random);
        if (e == edges - 1 || random_below(random, row_odds) == 0) {
            made->ends[e / 8] |= 1 << e % 8;
            made->block.rows++;
        }
    }
}

static uint64_t term(const trial *made, const prg_arithmetic *arithmetic, bool fine, size_t edge)
{
    size_t source = made->sources[1 + 2 * edge] + 256 * made->sources[2 + 2 * edge];
    uint64_t fixed = arithmetic->sum_bytes == 4 ? made->fixed32[source] : made->fixed64[source];
    if (arithmetic->weights != PRG_REAL_WEIGHTS)
        return arithmetic->weights == PRG_WHOLE_WEIGHTS ? fixed * made->whole_weights[edge] : fixed;
    double product = made->weighted[source] * made->weights[edge];
    return (uint64_t)llrint(fine ? (product - rint(product)) * PRG_FINE_SCALE : product);
}

static bool sums_are_right(trial *made, const prg_kernel *kernel, const prg_arithmetic *arithmetic,
                           bool fine)
{
    size_t sum_bytes = arithmetic->sum_bytes;
    bool real = arithmetic->weights == PRG_REAL_WEIGHTS;
    const void *fixed = sum_bytes == 4 ? (const void *)made->fixed32 : made->fixed64;
    static _Alignas(64) uint8_t sums[(PRG_MAX_BLOCK_EDGES + 1) * 8];
    memset(sums + made->block.rows * sum_bytes, 0x5A, 8);
    made->block.weights = real ? made->weights : NULL;
    made->block.whole_weights =
        arithmetic->weights == PRG_WHOLE_WEIGHTS ? made->whole_weights : NULL;
    prg_multiply_block(kernel, sum_bytes, fine, &made->block, real ? made->weighted : fixed, sums);

    const uint8_t *next = sums;
    uint64_t sum = 0;
    for (size_t e = 0; e < made->block.edges; e++) {
        sum += term(made, arithmetic, fine, e);
        if (made->ends[e / 8] >> e % 8 & 1) {
            if (memcmp(next, &sum, sum_bytes) != 0)
                return false;
            next += sum_bytes;
            sum = 0;
        }
    }
    return prg_load64(next) == 0x5A5A5A5A5A5A5A5A;
}

Test(kernel, each_gives_the_sums_of_the_definition_and_writes_no_more)
{
    const prg_arithmetic *modes[] = {&prg_fixed32,          &prg_fixed64,
                                     &prg_fixed64_weighted, &prg_fixed64_weighted,
                                     &prg_fixed32_whole,    &prg_fixed64_whole};
    uint64_t random = 1;
    trial *made = test_alloc(sizeof *made);
    for (size_t i = 0; i < WIDTH; i++) {
        made->fixed32[i] = (uint32_t)random_bits(&random);
        made->fixed64[i] = random_bits(&random);
        made->weighted[i] =
            ldexp((double)(int64_t)random_bits(&random), -1 - (int)random_below(&random, 70));
    }
    for (size_t round = 1; round <= 120; round++) {
        size_t edges = round <= 70 ? round : 1000 + random_below(&random, 2200);
        fill_block(made, &random, round == 120 ? PRG_MAX_BLOCK_EDGES : edges);
        for (size_t k = 0; testable_kernel(k); k++)
            for (int mode = 0; mode < 6; mode++)
                if (!sums_are_right(made, testable_kernel(k), modes[mode], mode == 3))
                    cr_assert_fail("%s, mode %d, round %zu", testable_kernel(k)->name, mode, round);
    }
    cr_assert_geq(testable_kernels(), 2);
}

Test(kernel, the_widest_that_runs_is_chosen)
{
    const prg_kernel *widest = testable_kernel(testable_kernels() - 1);
    cr_assert_str_eq(prg_best_kernel()->name, testable_kernels() > 2 ? widest->name : "portable");
}
