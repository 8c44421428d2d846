#include "support/inject.h"

#include <stdlib.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

static const size_t sizes[] = {0, 1, 64, 16 * PRG_KIB - 1, 16 * PRG_KIB, 5 * PRG_MIB + 1};

Test(budget, blocks_are_zeroed_aligned_charged_and_refunded)
{
    prg_job *job = test_job(32, 1);
    const uint8_t *zeros = test_alloc(6 * PRG_MIB);
    for (size_t i = 0; i < 2 * PRG_COUNT_OF(sizes); i++) {
        size_t bytes = sizes[i / 2]; /* twice, since the second may reuse the first */
        uint8_t *block = prg_alloc(&job->budget, bytes, &err);
        cr_assert(block && (uintptr_t)block % 64 == 0);
        cr_assert_eq(memcmp(block, zeros, bytes), 0);
        cr_assert_gt(job->budget.used_bytes, bytes);
        memset(block, 0xFF, bytes);
        prg_free(block);
        cr_assert_eq(job->budget.used_bytes, 0);
    }
    end_job(job);
}

#ifdef __SANITIZE_ADDRESS__
Test(budget, the_address_sanitizer_sees_where_every_block_ends)
{
    prg_job *job = test_job(32, 1);
    for (size_t i = 0; i < PRG_COUNT_OF(sizes); i++) {
        uint8_t *block = prg_alloc(&job->budget, sizes[i], &err);
        cr_assert_eq(__asan_region_is_poisoned(block, sizes[i] + 1), block + sizes[i]);
        prg_free(block);
    }
    end_job(job);
}
#endif

Test(budget, holds_to_the_last_byte)
{
    prg_job *job = test_job(32, 1);
    uint64_t limit = job->cap.bytes;
    cr_assert_lt(limit, 32 * PRG_MIB);
    ASSERT_OK(prg_charge(&job->budget, limit, &err));
    ASSERT_FAILS(prg_charge(&job->budget, 1, &err), PRG_ERR_MEMORY, "budget of 32M is used up");
    ASSERT_FAILS(prg_charge(&job->budget, UINT64_MAX, &err), PRG_ERR_MEMORY, "raise --memory");
    cr_assert_null(prg_alloc(&job->budget, 0, &err));
    cr_assert_eq(prg_budget_left(&job->budget), 0);
    prg_refund(&job->budget, limit);
    end_job(job);
}

Test(budget, sizes_that_would_overflow_are_refused)
{
    prg_job *job = test_job(32, 1);
    cr_assert_null(prg_alloc(&job->budget, SIZE_MAX, &err));
    cr_assert_null(prg_grow(&job->budget, NULL, SIZE_MAX / 8 + 2, 8, &err));
    cr_assert_eq(err.status, PRG_ERR_MEMORY);
    end_job(job);
}

Test(budget, a_refusal_by_the_system_is_told_apart_and_refunded)
{
    prg_job *job = test_job(32, 1);
    inject(job, FAULT(ALLOCATE), 0, 0);
    cr_assert_null(prg_copy_string(&job->budget, "text", &err));
    ASSERT_CONTAINS(err.message, "the system is out of memory");
    end_job(job);
}

Test(budget, an_array_keeps_its_items_as_it_doubles_and_when_it_cannot)
{
    enum { COUNT = 1 << 16 };
    prg_job *job = test_job(32, 1);
    const injection *allocations = inject(job, 0, FAULT(ALLOCATE), UINT32_MAX);
    uint32_t *array = NULL;
    for (uint32_t i = 0; i < COUNT; i++) {
        array = prg_grow(&job->budget, array, i + 1, sizeof *array, &err);
        array[i] = i;
    }
    cr_assert_eq(allocations->calls, 17);

    cr_assert_null(prg_grow(&job->budget, array, 32 * PRG_MIB, sizeof *array, &err));
    uint32_t kept = 0;
    while (kept < COUNT && array[kept] == kept)
        kept++;
    cr_assert_eq(kept, COUNT);
    prg_free(array);
    end_job(job);
}

Test(budget, all_that_is_said_to_be_free_can_be_had)
{
    prg_job *job = test_job(64, 4);
    void *blocks[32];
    uint64_t share = prg_budget_left(&job->budget) / PRG_COUNT_OF(blocks);
    for (size_t b = 0; b < PRG_COUNT_OF(blocks); b++)
        cr_assert_not_null(blocks[b] = prg_alloc(&job->budget, share, &err));
    for (size_t b = 0; b < PRG_COUNT_OF(blocks); b++)
        prg_free(blocks[b]);
    end_job(job);
}

Test(budget, the_budget_that_a_refusal_names_is_enough)
{
    for (uint64_t needed = 15 * PRG_MIB; needed < 900 * PRG_MIB; needed += needed / 7) {
        prg_job *job = test_job(20, PRG_MAX_THREADS);
        ASSERT_FAILS(prg_require_memory(&job->budget, needed, "sorting", &err), PRG_ERR_MEMORY,
                     "sorting needs more memory than 20M; use --memory ");
        end_job(job);
        unsigned named_mib = (unsigned)strtoul(strstr(err.message, "--memory ") + 9, NULL, 10);
        cr_assert_leq(named_mib * PRG_MIB, needed + needed / 8 + 8 * PRG_MIB);
        job = test_job(named_mib, PRG_MAX_THREADS);
        ASSERT_OK(prg_require_memory(&job->budget, needed, "sorting", &err));
        end_job(job);
    }
}

static prg_status charge_a_mebibyte(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    (void)worker;
    (void)index;
    (void)prg_charge(context, PRG_MIB, e);
    return PRG_OK;
}

Test(budget, threads_that_compete_fill_it_and_never_pass_it)
{
    prg_job *job = test_job(4096, 4);
    ASSERT_OK(prg_parallel_for(&job->pool, 4, 5000, charge_a_mebibyte, &job->budget, &err));
    cr_assert_eq(job->budget.used_bytes, job->cap.bytes / PRG_MIB * PRG_MIB);
    prg_refund(&job->budget, job->budget.used_bytes);
    end_job(job);
}
