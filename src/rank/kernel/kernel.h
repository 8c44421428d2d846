/* kernel.h: multiplying one block by its column's shares, to give a sum for each of its rows.
 *
 * The sums are integers that wrap around. Such addition is exact and has no order, so a kernel
 * keeps one running total over all edges and notes it wherever a row ends; a row's sum is the
 * difference of two totals. Every kernel gives the same bits, whatever its vector width. */
#ifndef PRG_RANK_KERNEL_KERNEL_H
#define PRG_RANK_KERNEL_KERNEL_H

#include "store/block.h"

typedef enum {
    PRG_NARROW,  /* shares and sums are int32_t */
    PRG_WIDE,    /* shares and sums are int64_t */
    PRG_WEIGHTED /* shares are doubles; each share times a weight is rounded to an int64_t */
} prg_arithmetic;

static inline size_t prg_sum_bytes(prg_arithmetic arithmetic)
{
    return arithmetic == PRG_NARROW ? sizeof(int32_t) : sizeof(int64_t);
}

/* For loops that are compiled once for each width. */
PRG_SPECIALISED uint64_t prg_sum_at(const uint8_t *sums, size_t row, size_t sum_bytes)
{
    return sum_bytes == sizeof(uint32_t) ? prg_load32(sums + row * sum_bytes)
                                         : prg_load64(sums + row * sum_bytes);
}

/* Adding these rounds a double to a multiple of 2^32, or to an integer, which then stands in the
 * low bits. That converts to 64 bits with instructions that every vector unit has. */
#define PRG_ROUND_HIGH 0x1.8p84
#define PRG_ROUND_LOW 0x1.8p52
/* A fine multiplication sums what the ordinary one rounds off, magnified by this. */
#define PRG_FINE_SCALE 0x1p30

/* Some edges of a block. For the vector kernels, a multiple of PRG_KERNEL_STEP. */
typedef struct {
    size_t edges;
    const uint8_t *sources;
    const uint8_t *ends;
    const double *weights;
    const void *shares;
    bool fine;
} prg_edge_slice;

#define PRG_KERNEL_STEP 16

/* Carries *total on over the slice, and returns how many totals it noted. It may scribble on
 * PRG_KERNEL_STEP more. */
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

/* For plain loops that are compiled twice: flattened into a function for AVX2, and as they are. */
#ifdef __x86_64__
#define PRG_FOR_AVX2 __attribute__((target("avx2"), flatten))
#define prg_avx2_runs_here() prg_kernel_avx2.runs_here()
#else
#define PRG_FOR_AVX2
#define prg_avx2_runs_here() false
#endif

/* The best that this processor runs. */
const prg_kernel *prg_best_kernel(void);

/* Writes block->rows sums, which begin at a multiple of 16 bytes, and best at a cache line.
 * `shares` has an entry for the full width of the column. */
void prg_multiply_block(const prg_kernel *kernel, prg_arithmetic arithmetic, bool fine,
                        const prg_block *block, const void *shares, void *sums);

#endif
