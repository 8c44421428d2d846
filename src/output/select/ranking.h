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
#include "sort/sorter.h"

#include <prgraph/output.h>

/* A zeroed prg_ranking is closed. */
typedef struct {
    prg_job *job;
    prg_budget budget; /* of the sorter, and of those who read it */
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

/* Reads a ranking in order, on one thread. A zeroed cursor is closed. */
typedef struct {
    const prg_ranking *ranking;
    prg_merge *merge;
    uint32_t next_part;
    uint64_t passed; /* the nodes before the next one */
} prg_ranking_cursor;

/* It starts at the first node. Close it with prg_merge_close(cursor->merge). */
prg_status prg_ranking_cursor_open(prg_ranking_cursor *cursor, const prg_ranking *ranking,
                                   uint64_t memory_bytes, prg_error *err);
void prg_ranking_seek(prg_ranking_cursor *cursor, uint32_t part);
/* The caller must stop at the ranking's count. The name is valid until the next call. */
prg_status prg_ranking_read(prg_ranking_cursor *cursor, prg_ranked_node *node, prg_error *err);

#endif
