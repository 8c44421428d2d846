/* histogram.c: how the scores are distributed. One scan finds the lowest and the highest, and a
 * second counts the scores in each bin. */
#include "job/team.h"
#include "output/select/scores.h"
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

static void join_ranges(void *context, void *state, const void *later)
{
    (void)context;
    prg_histogram *histogram = state;
    const prg_histogram *other = later;
    histogram->zeros += other->zeros;
    if (other->lowest > 0 && (other->lowest < histogram->lowest || histogram->lowest == 0))
        histogram->lowest = other->lowest;
    histogram->highest = fmax(histogram->highest, other->highest);
}

prg_status prg_ranks_histogram(prg_ranks *ranks, prg_histogram *histogram, prg_error *err)
{
    prg_job *job = ranks->graph->job;
    *histogram = (prg_histogram){0};
    PRG_TRY(prg_scan_scores(ranks, find_range, histogram, err));
    PRG_TRY(prg_team_fold(job, histogram, sizeof *histogram, join_ranges, NULL, err));
    if (histogram->zeros == ranks->graph->info.nodes)
        return PRG_OK;
    PRG_TRY(prg_scan_scores(ranks, count_scores, histogram, err));
    return prg_team_add(job, histogram->counts, PRG_HISTOGRAM_BINS, err);
}
