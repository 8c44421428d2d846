/* layout.h: how one process makes its passes: over which part of the graph, by which plan, and in
 * how much memory. planner.h makes the choices. */
#ifndef PRG_RANK_SWEEP_LAYOUT_H
#define PRG_RANK_SWEEP_LAYOUT_H

#include "rank/kernel/arithmetic.h"
#include "rank/kernel/kernel.h"
#include "store/graph.h"

#include <prgraph/rank.h>

/* Columns, or ranges of rows, from `first` to before `end`. */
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
    uint32_t *borders; /* each member's first column, and then the count of columns */
} prg_partition;

typedef struct {
    /* Given to the planner. */
    const prg_graph *graph;
    prg_budget *budget;
    const prg_partition *partition;
    const prg_arithmetic *arithmetic;
    const prg_kernel *kernel;
    uint32_t round_ranges; /* the most ranges that one sweep sums: all, unless in a team */

    /* Chosen by it. */
    prg_plan plan;
    unsigned workers;
    size_t window_bytes;   /* of the file, for each worker */
    uint32_t band_ranges;  /* for the rows plan */
    uint64_t batch_bytes;  /* for runs */
    uint64_t vector_bytes; /* for the solver's vectors; the rest of them go to disk */
    uint64_t cache_bytes;  /* for blocks that stay decoded */
} prg_layout;

static inline size_t prg_range_bytes(const prg_layout *layout)
{
    return prg_column_width(layout->graph) * layout->arithmetic->sum_bytes;
}

#endif
