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

prg_status prg_word_at(const prg_extent *words, prg_word_cache *cache, uint64_t index,
                       uint64_t *word, prg_error *err)
{
    if (index - cache->first >= cache->count) {
        cache->first = index;
        cache->count = prg_min(words->bytes / sizeof *word - index, PRG_CACHED_WORDS);
        PRG_TRY(prg_extent_read(words, index * sizeof *word, cache->words,
                                cache->count * sizeof *word, err));
    }
    *word = cache->words[index - cache->first];
    return PRG_OK;
}
