#include "rank/kernel.h"

/* So that the totals stay in the first-level cache until their differences are taken. */
#define STRETCH_EDGES 1024

static const prg_kernel *const kernels[] = {
#ifdef __x86_64__
    &prg_kernel_avx512,
    &prg_kernel_avx2,
#endif
    &prg_kernel_portable,
};

const prg_kernel *prg_best_kernel(void)
{
    size_t k = 0;
    while (k + 1 < PRG_COUNT_OF(kernels) && !kernels[k]->runs_here())
        k++;
    return kernels[k];
}

/* Takes the next edges of the block: whole steps if there are any, else the last few, which
 * *kernel is then made fit for. */
static prg_stretch stretch_at(const prg_block *block, size_t first, const prg_kernel **kernel)
{
    size_t edges = prg_min(block->edges - first, STRETCH_EDGES);
    if (edges >= PRG_KERNEL_STEP)
        edges -= edges % PRG_KERNEL_STEP;
    else
        *kernel = &prg_kernel_portable;
    return (prg_stretch){.edges = edges,
                         .sources = block->sources + first * sizeof(uint16_t),
                         .ends = block->ends + first / 8,
                         .weights = block->weights ? block->weights + first : NULL};
}

static void multiply_narrow(const prg_kernel *kernel, const prg_block *block, const void *shares,
                            uint32_t *sums)
{
    uint32_t totals[1 + STRETCH_EDGES + PRG_KERNEL_STEP];
    uint32_t total = totals[0] = 0;
    for (size_t first = 0; first < block->edges;) {
        prg_stretch stretch = stretch_at(block, first, &kernel);
        stretch.shares = shares;
        size_t rows = kernel->narrow(&stretch, &total, totals + 1);
        for (size_t i = 0; i < rows; i++)
            sums[i] = totals[i + 1] - totals[i];
        totals[0] = totals[rows];
        sums += rows;
        first += stretch.edges;
    }
}

static void multiply_wide(const prg_kernel *kernel, bool fine, const prg_block *block,
                          const void *shares, uint64_t *sums)
{
    uint64_t totals[1 + STRETCH_EDGES + PRG_KERNEL_STEP];
    uint64_t total = totals[0] = 0;
    for (size_t first = 0; first < block->edges;) {
        prg_stretch stretch = stretch_at(block, first, &kernel);
        stretch.shares = shares;
        stretch.fine = fine;
        size_t rows =
            (block->weights ? kernel->weighted : kernel->wide)(&stretch, &total, totals + 1);
        for (size_t i = 0; i < rows; i++)
            sums[i] = totals[i + 1] - totals[i];
        totals[0] = totals[rows];
        sums += rows;
        first += stretch.edges;
    }
}

void prg_multiply_block(const prg_kernel *kernel, prg_arithmetic arithmetic, bool fine,
                        const prg_block *block, const void *shares, void *sums)
{
    if (arithmetic == PRG_NARROW)
        multiply_narrow(kernel, block, shares, sums);
    else
        multiply_wide(kernel, fine, block, shares, sums);
}
