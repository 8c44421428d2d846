/* The kernel in plain C. It stores the running total after every edge, but advances the output
 * index only if the edge ends a row. A branch on that would often be mispredicted. */
#include "rank/kernel/kernel.h"

PRG_SPECIALISED size_t add_32(prg_edge_slice in, prg_weight_form weights, uint32_t *total,
                              uint32_t *totals)
{
    const uint32_t *contributions = in.contributions;
    uint32_t running = *total;
    size_t rows = 0;
    for (size_t e = 0; e < in.edges; e++) {
        uint32_t term = contributions[prg_source_at(in.sources, e)];
        if (weights == PRG_WHOLE_WEIGHTS)
            term *= in.whole_weights[e];
        totals[rows] = running += term;
        rows += prg_ends_row(in.ends, e);
    }
    *total = running;
    return rows;
}

static size_t sum32(const prg_edge_slice *slice, uint32_t *total, uint32_t *totals)
{
    return slice->whole_weights ? add_32(*slice, PRG_WHOLE_WEIGHTS, total, totals)
                                : add_32(*slice, PRG_NO_WEIGHTS, total, totals);
}

static uint64_t rounded(double product, bool fine)
{
    double high = product + PRG_ROUND_HIGH;
    double rest = product - (high - PRG_ROUND_HIGH);
    double low = rest + PRG_ROUND_LOW;
    if (fine) {
        high = 0;
        low = (rest - (low - PRG_ROUND_LOW)) * PRG_FINE_SCALE + PRG_ROUND_LOW;
    }
    return (prg_bits_of(high) << 32) + prg_bits_of(low) - prg_bits_of(PRG_ROUND_LOW);
}

PRG_SPECIALISED size_t add_64(prg_edge_slice in, prg_weight_form weights, uint64_t *total,
                              uint64_t *totals)
{
    uint64_t running = *total;
    size_t rows = 0;
    for (size_t e = 0; e < in.edges; e++) {
        uint64_t term =
            prg_load64((const uint64_t *)in.contributions + prg_source_at(in.sources, e));
        if (weights == PRG_REAL_WEIGHTS)
            term = rounded(prg_double_of(term) * in.weights[e], in.fine);
        if (weights == PRG_WHOLE_WEIGHTS)
            term *= in.whole_weights[e];
        totals[rows] = running += term;
        rows += prg_ends_row(in.ends, e);
    }
    *total = running;
    return rows;
}

static size_t sum64(const prg_edge_slice *slice, uint64_t *total, uint64_t *totals)
{
    return slice->whole_weights ? add_64(*slice, PRG_WHOLE_WEIGHTS, total, totals)
                                : add_64(*slice, PRG_NO_WEIGHTS, total, totals);
}

static size_t weighted(const prg_edge_slice *slice, uint64_t *total, uint64_t *totals)
{
    return add_64(*slice, PRG_REAL_WEIGHTS, total, totals);
}

static bool runs_anywhere(void)
{
    return true;
}

const prg_kernel prg_kernel_portable = {"portable", runs_anywhere, sum32, sum64, weighted};
