/* edge_sort.h: sorting edges between numbered nodes, which come in any order, and packing them into
 * the columns of the graph file. It also turns or mirrors edges, drops self-loops and merges
 * duplicates, as prg_edge_rules says, and leaves out the edges that it is told to remove. */
#ifndef PRG_CONVERT_EDGE_SORT_H
#define PRG_CONVERT_EDGE_SORT_H

#include "convert/edges.h"
#include "sort/sorter.h"
#include "store/column_writer.h"

typedef struct {
    bool weighted; /* the input's weights are used */
    bool sum_duplicates;
    bool undirected;
    bool reverse;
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

    prg_sorter *removals; /* the keys to leave out, in the same parts; NULL if there are none */
    _Atomic uint64_t removed;
    _Atomic uint64_t removals_not_found;

    /* Indexed by worker. A worker merges one part of the sorted edges at a time, and packs that
     * part's columns. */
    prg_merge *merges[PRG_MAX_THREADS];
    prg_merge *removal_merges[PRG_MAX_THREADS];
    prg_column_writer *writers[PRG_MAX_THREADS];
} prg_edge_sort;

/* Allocates nothing until its consumer's `begin` is called. */
void prg_edge_sort_init(prg_edge_sort *sort, prg_job *job, prg_budget *budget,
                        prg_column_consumer *columns, prg_edge_rules rules);
/* Frees what *sort holds, and zeroes it. Accepts one that is already zeroed. */
void prg_edge_sort_close(prg_edge_sort *sort);

/* Ends the adding of edges, and gives their memory to the edges to remove. The rules turn and
 * mirror those too. */
prg_status prg_edge_sort_begin_removals(prg_edge_sort *sort, prg_error *err);
prg_status prg_edge_sort_remove(prg_edge_sort *sort, uint32_t source, uint32_t destination,
                                prg_error *err);

/* Merges the sorted runs and packs all columns, with buffers sized by what the budget has left.
 * Progress is reported as a new phase named `phase`, or in the current phase if that is NULL. */
prg_status prg_edge_sort_write(prg_edge_sort *sort, const char *phase, prg_error *err);

#endif
