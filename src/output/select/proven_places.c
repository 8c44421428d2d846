/* proven_places.c: which places of the ranking the error bound proves. */
#include "job/team.h"
#include "output/select/scores.h"
#include "rank/solver/bound.h"
#include "store/graph.h"

#include <prgraph/output.h>

/* How many of the best nodes the first scan of the scores selects. Few rankings are proven further
 * than this, so one scan is usually enough. */
#define FIRST_PROOF_PLACES 512

/* A callback for places 1, 2, ... in turn. `ahead` says whether the node at `place` is proven to
 * rank above the next. Returns false to stop. */
typedef bool gap_fn(void *context, uint64_t place, bool ahead);

/* Calls `visit` for each of the best `places` places; the last always counts as ahead. `best` is
 * scratch space for PRG_MAX_SELECTED keys. The error bound is on the sum of all nodes' errors, so
 * two scores are in true order if their gap exceeds it; twice the bound is not needed. */
static prg_status walk_gaps(const prg_ranks *ranks, uint64_t places, prg_rank_key *best,
                            gap_fn *visit, void *context, prg_error *err)
{
    double least_gap = prg_least_proven_gap(ranks->summary.error_bound, ranks->scale);
    prg_rank_key previous = 0;
    bool going = true;
    for (uint64_t seen = 0; going && seen < places;) {
        size_t count = prg_min(places - seen, seen == 0 ? FIRST_PROOF_PLACES : PRG_MAX_SELECTED);
        prg_top_k top = {best, count, sizeof *best};
        PRG_TRY(prg_select_best(ranks, previous, top, err));
        PRG_TRY(prg_top_k_join_team(ranks->graph->job, top, err));
        prg_top_k_sort(top);
        for (size_t i = 0; going && i < count; previous = best[i++], seen++) {
            double gap = prg_key_score(previous) - prg_key_score(best[i]);
            going = seen == 0 || visit(context, seen, gap > least_gap);
        }
        PRG_TRY(prg_team_broadcast(ranks->graph->job, &going, sizeof going, err));
    }
    if (going)
        (void)visit(context, places, true);
    return PRG_OK;
}

static prg_status each_gap(const prg_ranks *ranks, uint64_t places, gap_fn *visit, void *context,
                           prg_error *err)
{
    prg_rank_key *best;
    PRG_TRY_ALLOC(best, &ranks->graph->job->budget, PRG_MAX_SELECTED * sizeof *best, err);
    prg_status status = walk_gaps(ranks, places, best, visit, context, err);
    prg_free(best);
    return status;
}

static bool count_proven(void *context, uint64_t place, bool ahead)
{
    *(uint64_t *)context = ahead ? place : place - 1;
    return ahead;
}

prg_status prg_ranks_count_proven(prg_ranks *ranks, uint64_t *places, prg_error *err)
{
    return each_gap(ranks, ranks->graph->info.nodes, count_proven, places, err);
}

typedef struct {
    prg_unresolved_fn *visit; /* NULL unless this member leads */
    void *user;
    uint64_t first_place;
} grouping;

static bool end_group(void *context, uint64_t place, bool ahead)
{
    grouping *self = context;
    if (!ahead)
        return true;
    uint64_t first_place = self->first_place;
    self->first_place = place + 1;
    return first_place == place || !self->visit || self->visit(self->user, first_place, place);
}

prg_status prg_ranks_each_unresolved(prg_ranks *ranks, uint64_t limit, prg_unresolved_fn *visit,
                                     void *user, prg_error *err)
{
    grouping self = {prg_leads(ranks->graph->job) ? visit : NULL, user, 1};
    return each_gap(ranks, prg_min(limit, ranks->graph->info.nodes - 1) + 1, end_group, &self, err);
}
