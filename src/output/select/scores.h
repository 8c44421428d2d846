/* scores.h: the order of a ranking, and passes over the scores that sort nothing. */
#ifndef PRG_OUTPUT_SELECT_SCORES_H
#define PRG_OUTPUT_SELECT_SCORES_H

#include "rank/ranks.h"

/* A node's score and number as one integer, which is lower for a better place. No two nodes
 * share one, and every one lies above 0 and below PRG_WORST_KEY. */
typedef unsigned __int128 prg_rank_key;

#define PRG_WORST_KEY (~(prg_rank_key)0)

static inline prg_rank_key prg_rank_key_of(double score, uint32_t node)
{
    return (prg_rank_key)~prg_bits_of(score) << 64 | node;
}

static inline double prg_key_score(prg_rank_key key)
{
    return prg_double_of(~(uint64_t)(key >> 64));
}

static inline uint32_t prg_key_node(prg_rank_key key)
{
    return (uint32_t)key;
}

void prg_sort_rank_keys(prg_rank_key *keys, size_t count);

/* It is 0 for a node of another member. */
prg_status prg_read_rank_key(const prg_ranks *ranks, uint32_t node, prg_rank_key *key,
                             prg_error *err);

#define PRG_SCAN_NODES 4096

typedef prg_status prg_scores_fn(void *context, uint32_t first_node, const double *scores,
                                 size_t count, prg_error *err);

/* Shows the scores of this member's nodes, or of those from `first` to before `end`, a slice at a
 * time. It takes nothing from the budget, and is safe in several threads. */
prg_status prg_scan_scores(const prg_ranks *ranks, prg_scores_fn *visit, void *context,
                           prg_error *err);
prg_status prg_scan_some_scores(const prg_ranks *ranks, uint64_t first, uint64_t end,
                                prg_scores_fn *visit, void *context, prg_error *err);

/* The most that are worth selecting in one scan; they take a mebibyte. */
#define PRG_MAX_SELECTED 65536

/* Fills `best`, in order, with the `count` nodes that come next after `after`; 0 is before the
 * first. If there are fewer, the rest is PRG_WORST_KEY. The count is at least 1. */
prg_status prg_select_best(const prg_ranks *ranks, prg_rank_key after, prg_rank_key *best,
                           size_t count, prg_error *err);
/* The same among this member's nodes, without the team. */
prg_status prg_select_own_best(const prg_ranks *ranks, prg_rank_key after, prg_rank_key *best,
                               size_t count, prg_error *err);

#endif
