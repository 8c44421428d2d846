/* scores.h: scanning the scores, and picking out the best few without sorting them all. */
#ifndef PRG_OUTPUT_SELECT_SCORES_H
#define PRG_OUTPUT_SELECT_SCORES_H

#include "rank/ranks.h"
#include "sort/top_k.h"

/* *key is 0 for a node of another member. */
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

/* The most keys that one scan should select: a mebibyte of them. */
#define PRG_MAX_SELECTED 65536

/* Fills `best` with the nodes of this member that come next after the key `after`, which is
 * 0 to start from the first. They are left as a heap, to be joined or sorted (top_k.h). */
prg_status prg_select_best(const prg_ranks *ranks, prg_rank_key after, prg_top_k best,
                           prg_error *err);

#endif
