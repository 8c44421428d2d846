/* join.h: what the tables that a dump is joined through have in common.
 *
 * A table says what an id or a title refers to. If it is loaded into memory, questions are
 * answered a batch at a time as they come. If not, they are sorted, and answered at the end in one
 * merge with the table. The caller cannot tell which, except by when the answers arrive. */
#ifndef PRG_INPUT_WIKI_JOIN_JOIN_H
#define PRG_INPUT_WIKI_JOIN_JOIN_H

#include "job/progress.h"
#include "sort/merge.h"

/* Wikipedia allows 255 bytes. */
#define PRG_MAX_TITLE_BYTES 1024

/* A kind in the two high bits, and a number in the rest. */
typedef uint32_t prg_referent;

#define PRG_REFERENT_NUMBERS (UINT32_C(1) << 30)

#define PRG_ARTICLE (0 * PRG_REFERENT_NUMBERS)    /* plus its node */
#define PRG_REDIRECTED (1 * PRG_REFERENT_NUMBERS) /* plus the node that a redirect ends at */
#define PRG_REDIRECT (2 * PRG_REFERENT_NUMBERS)   /* plus its place among the redirects */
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

/* What the tables of one dump work with. It outlives them. */
typedef struct {
    prg_job *job;
    prg_budget *budget;
    uint64_t work_bytes; /* for one sorter or merge */
} prg_join_context;

/* A sorter of work_bytes, with a lane for each of the job's threads. */
prg_status prg_join_sorter_create(const prg_join_context *join, prg_sort_kind kind,
                                  prg_sorter **out, prg_error *err);

/* A table has a lane for each of the job's threads, and takes this much for each. */
#define PRG_JOIN_LANE_BYTES (16 * PRG_KIB)

/* `tag` is what came with the question. Answers come in any order and on any lane, but never two
 * at once on the same one. */
typedef prg_status prg_answer_fn(void *context, unsigned lane, uint64_t tag, prg_referent referent,
                                 prg_error *err);

typedef struct {
    prg_answer_fn *answer;
    void *context;
    const char *phase; /* under which a merge reports progress; NULL leaves the current phase */
} prg_query;

/* Call these before a merge of `questions`, and after each answer with the number so far. */
void prg_query_begin_merge(prg_job *job, const prg_query *query, uint64_t questions);
prg_status prg_query_advance(prg_job *job, const prg_query *query, uint64_t answered,
                             prg_error *err);

#endif
