/* word_cache.h: reading single 64-bit words from an extent, a batch at a time. */
#ifndef PRG_BASE_IO_WORD_CACHE_H
#define PRG_BASE_IO_WORD_CACHE_H

#include "base/io/spill.h"

#define PRG_CACHED_WORDS 512

/* The words last read from one extent, for one thread. It starts zeroed. */
typedef struct {
    uint64_t first;
    uint64_t count;
    uint64_t words[PRG_CACHED_WORDS];
} prg_word_cache;

/* Asking for words in rising order is by far the fastest. */
prg_status prg_word_at(const prg_extent *words, prg_word_cache *cache, uint64_t index,
                       uint64_t *word, prg_error *err);

#endif
