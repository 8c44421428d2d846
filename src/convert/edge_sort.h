/* edge_sort.h: sorting edges between numbered nodes, which come in any order, and packing them into
 * the columns of the graph file. It also adds reverse edges, drops self-loops and merges
 * duplicates, as prg_edge_rules says. */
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
    prg_edge_consumer consumer; /* first member; takes the edges */
    prg_job *job;
    prg_budget *budget;
    prg_column_consumer *columns;
    prg_edge_rules rules;
    prg_edge_coding coding;
    prg_sort_plan plan;
    prg_sorter *sorter;
    _Atomic uint64_t self_loops_dropped;
    uint64_t duplicates; /* repeated edges that prg_edge_sort_write merged */

    /* Indexed by worker. A worker merges one part of the sorted edges at a time, and packs that
     * part's columns. */
    prg_merge *merges[PRG_MAX_THREADS];
    prg_column_writer *writers[PRG_MAX_THREADS];
} prg_edge_sort;

/* Allocates nothing until its consumer's `begin` is called. */
void prg_edge_sort_init(prg_edge_sort *sort, prg_job *job, prg_budget *budget,
                        prg_column_consumer *columns, prg_edge_rules rules);
/* Frees what *sort holds, and zeroes it. Accepts one that is already zeroed. */
void prg_edge_sort_close(prg_edge_sort *sort);

/* Merges the sorted runs and packs all columns, with buffers sized by what the budget has left.
 * Progress is reported as a new phase named `phase`, or in the current phase if that is NULL. */
prg_status prg_edge_sort_write(prg_edge_sort *sort, const char *phase, prg_error *err);

#endif
