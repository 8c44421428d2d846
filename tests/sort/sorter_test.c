#include "sort/sorter.h"
#include "support/support.h"

#include <stdlib.h>

SCRATCH_SUITE(sorter);

typedef struct {
    uint8_t *bytes;
    size_t length;
} item;

static int by_bytes(const void *a, const void *b)
{
    const item *x = a;
    const item *y = b;
    size_t shared = x->length < y->length ? x->length : y->length;
    int order = memcmp(x->bytes, y->bytes, shared);
    return order ? order : (x->length > y->length) - (x->length < y->length);
}

/* Few distinct values, clusters, both extremes, or anything. */
static uint64_t random_word(uint64_t *random, uint64_t style)
{
    uint64_t bits = random_bits(random);
    switch (style) {
    case 0:
        return bits % 3;
    case 1:
        return bits >> random_below(random, 64);
    case 2:
        return bits % 2 ? UINT64_MAX - bits % 5 : bits % 5;
    default:
        return bits;
    }
}

/* Words are kept big-endian here, so that one comparison serves all kinds. */
static item add_random_item(prg_sorter *sorter, const prg_sort_plan *plan, uint64_t *random,
                            uint64_t style)
{
    unsigned lane = (unsigned)random_below(random, plan->lanes);
    item made = {0};
    prg_status status;
    if (plan->kind == PRG_SORT_RECORDS) {
        bool huge = random_below(random, 300) == 0;
        made.length =
            huge ? PRG_MAX_RECORD_BYTES - random_below(random, 3) : random_below(random, 30);
        made.bytes = test_alloc(made.length);
        for (size_t i = prg_excess(made.length, style * 8 + 2); i < made.length; i++)
            made.bytes[i] = (uint8_t)random_word(random, style);
        status = prg_sorter_add_record(sorter, lane, made.bytes, made.length, &err);
    } else {
        uint64_t words[2] = {random_word(random, style), random_word(random, style ^ 1)};
        made.length = plan->kind == PRG_SORT_KEYS ? 8 : 16;
        made.bytes = test_alloc(16);
        prg_store64(made.bytes, __builtin_bswap64(words[0]));
        prg_store64(made.bytes + 8, __builtin_bswap64(words[1]));
        status = prg_sorter_add(sorter, lane, words, 1, &err);
    }
    if (status != PRG_OK)
        cr_assert_fail("%s", err.message);
    return made;
}

static bool is_next(item got, const item **expected, const item *end, const prg_sort_plan *plan,
                    uint32_t part)
{
    bool in_part =
        plan->parts <= 1 || prg_prefix_key(got.bytes, got.length) >> plan->part_shift == part;
    return in_part && *expected < end && by_bytes(&got, (*expected)++) == 0;
}

static bool part_matches(prg_merge *merge, const prg_sort_plan *plan, uint32_t part,
                         const item **expected, const item *end)
{
    if (prg_merge_seek(merge, part, &err) != PRG_OK)
        return false;
    for (size_t count = 1; plan->kind != PRG_SORT_RECORDS && count > 0;) {
        const uint64_t *words;
        if (prg_merge_read(merge, &words, &count, &err) != PRG_OK)
            return false;
        size_t width = plan->kind == PRG_SORT_KEYS ? 1 : 2;
        for (size_t i = 0; i < count; i++, words += width) {
            uint64_t swapped[2] = {__builtin_bswap64(words[0]),
                                   __builtin_bswap64(words[width - 1])};
            if (!is_next((item){(uint8_t *)swapped, 8 * width}, expected, end, plan, part))
                return false;
        }
    }
    while (plan->kind == PRG_SORT_RECORDS) {
        item got;
        if (prg_merge_read_record(merge, (const uint8_t **)&got.bytes, &got.length, &err) != PRG_OK)
            return false;
        if (!got.bytes)
            break;
        if (!is_next(got, expected, end, plan, part))
            return false;
    }
    return true;
}

/* Stretches of consecutive keys are dealt to the runs in turn. The runs overlap fully if a stretch
 * is one key, and not at all if it is a whole run. */
static void merge_stretches(prg_sort_kind kind, uint64_t runs, uint64_t stretch, bool on_disk)
{
    enum { RUN_ITEMS = 9000 };
    prg_job *job = test_job(128, 1);
    job->tuning.sort_run_items = RUN_ITEMS;
    prg_budget_allow(&job->budget, on_disk ? 0 : 64 * PRG_MIB);
    prg_sorter *sorter;
    ASSERT_OK(prg_sorter_create(job, &job->budget, &(prg_sort_plan){kind, 1, PRG_MIB, 1, 0},
                                &sorter, &err));
    const size_t width = prg_words_per_item(kind);
    for (uint64_t run = 0; run < runs; run++) {
        static uint64_t words[2 * RUN_ITEMS];
        for (uint64_t i = 0; i < RUN_ITEMS; i++) {
            uint64_t place = (i / stretch * runs + run) * stretch + i % stretch;
            words[i * width] = place / 3;
            words[i * width + width - 1] = place;
        }
        ASSERT_OK(prg_sorter_add(sorter, 0, words, RUN_ITEMS, &err));
    }
    ASSERT_OK(prg_sorter_finish(sorter, &err));

    prg_merge *merge;
    uint64_t before = job->budget.used_bytes;
    ASSERT_OK(prg_merge_open(sorter, 6 * PRG_MIB, &merge, &err));
    cr_assert_leq(job->budget.used_bytes - before, 6 * PRG_MIB);
    ASSERT_OK(prg_merge_seek(merge, 0, &err));
    uint64_t in_place = 0;
    for (size_t count = 1; count > 0;) {
        const uint64_t *words;
        ASSERT_OK(prg_merge_read(merge, &words, &count, &err));
        for (size_t i = 0; i < count; i++, in_place++)
            if (words[i * width + width - 1] != in_place)
                cr_assert_fail("item %zu of %zu runs is wrong", (size_t)in_place, (size_t)runs);
    }
    cr_assert_eq(in_place, runs * RUN_ITEMS);
    prg_merge_close(merge);
    prg_sorter_destroy(sorter);
    end_job(job);
}

Test(sorter, merges_runs_however_much_they_overlap)
{
    static const uint64_t stretches[] = {1, 100, 9000};
    for (size_t s = 0; s < PRG_COUNT_OF(stretches); s++) {
        merge_stretches(PRG_SORT_KEYS, 3, stretches[s], false);
        merge_stretches(PRG_SORT_KEYS, 101, stretches[s], true);
        merge_stretches(PRG_SORT_PAIRS, 37, stretches[s], s == 1);
    }
}

Test(sorter, agrees_with_qsort_whatever_the_runs_levels_and_parts)
{
    for (uint64_t seed = 0; seed < 180; seed++) {
        uint64_t random = seed;
        size_t count = random_below(&random, seed % 10 == 0 ? 60000 : 2000);
        prg_job *job = test_job(64, 3);
        if (seed % 4 != 0)
            job->tuning.sort_run_items = 1 + count / (1 + random_below(&random, 40));
        job->tuning.fan_in = seed % 5 == 0 ? 0 : 2 + random_below(&random, 4);
        job->tuning.most_runs = seed % 7 < 3 ? 2 + random_below(&random, 30) : 0;
        prg_budget_allow(&job->budget, random_below(&random, 3) * count * 8);

        prg_sort_plan plan = {(prg_sort_kind)(seed % 3), 1 + (unsigned)random_below(&random, 3), 0,
                              1, 0};
        if (random_below(&random, 2))
            prg_sort_plan_parts(&plan, UINT64_MAX, 0, (uint32_t)random_below(&random, 40));
        prg_sorter *sorter;
        ASSERT_OK(prg_sorter_create(job, &job->budget, &plan, &sorter, &err));
        item *items = test_alloc(count * sizeof *items);
        uint64_t style = random_below(&random, 4);
        for (size_t i = 0; i < count; i++)
            items[i] = add_random_item(sorter, &plan, &random, style);
        ASSERT_OK(prg_sorter_finish(sorter, &err));
        cr_assert_eq(prg_sorter_count(sorter), count);
        if (job->tuning.most_runs > 0)
            cr_assert_leq(prg_sorter_runs(sorter)->count, job->tuning.most_runs + plan.lanes);
        qsort(items, count, sizeof *items, by_bytes);

        prg_merge *merge;
        ASSERT_OK(prg_merge_open(sorter, PRG_MERGE_LEAST_BYTES, &merge, &err));
        const item *expected = items;
        for (uint32_t part = 0; part < plan.parts; part++)
            if (!part_matches(merge, &plan, part, &expected, items + count))
                cr_assert_fail("seed %zu, part %u: %s", (size_t)seed, part, err.message);
        cr_assert_eq(expected, items + count, "seed %zu", (size_t)seed);
        prg_merge_close(merge);
        prg_sorter_destroy(sorter);
        end_job(job);
    }
    cr_assert_str_eq(list_directory("."), "");
}
