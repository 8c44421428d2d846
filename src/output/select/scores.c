#include "output/select/scores.h"

#include "job/job.h"
#include "store/graph.h"

/* The worst of the keys is on top. */
typedef struct {
    prg_rank_key *items;
    size_t count;
} heap;

/* Puts a key in the place of the one at `hole`, below which all is in order. */
static void sift_down(heap worst, size_t hole, prg_rank_key key)
{
    for (size_t child; (child = 2 * hole + 1) < worst.count; hole = child) {
        child += child + 1 < worst.count && worst.items[child + 1] > worst.items[child];
        if (worst.items[child] <= key)
            break;
        worst.items[hole] = worst.items[child];
    }
    worst.items[hole] = key;
}

/* Not qsort, which takes memory behind the budget's back. */
void prg_sort_rank_keys(prg_rank_key *keys, size_t count)
{
    heap worst = {keys, count};
    for (size_t i = count / 2; i-- > 0;)
        sift_down(worst, i, keys[i]);
    while (worst.count > 1) {
        prg_rank_key last = keys[--worst.count];
        keys[worst.count] = keys[0];
        sift_down(worst, 0, last);
    }
}

prg_status prg_read_rank_key(const prg_ranks *ranks, uint32_t node, prg_rank_key *key,
                             prg_error *err)
{
    *key = 0;
    if (node < ranks->first_node || node >= prg_end_node(ranks))
        return PRG_OK;
    double score;
    uint64_t offset = (node - ranks->first_node) * sizeof score;
    PRG_TRY(prg_extent_read(&ranks->scores, offset, &score, sizeof score, err));
    *key = prg_rank_key_of(score, node);
    return PRG_OK;
}

prg_status prg_scan_some_scores(const prg_ranks *ranks, uint64_t first, uint64_t end,
                                prg_scores_fn *visit, void *context, prg_error *err)
{
    double buffer[PRG_SCAN_NODES];
    for (; first < end; first += PRG_SCAN_NODES) {
        size_t count = prg_min(end - first, PRG_SCAN_NODES);
        uint64_t offset = (first - ranks->first_node) * sizeof *buffer;
        double *scores = prg_extent_place(&ranks->scores, offset, buffer);
        PRG_TRY(prg_check_cancelled(ranks->graph->job, err));
        PRG_TRY(prg_extent_read(&ranks->scores, offset, scores, count * sizeof *scores, err));
        PRG_TRY(visit(context, (uint32_t)first, scores, count, err));
    }
    return PRG_OK;
}

prg_status prg_scan_scores(const prg_ranks *ranks, prg_scores_fn *visit, void *context,
                           prg_error *err)
{
    return prg_scan_some_scores(ranks, ranks->first_node, prg_end_node(ranks), visit, context, err);
}

typedef struct {
    heap kept;
    prg_rank_key after;
} selection;

static prg_status keep_best(void *context, uint32_t first_node, const double *scores, size_t count,
                            prg_error *err)
{
    (void)err;
    const selection *self = context;
    for (uint32_t i = 0; i < count; i++) {
        prg_rank_key key = prg_rank_key_of(scores[i], first_node + i);
        if (key < self->kept.items[0] && key > self->after)
            sift_down(self->kept, 0, key);
    }
    return PRG_OK;
}

prg_status prg_select_own_best(const prg_ranks *ranks, prg_rank_key after, prg_rank_key *best,
                               size_t count, prg_error *err)
{
    for (size_t i = 0; i < count; i++)
        best[i] = PRG_WORST_KEY;
    selection self = {{best, count}, after};
    PRG_TRY(prg_scan_scores(ranks, keep_best, &self, err));
    prg_sort_rank_keys(best, count);
    return PRG_OK;
}

/* Both lists are in order. Finds how many of each stay, and merges those from the back. */
static void keep_better(void *context, void *state, const void *later)
{
    size_t count = *(const size_t *)context;
    prg_rank_key *best = state;
    const prg_rank_key *others = later;
    size_t ours = 0;
    size_t theirs = 0;
    while (ours + theirs < count)
        ++*(best[ours] <= others[theirs] ? &ours : &theirs);
    for (size_t at = count; theirs > 0;)
        best[--at] =
            ours > 0 && best[ours - 1] > others[theirs - 1] ? best[--ours] : others[--theirs];
}

prg_status prg_select_best(const prg_ranks *ranks, prg_rank_key after, prg_rank_key *best,
                           size_t count, prg_error *err)
{
    PRG_TRY(prg_select_own_best(ranks, after, best, count, err));
    return prg_team_fold(ranks->graph->job, best, count * sizeof *best, keep_better, &count, err);
}
