#include "output/scores.h"

#include "base/job.h"
#include "store/graph.h"

/* The worst of the standings is on top. */
typedef struct {
    prg_standing *items;
    size_t count;
} heap;

/* Puts a standing in the place of the one at `hole`, below which all is in order. */
static void sift_down(heap worst, size_t hole, prg_standing standing)
{
    for (size_t child; (child = 2 * hole + 1) < worst.count; hole = child) {
        child += child + 1 < worst.count && worst.items[child + 1] > worst.items[child];
        if (worst.items[child] <= standing)
            break;
        worst.items[hole] = worst.items[child];
    }
    worst.items[hole] = standing;
}

/* Not qsort, which takes memory behind the budget's back. */
void prg_sort_standings(prg_standing *standings, size_t count)
{
    heap worst = {standings, count};
    for (size_t i = count / 2; i-- > 0;)
        sift_down(worst, i, standings[i]);
    while (worst.count > 1) {
        prg_standing last = standings[--worst.count];
        standings[worst.count] = standings[0];
        sift_down(worst, 0, last);
    }
}

prg_status prg_read_standing(const prg_ranks *ranks, uint32_t node, prg_standing *standing,
                             prg_error *err)
{
    double score;
    PRG_TRY(prg_extent_read(&ranks->scores, node * sizeof score, &score, sizeof score, err));
    *standing = prg_standing_of(score, node);
    return PRG_OK;
}

prg_status prg_scan_scores(const prg_ranks *ranks, uint64_t first, uint64_t end,
                           prg_scores_fn *visit, void *context, prg_error *err)
{
    double buffer[PRG_SLICE_NODES];
    for (; first < end; first += PRG_SLICE_NODES) {
        size_t count = prg_min(end - first, PRG_SLICE_NODES);
        uint64_t offset = first * sizeof *buffer;
        double *scores = prg_extent_place(&ranks->scores, offset, buffer);
        PRG_TRY(prg_check_cancelled(ranks->graph->job, err));
        PRG_TRY(prg_extent_read(&ranks->scores, offset, scores, count * sizeof *scores, err));
        PRG_TRY(visit(context, (uint32_t)first, scores, count, err));
    }
    return PRG_OK;
}

typedef struct {
    heap kept;
    prg_standing after;
} selection;

static prg_status keep_best(void *context, uint32_t first_node, const double *scores, size_t count,
                            prg_error *err)
{
    (void)err;
    const selection *self = context;
    for (uint32_t i = 0; i < count; i++) {
        prg_standing standing = prg_standing_of(scores[i], first_node + i);
        if (standing < self->kept.items[0] && standing > self->after)
            sift_down(self->kept, 0, standing);
    }
    return PRG_OK;
}

prg_status prg_select_best(const prg_ranks *ranks, prg_standing after, prg_standing *best,
                           size_t count, prg_error *err)
{
    for (size_t i = 0; i < count; i++)
        best[i] = PRG_WORST_STANDING;
    selection self = {{best, count}, after};
    PRG_TRY(prg_scan_scores(ranks, 0, ranks->graph->info.nodes, keep_best, &self, err));
    prg_sort_standings(best, count);
    return PRG_OK;
}
