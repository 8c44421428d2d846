#include "rank/kernel/kernel.h"

#include "rank/kernel/sums.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Edges given to a kernel at once: few enough that the running totals that it writes stay in the
 * first-level cache. */
#define SLICE_EDGES 1024
#define MOST_TOTALS (PRG_LINE_BYTES / sizeof(uint32_t) + SLICE_EDGES + PRG_KERNEL_STEP)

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

/* Returns the block's next edges from `first` on, a multiple of PRG_KERNEL_STEP of them. If fewer
 * than that are left, it returns them all and sets *kernel to the portable kernel, which accepts
 * any number. */
static prg_edge_slice slice_at(const prg_block *block, size_t first, const prg_kernel **kernel)
{
    size_t edges = prg_min(block->edges - first, SLICE_EDGES);
    if (edges >= PRG_KERNEL_STEP)
        edges -= edges % PRG_KERNEL_STEP;
    else
        *kernel = &prg_kernel_portable;
    return (prg_edge_slice){.edges = edges,
                            .sources = block->sources + first * sizeof(uint16_t),
                            .ends = block->ends + first / 8,
                            .weights = block->weights ? block->weights + first : NULL,
                            .whole_weights =
                                block->whole_weights ? block->whole_weights + first : NULL};
}

/* Turns running totals into row sums: sums[i] = totals[i + 1] - totals[i], for `bytes` bytes of
 * sums. */
PRG_SPECIALISED void store_sums(uint8_t *sums, const uint8_t *totals, size_t bytes,
                                size_t sum_bytes)
{
    for (size_t i = 0; i < bytes / sum_bytes; i++) {
        uint64_t sum = prg_sum_at(totals, i + 1, sum_bytes) - prg_sum_at(totals, i, sum_bytes);
        memcpy(sums + i * sum_bytes, &sum, sum_bytes);
    }
}

/* Like store_sums, for whole cache lines, with non-temporal stores, which need not fetch the lines
 * that they overwrite. Bypassing the cache loses nothing, since a batch's sums would be evicted
 * before they are read. */
#ifdef __SSE2__
PRG_SPECIALISED void stream_sums(uint8_t *sums, const uint8_t *totals, size_t bytes,
                                 size_t sum_bytes)
{
    for (size_t at = 0; at < bytes; at += sizeof(__m128i)) {
        __m128i before = _mm_loadu_si128((const __m128i *)(totals + at));
        __m128i after = _mm_loadu_si128((const __m128i *)(totals + at + sum_bytes));
        _mm_stream_si128((__m128i *)(sums + at), sum_bytes == sizeof(uint32_t)
                                                     ? _mm_sub_epi32(after, before)
                                                     : _mm_sub_epi64(after, before));
    }
}
#define finish_streaming _mm_sfence
#else
#define stream_sums store_sums
#define finish_streaming() ((void)0)
#endif

PRG_SPECIALISED void multiply(const prg_kernel *kernel, bool fine, const prg_block *block,
                              const void *contributions, uint8_t *sums, size_t sum_bytes)
{
    /* Running totals. Entry 0 is at the end of the last row already written to `sums`; the next
     * `held` entries are at the ends of the rows not yet written. */
    union {
        uint32_t sum32[MOST_TOTALS];
        uint64_t sum64[MOST_TOTALS];
    } totals;
    uint8_t *bytes = (uint8_t *)&totals;
    uint32_t total_32 = 0;
    uint64_t total_64 = 0;
    size_t held = 0;
    memset(bytes, 0, sum_bytes);
    for (size_t first = 0; first < block->edges;) {
        prg_edge_slice slice = slice_at(block, first, &kernel);
        slice.contributions = contributions;
        slice.fine = fine;
        held += sum_bytes == sizeof(uint32_t)
                    ? kernel->sum32(&slice, &total_32, totals.sum32 + 1 + held)
                    : (block->weights ? kernel->weighted : kernel->sum64)(&slice, &total_64,
                                                                          totals.sum64 + 1 + held);
        size_t ready_bytes = held * sum_bytes / PRG_LINE_BYTES * PRG_LINE_BYTES;
        stream_sums(sums, bytes, ready_bytes, sum_bytes);
        memmove(bytes, bytes + ready_bytes, PRG_LINE_BYTES);
        held -= ready_bytes / sum_bytes;
        sums += ready_bytes;
        first += slice.edges;
    }
    store_sums(sums, bytes, held * sum_bytes, sum_bytes);
    finish_streaming();
}

void prg_multiply_block(const prg_kernel *kernel, size_t sum_bytes, bool fine,
                        const prg_block *block, const void *contributions, void *sums)
{
    if (sum_bytes == sizeof(uint32_t))
        multiply(kernel, false, block, contributions, sums, sizeof(uint32_t));
    else
        multiply(kernel, fine, block, contributions, sums, sizeof(uint64_t));
}
