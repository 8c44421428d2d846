/* kernel.h: multiplying one block by its column's contributions, to give a sum for each of its
 * rows.
 *
 * This is a segmented sum over integers that wrap around. Such addition is exact and has no order,
 * so a kernel keeps one prefix sum (the "total") over all edges and notes it wherever a row ends; a
 * row's sum is the difference of two totals. Every kernel gives the same bits. */
#ifndef PRG_RANK_KERNEL_KERNEL_H
#define PRG_RANK_KERNEL_KERNEL_H

#include "store/block.h"

/* Magic numbers that convert a double to an int64_t, for which AVX2 has no instruction. Adding the
 * first rounds it to a multiple of 2^32, and adding the second rounds the rest to an integer. Each
 * half can then be read from the low bits of the sum. */
#define PRG_ROUND_HIGH 0x1.8p84
#define PRG_ROUND_LOW 0x1.8p52
/* With weights, a "fine" pass sums only the rounding errors of the products, magnified by this. */
#define PRG_FINE_SCALE 0x1p30

/* Some edges of a block. For the vector kernels, a multiple of PRG_KERNEL_STEP. */
typedef struct {
    size_t edges;
    const uint8_t *sources;
    const uint8_t *ends;
    const double *weights;
    const void *contributions;
    bool fine;
} prg_edge_slice;

#define PRG_KERNEL_STEP 16

/* Adds the slice's edges to *total, and appends its value to `totals` at each end of a row. Returns
 * how many it appended. It may overwrite PRG_KERNEL_STEP entries beyond those. */
typedef size_t prg_sum32_fn(const prg_edge_slice *slice, uint32_t *total, uint32_t *totals);
typedef size_t prg_sum64_fn(const prg_edge_slice *slice, uint64_t *total, uint64_t *totals);

typedef struct prg_kernel {
    const char *name;
    bool (*runs_here)(void);
    prg_sum32_fn *sum32;
    prg_sum64_fn *sum64;
    prg_sum64_fn *weighted;
} prg_kernel;

extern const prg_kernel prg_kernel_portable;
extern const prg_kernel prg_kernel_avx2;
extern const prg_kernel prg_kernel_avx512;

/* Marks a wrapper that inlines a plain C loop, so that the compiler also makes an AVX2 copy of it.
 */
#ifdef __x86_64__
#define PRG_FOR_AVX2 __attribute__((target("avx2"), flatten))
#define prg_avx2_runs_here() prg_kernel_avx2.runs_here()
#else
#define PRG_FOR_AVX2
#define prg_avx2_runs_here() false
#endif

/* The fastest that this processor can run. */
const prg_kernel *prg_best_kernel(void);

/* Writes block->rows sums. `sums` must be aligned to 16 bytes, and is fastest on a cache line.
 * `contributions` has an entry for the full width of the column. */
void prg_multiply_block(const prg_kernel *kernel, size_t sum_bytes, bool fine,
                        const prg_block *block, const void *contributions, void *sums);

#endif
