/* join.h: what the join tables (id_table.h, title_table.h) have in common.
 *
 * A table maps an id or a title to a referent: the article or redirect that it stands for, or a
 * reason why it stands for neither. A query is a series of lookups, called questions, whose answers
 * go to a callback. If the table is loaded into memory, the questions are answered in batches as
 * they come. If not, they are sorted, and answered at the end by a merge join with the table. Only
 * the timing of the answers differs. */
#ifndef PRG_INPUT_WIKI_JOIN_JOIN_H
#define PRG_INPUT_WIKI_JOIN_JOIN_H

#include "job/progress.h"
#include "sort/sorter.h"

/* Wikipedia's own limit on a title is 255 bytes. */
#define PRG_MAX_TITLE_BYTES 1024

/* What an id or a title refers to: a kind in the two high bits, and a number in the rest. The kind
 * PRG_DEAD_END means that it leads to no node, and the number then says why. */
typedef uint32_t prg_referent;

#define PRG_REFERENT_NUMBERS (UINT32_C(1) << 30)

#define PRG_ARTICLE (0 * PRG_REFERENT_NUMBERS)    /* + the article's node number */
#define PRG_REDIRECTED (1 * PRG_REFERENT_NUMBERS) /* + the node that a redirect leads to */
#define PRG_REDIRECT (2 * PRG_REFERENT_NUMBERS)   /* + a redirect's index; not yet followed */
#define PRG_DEAD_END (3 * PRG_REFERENT_NUMBERS)

#define PRG_UNKNOWN_ID (PRG_DEAD_END + 0)
#define PRG_OTHER_NAMESPACE (PRG_DEAD_END + 1)
#define PRG_MISSING_PAGE (PRG_DEAD_END + 2)
#define PRG_BROKEN_REDIRECT (PRG_DEAD_END + 3)
#define PRG_LEAVING_REDIRECT (PRG_DEAD_END + 4)
#define PRG_REDIRECT_LOOP (PRG_DEAD_END + 5)
#define PRG_DEAD_ENDS 6

static inline uint32_t prg_referent_number(prg_referent referent)
{
    return referent % PRG_REFERENT_NUMBERS;
}

static inline prg_referent prg_referent_kind(prg_referent referent)
{
    return referent - prg_referent_number(referent);
}

/* The job and the memory that all join tables of one wiki dump share. It must outlive them. */
typedef struct {
    prg_job *job;
    prg_budget *budget;
    uint64_t work_bytes; /* the memory that one sorter or merge may use */
} prg_join_context;

/* Creates a sorter that uses join->work_bytes, with a lane for each of the job's threads. */
prg_status prg_join_sorter_create(const prg_join_context *join, prg_sort_kind kind,
                                  prg_sorter **out, prg_error *err);

/* The memory that a join table takes for each of its lanes; it has one for each of the job's
 * threads. */
#define PRG_JOIN_LANE_BYTES (16 * PRG_KIB)

/* Receives the result of one lookup. `tag` is the value that the caller passed with the id or
 * title, to prg_id_table_ask or prg_title_table_ask. Results come in any order and on any lane, but
 * never two at once on one lane. */
typedef prg_status prg_answer_fn(void *context, unsigned lane, uint64_t tag, prg_referent referent,
                                 prg_error *err);

typedef struct {
    prg_answer_fn *answer;
    void *context;
    const char *phase; /* the progress phase that a merge join begins; NULL keeps the current one */
} prg_query;

/* These report the progress of a merge join. Call prg_query_begin_merge before it, with the number
 * of lookups, and prg_query_advance after each lookup, with the number done so far. */
void prg_query_begin_merge(prg_job *job, const prg_query *query, uint64_t questions);
prg_status prg_query_advance(prg_job *job, const prg_query *query, uint64_t answered,
                             prg_error *err);

#endif
