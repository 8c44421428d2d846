/* edge_sort.h: from edges between numbered nodes, in any order, to the columns of the file.
 * Mirroring, self-loops and duplicates are dealt with on the way. */
#ifndef PRG_CONVERT_EDGE_SORT_H
#define PRG_CONVERT_EDGE_SORT_H

#include "convert/order/edge_spool.h"
#include "store/writer.h"

typedef struct {
    bool weighted; /* the input's weights are used */
    bool sum_duplicates;
    bool undirected;
    bool drop_self_loops;
    prg_edge_spool *hold; /* if set, the edges only go there, untouched, and cannot be written */
} prg_edge_rules;

/* Counting repeats makes weights too. */
static inline bool prg_rules_make_weights(prg_edge_rules rules)
{
    return rules.weighted || rules.sum_duplicates;
}

typedef struct {
    uint64_t duplicates;
    uint64_t self_loops_dropped;
} prg_edge_losses;

typedef struct prg_edge_sort prg_edge_sort;

/* The writer must have all its names. memory_bytes is for the sorter's lanes. */
prg_status prg_edge_sort_create(prg_job *job, prg_writer *writer, prg_edge_rules rules,
                                uint64_t memory_bytes, prg_edge_sort **out, prg_error *err);
/* Accepts NULL. */
void prg_edge_sort_destroy(prg_edge_sort *sort);

/* `ends` is source, destination, source ... weights may be NULL. */
prg_status prg_edge_sort_add(prg_edge_sort *sort, unsigned lane, const uint32_t *ends,
                             const double *weights, size_t count, bool symmetric, prg_error *err);

/* Writes all columns, planning on all memory that is free by then. It begins `phase`,
 * unless that is NULL. */
prg_status prg_edge_sort_write(prg_edge_sort *sort, const char *phase, prg_edge_losses *losses,
                               prg_error *err);

#endif
