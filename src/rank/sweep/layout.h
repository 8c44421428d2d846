/* layout.h: choosing the plan, and dividing the budget among the parts of a pass. */
#ifndef PRG_RANK_SWEEP_LAYOUT_H
#define PRG_RANK_SWEEP_LAYOUT_H

#include "rank/distributed/partition.h"
#include "rank/kernel/kernel.h"

#include <prgraph/rank.h>

typedef struct {
    /* Given. */
    const prg_graph *graph;
    const prg_partition *partition;
    prg_arithmetic arithmetic;
    uint32_t round_ranges; /* the most that are swept at once: all, unless in a team */

    /* Chosen. */
    const prg_kernel *kernel;
    prg_plan plan;
    unsigned workers;
    size_t window_bytes;   /* of the file, for each worker */
    uint32_t band_ranges;  /* for the rows plan */
    uint64_t batch_bytes;  /* for runs */
    uint64_t vector_bytes; /* for the solver's vectors; the rest of them go to disk */
    uint64_t cache_bytes;  /* for blocks that stay decoded */
} prg_layout;

/* What the solver takes beside the sweep. */
typedef struct {
    uint64_t fixed_bytes;
    uint64_t worker_bytes;
    uint64_t vector_bytes; /* if all its vectors were in memory */
} prg_solver_needs;

/* Plans on all the memory that is free. */
prg_status prg_choose_layout(prg_layout *layout, prg_plan wish, prg_solver_needs solver,
                             prg_error *err);

static inline size_t prg_range_bytes(const prg_layout *layout)
{
    return prg_column_width(layout->graph) * prg_sum_bytes(layout->arithmetic);
}

#endif
