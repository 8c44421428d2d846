#include "base/io/word_cache.h"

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
