/* ranking.h: the best of this member's nodes with their names, sorted within the budget.
 *
 * Names are only quick to read in node order, so each goes through the sorter beside its score. If
 * only a few nodes are wanted (a "short" ranking), one scan of the scores picks them out, and only
 * they are sorted.
 *
 * A long ranking is divided into parts that threads can read in parallel. Most scores lie close
 * together, and many are equal, so the parts' boundaries are sort keys (a score and a node) drawn
 * from a sample of the nodes. */
#ifndef PRG_OUTPUT_SELECT_RANKING_H
#define PRG_OUTPUT_SELECT_RANKING_H

#include "rank/ranks.h"
#include "sort/sorter.h"

#include <prgraph/output.h>

/* A zeroed prg_ranking is closed. */
typedef struct {
    prg_job *job;
    prg_budget budget; /* charged for the sorter, and for the buffers that read it */
    prg_sorter *sorter;
    uint64_t count; /* the nodes to read: the limit, or all of this member's if fewer */
    uint32_t parts; /* the number of parts that it takes to hold the best `count` nodes */
    /* The number of nodes before each part; starts[parts] is `count`. */
    uint64_t starts[PRG_MAX_SORT_PARTS + 1];
} prg_ranking;

/* Sorts this member's best `limit` nodes, and leaves at least PRG_RANKING_READER_BYTES of
 * ranking->budget free for reading them. Close the ranking even if this fails. */
prg_status prg_ranking_open(prg_ranking *ranking, const prg_ranks *ranks, uint64_t limit,
                            prg_error *err);
void prg_ranking_close(prg_ranking *ranking);

#define PRG_RANKING_READER_BYTES (2 * PRG_MERGE_LEAST_BYTES)

/* Reads a ranking in order, on one thread. A zeroed cursor is closed. */
typedef struct {
    const prg_ranking *ranking;
    prg_merge *merge;
    uint32_t next_part;
    uint64_t passed; /* the number of nodes ranked before the next one to be read */
} prg_ranking_cursor;

/* Opens a cursor at the best node. Close it with prg_merge_close(cursor->merge). */
prg_status prg_ranking_cursor_open(prg_ranking_cursor *cursor, const prg_ranking *ranking,
                                   uint64_t memory_bytes, prg_error *err);
void prg_ranking_seek(prg_ranking_cursor *cursor, uint32_t part);
/* Reads the next node, whose name is valid until the next call. The caller must not read past the
 * ranking's `count` nodes. */
prg_status prg_ranking_read(prg_ranking_cursor *cursor, prg_ranked_node *node, prg_error *err);

#endif
