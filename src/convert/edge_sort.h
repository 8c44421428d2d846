/* edge_sort.h: from edges between numbered nodes, in any order, to the columns of the file.
 * Mirroring, self-loops and duplicates are dealt with on the way. */
#ifndef PRG_CONVERT_EDGE_SORT_H
#define PRG_CONVERT_EDGE_SORT_H

#include "convert/edges.h"
#include "sort/sorter.h"
#include "store/column_writer.h"

typedef struct {
    bool weighted; /* the input's weights are used */
    bool sum_duplicates;
    bool undirected;
    bool drop_self_loops;
} prg_edge_rules;

typedef struct {
    prg_edge_consumer consumer; /* the way in */
    prg_job *job;
    prg_budget *budget;
    prg_column_consumer *columns;
    prg_edge_rules rules;
    prg_edge_coding coding;
    prg_sort_plan plan;
    prg_sorter *sorter;
    _Atomic uint64_t self_loops_dropped;
    uint64_t duplicates; /* known once it is written */

    /* By worker. Each merges one part of the sorted edges at a time, and packs its columns. */
    prg_merge *merges[PRG_MAX_THREADS];
    prg_column_writer *writers[PRG_MAX_THREADS];
} prg_edge_sort;

/* Acquires nothing until its consumer is begun. */
void prg_edge_sort_init(prg_edge_sort *sort, prg_job *job, prg_budget *budget,
                        prg_column_consumer *columns, prg_edge_rules rules);
/* Frees everything, and zeroes it. Accepts a zeroed one. */
void prg_edge_sort_close(prg_edge_sort *sort);

/* Packs all columns, planning on what the budget has left by then. It begins `phase`, unless that
 * is NULL. */
prg_status prg_edge_sort_write(prg_edge_sort *sort, const char *phase, prg_error *err);

#endif
