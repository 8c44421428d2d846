/* node_words.h: arrays of 64-bit words about a member's nodes, such as their degrees. They are
 * extents, and so fit any budget. */
#ifndef PRG_OUTPUT_SELECT_NODE_WORDS_H
#define PRG_OUTPUT_SELECT_NODE_WORDS_H

#include "job/job.h"

/* Reserves `count` words: in memory if that leaves most of the budget for sorting. */
prg_status prg_reserve_words(prg_job *job, prg_budget *budget, uint64_t count, prg_extent *words,
                             prg_error *err);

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
