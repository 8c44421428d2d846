#include "output/select/node_words.h"

prg_status prg_reserve_words(prg_job *job, prg_budget *budget, uint64_t count, prg_extent *words,
                             prg_error *err)
{
    prg_set_allowance(job, budget, prg_budget_left(budget) / 8);
    prg_status status =
        prg_extent_reserve(&job->spill, budget, count * sizeof(uint64_t), PRG_ANYWHERE, words, err);
    prg_budget_allow(budget, 0);
    return status;
}
