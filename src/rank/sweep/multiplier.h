/* multiplier.h: multiplying blocks a batch at a time: as many as their partial sums fit in memory.
 *
 * Threads share out the blocks. Each loads its column's contributions, which fit its cache, reads
 * the blocks through a mapped window, and writes their runs of partial sums. The spans of those
 * runs are then found by the range of rows that they belong to, which fits a cache again. So
 * neither end of an edge is ever looked up in main memory at random.
 *
 * With memory to spare, the first blocks of the file stay decoded from one pass to the next. */
#ifndef PRG_RANK_SWEEP_MULTIPLIER_H
#define PRG_RANK_SWEEP_MULTIPLIER_H

#include "rank/kernel/sums.h"
#include "rank/sweep/layout.h"

/* Holds the run of any one block. */
#define PRG_LEAST_BATCH_BYTES (1408 * PRG_KIB)

typedef struct prg_multiplier prg_multiplier;

/* For planning: the bytes of a block as a run and when decoded, and those of the multiplier itself.
 */
size_t prg_run_bytes(const prg_block_entry *entry, const prg_arithmetic *arithmetic);
size_t prg_decoded_bytes(const prg_block_entry *entry, const prg_arithmetic *arithmetic);
size_t prg_multiplier_fixed_bytes(const prg_graph *graph);
size_t prg_multiplier_worker_bytes(const prg_layout *layout);

/* The caller closes *out even on failure. */
prg_status prg_multiplier_open(const prg_layout *layout, prg_multiplier **out, prg_error *err);
/* Accepts NULL. */
void prg_multiplier_close(prg_multiplier *self);

/* Multiplies the partition's blocks from *next_block on, skipping those with no row in `ranges`. It
 * advances *next_block, which starts at 0 and ends at the partition's count of blocks. */
prg_status prg_multiply_batch(prg_multiplier *self, const prg_operand *operand, prg_ranges ranges,
                              uint64_t *next_block, prg_error *err);

/* The bytes that the blocks of the last multiplication take in the file. */
uint64_t prg_multiplier_block_bytes(const prg_multiplier *self);

/* The list of a range's spans, in any order. Call it once for each of those ranges, after each
 * multiplication; threads may call it for different ranges at once. */
const prg_span *prg_multiplier_take_spans(prg_multiplier *self, uint32_t range);

/* Lends the batch's memory, of the layout's batch_bytes, until the next multiplication. */
void *prg_multiplier_memory(const prg_multiplier *self);

#endif
