/* sweep.h: one pass over the edges, which gives each node the sum of its in-neighbours'
 * contributions.
 *
 * Blocks are multiplied a batch at a time (multiplier.h), and each gives a run of partial sums in
 * row order. Two plans add the runs up:
 *
 *   rows      into a band of the result that is held in memory; one reading of the blocks that
 *             touch it for each band                                              rows.c
 *   columns   into one longer run for each batch, which goes to disk; a merge then adds those,
 *             in several levels if they are many                                  columns.c
 *
 * The sums are exact, so they do not depend on the plan, the budget or the threads. */
#ifndef PRG_RANK_SWEEP_SWEEP_H
#define PRG_RANK_SWEEP_SWEEP_H

#include "rank/sweep/layout.h"

/* A callback that receives the finished sums of one range, one for each row. It is called once for
 * each range, in any order, on several workers at once. */
typedef prg_status prg_range_fn(void *context, unsigned worker, uint32_t range, const void *sums,
                                prg_error *err);

typedef struct prg_sweep prg_sweep;

struct prg_sweep {
    /* Sums the contributions that the partition's columns send to the ranges in `rows`, and calls
     * `take` for each range. `rows` may hold at most layout->round_ranges ranges. */
    prg_status (*run)(prg_sweep *sweep, const prg_operand *operand, prg_ranges rows,
                      prg_range_fn *take, void *context, prg_error *err);
    void (*close)(prg_sweep *sweep);
    uint64_t swept_bytes; /* the size in the file of all blocks multiplied so far */
};

/* The layout must outlive the sweep. The caller closes *out unless it is NULL, even on failure. */
prg_status prg_rows_open(const prg_layout *layout, prg_sweep **out, prg_error *err);
prg_status prg_columns_open(const prg_layout *layout, prg_sweep **out, prg_error *err);

#endif
