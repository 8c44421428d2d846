#include "support/support.h"

Test(budget, a_share_plans_on_the_least_that_it_or_any_above_it_has_left)
{
    prg_job *job = test_job(64, 1);
    uint64_t all = prg_budget_left(&job->budget);
    prg_budget outer = prg_budget_share(&job->budget, 10 * PRG_MIB);
    prg_budget small = prg_budget_share(&outer, 4 * PRG_MIB);
    prg_budget unlimited = prg_budget_share(&outer, PRG_NO_LIMIT);

    ASSERT_OK(prg_charge(&small, 3 * PRG_MIB, &err));
    cr_assert_eq(prg_budget_left(&small), PRG_MIB);
    cr_assert_eq(prg_budget_left(&unlimited), 7 * PRG_MIB);
    cr_assert_eq(prg_budget_left(&job->budget), all - 3 * PRG_MIB);
    ASSERT_FAILS(prg_require_memory(&small, 2 * PRG_MIB, "sorting", &err), PRG_ERR_MEMORY,
                 "sorting needs more memory than 64M");

    ASSERT_OK(prg_charge(&unlimited, 7 * PRG_MIB, &err));
    cr_assert_eq(prg_budget_left(&small), 0);
    prg_refund(&small, 3 * PRG_MIB);
    prg_refund(&unlimited, 7 * PRG_MIB);
    cr_assert_eq(prg_budget_left(&job->budget), all);
    end_job(job);
}

Test(budget, no_share_can_pass_the_cap_of_the_job)
{
    prg_job *job = test_job(32, 1);
    prg_budget first = prg_budget_share(&job->budget, PRG_NO_LIMIT);
    prg_budget second = prg_budget_share(&job->budget, PRG_NO_LIMIT);
    ASSERT_OK(prg_charge(&first, job->cap.bytes, &err));
    ASSERT_FAILS(prg_charge(&second, 1, &err), PRG_ERR_MEMORY, "budget of 32M is used up");
    cr_assert_eq(second.used_bytes, 0);
    prg_refund(&first, job->cap.bytes);
    end_job(job);
}

static bool stays_in_memory(prg_job *job, prg_budget *budget, uint64_t bytes)
{
    prg_extent extent;
    ASSERT_OK(prg_extent_reserve(&job->spill, budget, bytes, PRG_ANYWHERE, &extent, &err));
    bool in_memory = extent.memory != NULL;
    prg_extent_release(&extent);
    return in_memory;
}

Test(budget, stages_that_nest_or_overlap_keep_their_own_allowances)
{
    prg_job *job = test_job(64, 1);
    uint64_t all = prg_budget_left(&job->budget);
    prg_budget outer = prg_budget_share(&job->budget, PRG_NO_LIMIT);
    prg_budget beside = prg_budget_share(&job->budget, PRG_NO_LIMIT);
    prg_budget inner = prg_budget_share(&outer, PRG_NO_LIMIT);
    prg_budget_allow(&outer, 4 * PRG_MIB);
    prg_budget_allow(&beside, 2 * PRG_MIB);
    prg_budget_allow(&inner, PRG_MIB);
    cr_assert_eq(prg_budget_left(&job->budget), all - 7 * PRG_MIB);
    cr_assert(stays_in_memory(job, &inner, PRG_MIB / 2) &&
              !stays_in_memory(job, &inner, 2 * PRG_MIB));

    prg_budget_close(&inner);
    prg_budget_close(&beside);
    cr_assert_eq(job->budget.held_back_bytes, 4 * PRG_MIB);
    cr_assert(stays_in_memory(job, &outer, 3 * PRG_MIB));
    prg_budget_close(&outer);
    cr_assert_eq(job->budget.held_back_bytes, 0);
    end_job(job);
}
