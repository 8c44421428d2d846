#include "store/codec/weights.h"
#include "support/support.h"

#include <math.h>

#define COUNT PRG_MAX_BLOCK_EDGES

static prg_job *job;
static prg_packer packer;
static prg_unpacker unpacker;
static double weights[COUNT];
static uint16_t whole[COUNT];
static uint8_t packed[9 * COUNT];

static void open_codec(void)
{
    job = test_job(32, 1);
    ASSERT_OK(prg_packer_open(&job->budget, &packer, &err));
    ASSERT_OK(prg_unpacker_open(&job->budget, &unpacker, &err));
}

static void close_codec(void)
{
    prg_packer_close(&packer);
    prg_unpacker_close(&unpacker);
    end_job(job);
}

TestSuite(weight_codec, .init = open_codec, .fini = close_codec);

/* Returns the bytes, after checking that they give the doubles back. */
static size_t pack(size_t count)
{
    static double back[COUNT];
    packer.next = packed;
    prg_pack_weights(&packer, weights, count);
    size_t bytes = (size_t)(packer.next - packed);
    prg_unpack_begin(&unpacker, packed, bytes);
    prg_unpack_weights(&unpacker, back, count);
    cr_assert(prg_unpack_end(&unpacker) && memcmp(back, weights, count * sizeof *back) == 0);
    prg_unpack_begin(&unpacker, packed, bytes);
    return bytes;
}

static bool came_back_whole(size_t count)
{
    bool same = prg_unpack_end(&unpacker);
    for (size_t i = 0; i < count; i++)
        same &= whole[i] == weights[i];
    memset(whole, 0, sizeof whole);
    return same;
}

static size_t assert_whole(size_t count)
{
    size_t bytes = pack(count);
    cr_assert(prg_unpack_weights_if_whole(&unpacker, whole, count) && came_back_whole(count));
    prg_unpack_begin(&unpacker, packed, bytes);
    prg_unpack_whole_weights(&unpacker, whole, count);
    cr_assert(came_back_whole(count));
    return bytes;
}

/* Ones, and among them counts whose chance of reaching k falls as 1 / k. */
static void draw_counts(uint64_t *random, uint64_t heavy_per_1000)
{
    for (size_t i = 0; i < COUNT; i++)
        weights[i] = random_below(random, 1000) < heavy_per_1000
                         ? floor(680.0 / (double)(2 + random_below(random, 339)))
                         : 1;
}

Test(weight_codec, every_whole_weight_comes_back)
{
    for (size_t i = 0; i < COUNT; i++)
        weights[i] = (double)(1 + i % PRG_MOST_WHOLE_WEIGHT);
    assert_whole(COUNT);
    for (size_t count = 1; count < 70; count++)
        assert_whole(count);
}

Test(weight_codec, counts_that_are_mostly_1_take_a_few_bits)
{
    uint64_t random = 1;
    const double most_bits[][2] = {{0, 0.01}, {3, 0.3}, {80, 3.5}, {250, 4.5}};
    for (size_t c = 0; c < PRG_COUNT_OF(most_bits); c++) {
        draw_counts(&random, (uint64_t)most_bits[c][0]);
        cr_assert_leq(8.0 * (double)assert_whole(COUNT) / COUNT, most_bits[c][1], "case %zu", c);
    }
}

Test(weight_codec, one_other_weight_anywhere_is_noticed)
{
    /* 0 and those from 65536 on differ from a whole weight in their top byte alone. */
    const double others[] = {0,    0.5,   1.5,   4095.5, 1 + 0x1p-12, 1 + 0x1p-13, 1 + 0x1p-52,
                             8192, 65520, 65536, 131072, 0x1p-15,     0x1p-16,     0x1p1009};
    uint64_t random = 2;
    for (size_t round = 0; round < 3 * PRG_COUNT_OF(others); round++) {
        size_t count = 1 + random_below(&random, 3000);
        draw_counts(&random, 100);
        weights[(size_t[]){0, count / 2, count - 1}[round % 3]] = others[round / 3];
        pack(count);
        cr_assert_not(prg_unpack_weights_if_whole(&unpacker, whole, count), "%a",
                      others[round / 3]);
    }
}

Test(weight_codec, planes_that_are_cut_short_fail)
{
    uint64_t random = 3;
    draw_counts(&random, 250);
    for (size_t bytes = pack(1500); bytes-- > 0;) {
        prg_unpack_begin(&unpacker, packed, bytes);
        prg_unpack_whole_weights(&unpacker, whole, 1500);
        if (!unpacker.failed)
            cr_assert_fail("%zu bytes", bytes);
    }
}
