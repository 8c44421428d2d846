/* ranking.h: the best of this member's nodes with their names, sorted within the budget.
 *
 * Names are only quick to read in node order, so each goes through the sorter beside its score.
 * A short ranking is first picked out by one scan of the scores, and only its nodes are sorted.
 *
 * A long one is cut into parts that threads can read side by side. Most scores crowd into a
 * narrow range, and many are equal, so the cuts are keys drawn from a sample of the nodes. */
#ifndef PRG_OUTPUT_SELECT_RANKING_H
#define PRG_OUTPUT_SELECT_RANKING_H

#include "rank/ranks.h"
#include "sort/merge.h"

#include <prgraph/output.h>

/* A zeroed prg_ranking is closed. */
typedef struct {
    prg_job *job;
    prg_sorter *sorter;
    uint64_t count; /* the limit, or all nodes if there are fewer */
    uint32_t parts; /* those that hold any of the `count` */
    /* The nodes before each part; the entry after the last part is `count`. */
    uint64_t starts[PRG_MAX_SORT_PARTS + 1];
} prg_ranking;

/* Close the ranking even if this fails. It leaves at least PRG_RANKING_READER_BYTES free. */
prg_status prg_ranking_open(prg_ranking *ranking, const prg_ranks *ranks, uint64_t limit,
                            prg_error *err);
void prg_ranking_close(prg_ranking *ranking);

#define PRG_RANKING_READER_BYTES (2 * PRG_MERGE_LEAST_BYTES)

/* After prg_merge_seek to a part, gives each of its nodes in turn: the caller counts them, and
 * sets their places. The name is valid until the next call. */
prg_status prg_ranking_read(prg_merge *merge, prg_ranked_node *node, prg_error *err);

#endif
