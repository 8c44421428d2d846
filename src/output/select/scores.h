/* scores.h: scanning the scores, and picking out the best few without sorting them all. */
#ifndef PRG_OUTPUT_SELECT_SCORES_H
#define PRG_OUTPUT_SELECT_SCORES_H

#include "rank/ranks.h"
#include "sort/top_k.h"

/* Sets *key to the node's sort key, made from its score and number; or to 0 if another member owns
 * the node. */
prg_status prg_read_rank_key(const prg_ranks *ranks, uint32_t node, prg_rank_key *key,
                             prg_error *err);

#define PRG_SCAN_NODES 4096

typedef prg_status prg_scores_fn(void *context, uint32_t first_node, const double *scores,
                                 size_t count, prg_error *err);

/* These call `visit` with the scores of all this member's nodes, or of nodes `first` to `end` - 1,
 * in order and up to PRG_SCAN_NODES at a time. They allocate nothing, and are thread-safe. */
prg_status prg_scan_scores(const prg_ranks *ranks, prg_scores_fn *visit, void *context,
                           prg_error *err);
prg_status prg_scan_some_scores(const prg_ranks *ranks, uint64_t first, uint64_t end,
                                prg_scores_fn *visit, void *context, prg_error *err);

/* The most keys that one scan should select: a mebibyte of them. */
#define PRG_MAX_SELECTED 65536

/* Fills `best` with the keys of this member's best nodes among those that rank below the key
 * `after`; with 0, among all. The keys are left as a heap, to be joined or sorted (top_k.h). */
prg_status prg_select_best(const prg_ranks *ranks, prg_rank_key after, prg_top_k best,
                           prg_error *err);

#endif
