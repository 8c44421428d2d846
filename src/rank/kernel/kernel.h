/* kernel.h: multiplying one block by its column's contributions, to give a sum for each of its
 * rows.
 *
 * This is a segmented sum over integers that wrap around. Such addition is exact in any order, so a
 * kernel keeps one running sum (the "total") over all edges and records it wherever a row ends; a
 * row's sum is the difference of two totals. Every kernel gives the same bits. */
#ifndef PRG_RANK_KERNEL_KERNEL_H
#define PRG_RANK_KERNEL_KERNEL_H

#include "store/block.h"

/* Magic numbers that convert a double to an int64_t, for which AVX2 has no instruction. Adding
 * PRG_ROUND_HIGH rounds the double to a multiple of 2^32, and adding PRG_ROUND_LOW rounds the
 * remainder to an integer. The low bits of the two sums are the result's high and low parts. */
#define PRG_ROUND_HIGH 0x1.8p84
#define PRG_ROUND_LOW 0x1.8p52
/* With real weights, each product of a contribution and a weight is rounded to an integer. A "fine"
 * pass sums only the errors of that rounding, multiplied by this factor. */
#define PRG_FINE_SCALE 0x1p30

/* Consecutive edges of a block. For the SIMD kernels, their number must be a multiple of
 * PRG_KERNEL_STEP. */
typedef struct {
    size_t edges;
    const uint8_t *sources;
    const uint8_t *ends;
    const double *weights;
    const uint16_t *whole_weights; /* may be NULL */
    const void *contributions;
    bool fine;
} prg_edge_slice;

#define PRG_KERNEL_STEP 16

/* Adds each edge's contribution, times its weight if it has one, to *total. At the last edge of
 * each row it appends the value of *total to `totals`. Returns how many it appended. It may also
 * overwrite the next PRG_KERNEL_STEP entries of `totals`. */
typedef size_t prg_sum32_fn(const prg_edge_slice *slice, uint32_t *total, uint32_t *totals);
typedef size_t prg_sum64_fn(const prg_edge_slice *slice, uint64_t *total, uint64_t *totals);

typedef struct prg_kernel {
    const char *name;
    bool (*runs_here)(void);
    prg_sum32_fn *sum32;
    prg_sum64_fn *sum64;
    prg_sum64_fn *weighted; /* for real weights; the others also take whole ones */
} prg_kernel;

extern const prg_kernel prg_kernel_portable;
extern const prg_kernel prg_kernel_avx2;
extern const prg_kernel prg_kernel_avx512;

/* The fastest kernel that this processor can run. */
const prg_kernel *prg_best_kernel(void);

/* Writes a sum for each of the block's rows to `sums`, which must be aligned to 16 bytes, and for
 * speed to a cache line. `contributions` must have room for a full column. For `fine`, see
 * PRG_FINE_SCALE. */
void prg_multiply_block(const prg_kernel *kernel, size_t sum_bytes, bool fine,
                        const prg_block *block, const void *contributions, void *sums);

#endif
