/* node_words.h: arrays of 64-bit words about a member's nodes, such as their degrees. They are
 * extents, and so fit any budget. */
#ifndef PRG_OUTPUT_SELECT_NODE_WORDS_H
#define PRG_OUTPUT_SELECT_NODE_WORDS_H

#include "base/io/word_cache.h"
#include "job/job.h"

/* Reserves `count` words: in memory if that leaves most of the budget for sorting. */
prg_status prg_reserve_words(prg_job *job, prg_budget *budget, uint64_t count, prg_extent *words,
                             prg_error *err);

#endif
