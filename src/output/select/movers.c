/* movers.c: the nodes that gained or lost the most score since an earlier ranking, whatever the
 * cause. One scan finds the total that the earlier scores are scaled to, and one picks the
 * nodes. */
#include "base/sum.h"
#include "job/team.h"
#include "output/select/score_pairs.h"
#include "sort/top_k.h"
#include "store/graph.h"
#include "store/names/names.h"

#include <prgraph/output.h>

#include <math.h>

typedef struct {
    prg_rank_key key; /* made from the size of the change, in place of a score */
    prg_mover mover;  /* without its name */
} candidate;

typedef struct {
    prg_node_weights *earlier; /* the scores of the earlier ranking */
    /* The current scores of the nodes that are in both rankings, added up. The earlier scores are
     * scaled to this total before they are compared. */
    prg_sum shared_total;
    prg_top_k risers; /* a heap of the candidates whose scores rose most */
    prg_top_k fallers;
    prg_name_reader *names;
} comparison;

static void add_shared(void *context, uint32_t first_node, const double *scores,
                       const double *earlier_scores, size_t count)
{
    (void)first_node;
    comparison *self = context;
    for (size_t i = 0; i < count; i++)
        if (earlier_scores[i] != PRG_NOT_LISTED)
            prg_sum_add(&self->shared_total, scores[i]);
}

static void choose(void *context, uint32_t first_node, const double *scores,
                   const double *earlier_scores, size_t count)
{
    comparison *self = context;
    double total = prg_sum_total(self->shared_total);
    for (uint32_t i = 0; i < count; i++) {
        prg_mover mover = {.score = scores[i], .is_new = earlier_scores[i] == PRG_NOT_LISTED};
        if (!mover.is_new)
            mover.earlier_score = earlier_scores[i] / self->earlier->total * total;
        double change = mover.score - mover.earlier_score;
        candidate entrant = {prg_rank_key_of(fabs(change), first_node + i), mover};
        if (change != 0)
            prg_top_k_offer(change > 0 ? self->risers : self->fallers, &entrant);
    }
}

static void join_totals(void *context, void *total, const void *later)
{
    (void)context;
    prg_sum_merge(total, *(const prg_sum *)later);
}

static prg_status visit_list(const comparison *self, prg_top_k list, prg_mover_fn *visit,
                             void *user, prg_error *err)
{
    prg_top_k_sort(list);
    for (candidate *c = list.items, *end = c + list.count; c < end && c->key != PRG_WORST_KEY;
         c++) {
        PRG_TRY(prg_name_of(self->names, prg_key_node(c->key), &c->mover.name, err));
        visit(user, &c->mover);
    }
    return PRG_OK;
}

static prg_status compare(comparison *self, const prg_ranks *ranks, prg_mover_fn *visit, void *user,
                          prg_error *err)
{
    prg_job *job = ranks->graph->job;
    size_t list_bytes = self->risers.count * sizeof(candidate);
    PRG_TRY_ALLOC(self->risers.items, &job->budget, list_bytes, err);
    PRG_TRY_ALLOC(self->fallers.items, &job->budget, list_bytes, err);
    prg_top_k_clear(self->risers);
    prg_top_k_clear(self->fallers);
    PRG_TRY(prg_name_reader_open(ranks->graph, &job->budget, &self->names, err));
    PRG_TRY(prg_scan_score_pairs(ranks, self->earlier, add_shared, self, err));
    PRG_TRY(prg_team_fold(job, &self->shared_total, sizeof(prg_sum), join_totals, NULL, err));
    PRG_TRY(prg_scan_score_pairs(ranks, self->earlier, choose, self, err));
    PRG_TRY(prg_top_k_join_team(job, self->risers, err));
    PRG_TRY(prg_top_k_join_team(job, self->fallers, err));
    if (!prg_leads(job))
        return PRG_OK;
    PRG_TRY(visit_list(self, self->risers, visit, user, err));
    return visit_list(self, self->fallers, visit, user, err);
}

prg_status prg_ranks_each_mover(prg_ranks *ranks, prg_node_weights *earlier, size_t limit,
                                prg_mover_fn *visit, void *user, prg_error *err)
{
    if (earlier->graph != ranks->graph)
        return prg_fail(err, PRG_ERR_USAGE, "the earlier scores were loaded for another graph");
    if (limit == 0 || limit > PRG_MAX_MOVERS)
        return prg_fail(err, PRG_ERR_USAGE, "ask for 1 to %d movers", PRG_MAX_MOVERS);
    prg_top_k list = {NULL, limit, sizeof(candidate)};
    comparison self = {.earlier = earlier, .risers = list, .fallers = list};
    prg_status status = compare(&self, ranks, visit, user, err);
    prg_name_reader_close(self.names);
    prg_free(self.risers.items);
    prg_free(self.fallers.items);
    return status;
}
