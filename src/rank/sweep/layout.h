/* layout.h: how one process makes its passes: over which part of the graph, by which plan, and in
 * how much memory. planner.h makes the choices. */
#ifndef PRG_RANK_SWEEP_LAYOUT_H
#define PRG_RANK_SWEEP_LAYOUT_H

#include "rank/kernel/arithmetic.h"
#include "rank/kernel/kernel.h"
#include "store/graph.h"

#include <prgraph/rank.h>

/* An interval of column numbers or range numbers, from `first` to `end` - 1. */
typedef struct {
    uint32_t first;
    uint32_t end;
} prg_ranges;

static inline uint32_t prg_range_count(prg_ranges ranges)
{
    return ranges.end - ranges.first;
}

/* The columns that one process multiplies: all of them, unless it works in a team. It may have
 * none, if there are more members than columns. */
typedef struct {
    prg_ranges ranges;
    uint64_t first_node;
    uint64_t nodes;
    uint64_t first_block;
    uint64_t blocks;
    uint32_t *borders; /* each member's first column, and lastly the graph's number of columns */
} prg_partition;

typedef struct {
    /* Inputs to prg_choose_layout. */
    const prg_graph *graph;
    prg_budget *budget;
    const prg_partition *partition;
    const prg_arithmetic *arithmetic;
    const prg_kernel *kernel;
    bool byte_weights; /* see kept_block.h */
    /* The most ranges that one call of a sweep sums; in a team of one, all of them. */
    uint32_t round_ranges;

    /* Set by prg_choose_layout. */
    prg_plan plan;
    unsigned workers;
    size_t window_bytes;   /* the size of each worker's window on the graph file */
    uint32_t band_ranges;  /* the ranges in a band, in the rows plan */
    uint64_t batch_bytes;  /* memory for the runs of one batch */
    uint64_t vector_bytes; /* memory for the solver's vectors; those that do not fit go to disk */
    uint64_t cache_bytes;  /* memory for blocks that stay decoded between passes */
} prg_layout;

static inline size_t prg_range_bytes(const prg_layout *layout)
{
    return prg_column_width(layout->graph) * layout->arithmetic->sum_bytes;
}

#endif
