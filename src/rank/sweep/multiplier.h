/* multiplier.h: multiplying blocks in batches, each as large as the memory for its runs allows.
 *
 * The blocks are divided among threads. A thread loads a column's contributions, which fit its
 * cache, reads the blocks through a mapped window, and writes their runs of partial sums. Each span
 * of a run is linked into a list for its range, whose sums also fit a cache. So neither end of an
 * edge is ever looked up in main memory at random.
 *
 * With memory to spare, the partition's first blocks stay decoded from one pass to the next. */
#ifndef PRG_RANK_SWEEP_MULTIPLIER_H
#define PRG_RANK_SWEEP_MULTIPLIER_H

#include "rank/kernel/sums.h"
#include "rank/sweep/layout.h"

/* The smallest memory for a batch: enough for the run of any one block. */
#define PRG_LEAST_BATCH_BYTES (1408 * PRG_KIB)

typedef struct prg_multiplier prg_multiplier;

/* Memory sizes for the planner: a block's run, the multiplier apart from its workers, and each
 * worker. */
size_t prg_run_bytes(const prg_block_entry *entry, const prg_arithmetic *arithmetic);
size_t prg_multiplier_fixed_bytes(const prg_graph *graph);
size_t prg_multiplier_worker_bytes(const prg_layout *layout);

/* The caller closes *out even on failure. */
prg_status prg_multiplier_open(const prg_layout *layout, prg_multiplier **out, prg_error *err);
/* Accepts NULL. */
void prg_multiplier_close(prg_multiplier *self);

/* Multiplies one batch: as many of the partition's blocks from *next_block on as fit, skipping
 * those with no row in `ranges`. It advances *next_block, which the caller starts at 0, and which
 * equals partition->blocks after the last batch. */
prg_status prg_multiply_batch(prg_multiplier *self, const prg_operand *operand, prg_ranges ranges,
                              uint64_t *next_block, prg_error *err);

/* The size in the graph file of the last batch's blocks. */
uint64_t prg_multiplier_block_bytes(const prg_multiplier *self);

/* Removes and returns the linked list of the last batch's spans in `range`, in no particular order.
 * After each batch, call it once for each range that prg_multiply_batch was given. Threads may call
 * it for different ranges at once. */
const prg_span *prg_multiplier_take_spans(prg_multiplier *self, uint32_t range);

/* Returns the buffer that holds a batch's runs, of layout->batch_bytes. Once done with the runs,
 * the caller may use it as scratch space until the next batch. */
void *prg_multiplier_memory(const prg_multiplier *self);

#endif
