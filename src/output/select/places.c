/* places.c: finding named nodes' places in the ranking, and which places the error bound proves. */
#include "job/team.h"
#include "lookup/near_names.h"
#include "output/select/place_counter.h"
#include "output/select/scores.h"
#include "rank/solver/bound.h"
#include "store/graph.h"

#include <prgraph/output.h>

/* How many of the best nodes the first scan of the scores selects. Few rankings are proven further
 * than this, so one scan is usually enough. */
#define FIRST_PROOF_PLACES 512

static prg_status find_node(const prg_graph *graph, prg_name_reader *reader, const char *text,
                            uint32_t *node, prg_error *err)
{
    prg_name name = {text, strlen(text)};
    *node = PRG_NO_NODE;
    if (name.length > 0 && name.length <= PRG_MAX_NAME_BYTES)
        PRG_TRY(prg_node_named(reader, name, node, err));
    if (*node != PRG_NO_NODE)
        return PRG_OK;
    prg_status status = prg_fail_unknown_name(graph, reader, name, err);
    if (status == PRG_ERR_INPUT)
        prg_error_prepend(err, "%s: ", graph->file.name);
    return status;
}

prg_status prg_graph_check_names(prg_graph *graph, const char *const *names, size_t count,
                                 prg_error *err)
{
    prg_name_reader *reader;
    PRG_TRY(prg_name_reader_open(graph, &graph->job->budget, &reader, err));
    prg_status status = PRG_OK;
    uint32_t node;
    for (size_t i = 0; i < count && status == PRG_OK; i++)
        status = find_node(graph, reader, names[i], &node, err);
    prg_name_reader_close(reader);
    return status;
}

typedef struct {
    prg_name_reader *reader;
    size_t count;
    prg_rank_key *asked; /* the keys of the named nodes, in the caller's order */
    prg_place_counter places;
} search;

static void add_keys(void *context, void *asked, const void *later)
{
    for (size_t i = 0; i < ((const search *)context)->count; i++)
        ((prg_rank_key *)asked)[i] += ((const prg_rank_key *)later)[i];
}

static prg_status find_places(search *self, const prg_ranks *ranks, const char *const *names,
                              prg_ranked_node *found, prg_error *err)
{
    const prg_graph *graph = ranks->graph;
    size_t count = self->count;
    PRG_TRY_ALLOC(self->asked, &graph->job->budget, count * sizeof *self->asked, err);
    PRG_TRY(prg_place_counter_open(&self->places, &graph->job->budget, count, err));
    PRG_TRY(prg_name_reader_open(graph, &graph->job->budget, &self->reader, err));
    for (size_t i = 0; i < count; i++) {
        uint32_t node;
        PRG_TRY(find_node(graph, self->reader, names[i], &node, err));
        PRG_TRY(prg_read_rank_key(ranks, node, &self->asked[i], err));
    }
    /* Give every member all the keys, by adding them up: a node's owner has its key, and the other
     * members have 0. */
    PRG_TRY(
        prg_team_fold(graph->job, self->asked, count * sizeof *self->asked, add_keys, self, err));

    for (size_t i = 0; i < count; i++)
        prg_place_counter_ask(&self->places, self->asked[i]);
    prg_place_counter_begin(&self->places);
    PRG_TRY(prg_place_counter_add_ranks(&self->places, ranks, err));
    prg_place_counter_finish(&self->places);
    for (size_t i = 0; i < count; i++)
        found[i] = (prg_ranked_node){{names[i], strlen(names[i])},
                                     prg_key_score(self->asked[i]),
                                     prg_count_ahead(&self->places, self->asked[i]) + 1};
    return PRG_OK;
}

prg_status prg_ranks_find(prg_ranks *ranks, const char *const *names, size_t count,
                          prg_ranked_node *found, prg_error *err)
{
    search self = {.count = count};
    prg_status status = count > 0 ? find_places(&self, ranks, names, found, err) : PRG_OK;
    prg_name_reader_close(self.reader);
    prg_free(self.asked);
    prg_place_counter_close(&self.places);
    return status;
}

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
