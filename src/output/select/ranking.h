/* ranking.h: this member's nodes with their facts (facts.h), sorted within the budget.
 *
 * Each node's facts go through the sorter beside its score. If only the best few nodes are wanted
 * (a "short" ranking), one scan of the scores picks them out, and only they are sorted.
 *
 * A long ranking is divided into parts that threads can read in parallel. Most scores lie close
 * together, and many are equal, so the parts' boundaries are sort keys (a score and a node) drawn
 * from a sample of the nodes. */
#ifndef PRG_OUTPUT_SELECT_RANKING_H
#define PRG_OUTPUT_SELECT_RANKING_H

#include "output/select/facts.h"
#include "output/select/subset.h"
#include "sort/sorter.h"

#include <prgraph/output.h>

typedef struct {
    uint64_t limit;         /* only so many nodes, from the first in order */
    const prg_subset *only; /* NULL for all nodes */
    bool by_name;           /* and not best first */
    prg_fact_plan facts;
    uint64_t reader_bytes; /* what a thread needs to read it, beside PRG_RANKING_READER_BYTES */
} prg_ranking_request;

typedef struct {
    uint32_t node;
    double score;
    prg_name facts; /* packed */
} prg_ranking_entry;

/* A zeroed prg_ranking is closed. */
typedef struct {
    prg_job *job;
    prg_budget budget; /* charged for the sorter, and for the buffers that read it */
    prg_sorter *sorter;
    bool by_name;
    uint64_t count; /* the nodes to read: the limit, or all of this member's if fewer */
    uint32_t parts; /* the number of parts that it takes to hold the first `count` nodes */
    /* The number of nodes before each part; starts[parts] is `count`. */
    uint64_t starts[PRG_MAX_SORT_PARTS + 1];
} prg_ranking;

/* Sorts this member's nodes, and leaves enough of ranking->budget free for a thread to read
 * them. Close the ranking even if this fails. */
prg_status prg_ranking_open(prg_ranking *ranking, const prg_ranks *ranks,
                            const prg_ranking_request *request, prg_error *err);
void prg_ranking_close(prg_ranking *ranking);

#define PRG_RANKING_READER_BYTES (2 * PRG_MERGE_LEAST_BYTES)

/* Reads a ranking in order, on one thread. A zeroed cursor is closed. */
typedef struct {
    const prg_ranking *ranking;
    prg_merge *merge;
    uint32_t next_part;
    uint64_t passed; /* the number of nodes ranked before the next one to be read */
} prg_ranking_cursor;

/* Opens a cursor at the first node. Close it with prg_merge_close(cursor->merge). */
prg_status prg_ranking_cursor_open(prg_ranking_cursor *cursor, const prg_ranking *ranking,
                                   uint64_t memory_bytes, prg_error *err);
void prg_ranking_seek(prg_ranking_cursor *cursor, uint32_t part);
/* Reads the next node, whose facts are valid until the next call. The caller must not read past the
 * ranking's `count` nodes. */
prg_status prg_ranking_read(prg_ranking_cursor *cursor, prg_ranking_entry *entry, prg_error *err);

#endif
