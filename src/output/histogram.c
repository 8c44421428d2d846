/* histogram.c: how the scores are distributed. One scan finds their range, and one counts them. */
#include "output/scores.h"
#include "store/graph.h"

#include <prgraph/output.h>

#include <math.h>

static prg_status find_range(void *context, uint32_t first_node, const double *scores, size_t count,
                             prg_error *err)
{
    (void)first_node;
    (void)err;
    prg_histogram *histogram = context;
    for (size_t i = 0; i < count; i++) {
        if (scores[i] == 0)
            histogram->zeros++;
        else if (scores[i] < histogram->lowest || histogram->lowest == 0)
            histogram->lowest = scores[i];
        if (scores[i] > histogram->highest)
            histogram->highest = scores[i];
    }
    return PRG_OK;
}

static prg_status count_scores(void *context, uint32_t first_node, const double *scores,
                               size_t count, prg_error *err)
{
    (void)first_node;
    (void)err;
    prg_histogram *histogram = context;
    double low = log2(histogram->lowest);
    double span = log2(histogram->highest) - low;
    double bins_per_bit = span > 0 ? PRG_HISTOGRAM_BINS / span : 0;
    for (size_t i = 0; i < count; i++) {
        if (scores[i] > 0) {
            size_t bin = (size_t)((log2(scores[i]) - low) * bins_per_bit);
            histogram->counts[prg_min(bin, PRG_HISTOGRAM_BINS - 1)]++;
        }
    }
    return PRG_OK;
}

prg_status prg_ranks_histogram(prg_ranks *ranks, prg_histogram *histogram, prg_error *err)
{
    uint64_t nodes = ranks->graph->info.nodes;
    *histogram = (prg_histogram){0};
    PRG_TRY(prg_scan_scores(ranks, 0, nodes, find_range, histogram, err));
    if (histogram->zeros == nodes)
        return PRG_OK;
    return prg_scan_scores(ranks, 0, nodes, count_scores, histogram, err);
}
