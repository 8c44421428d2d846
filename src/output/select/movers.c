/* movers.c: the nodes whose scores changed most since an earlier ranking. Both sets of scores are
 * in node order, so two merge joins are enough: one finds the total that the earlier scores are
 * scaled to, and one picks the nodes. */
#include "base/sum.h"
#include "job/team.h"
#include "lookup/node_weights.h"
#include "output/select/scores.h"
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
    prg_node_weight next;      /* the next unread entry of `earlier` */
    /* The current scores of the nodes that are in both rankings, added up. The earlier scores are
     * scaled to this total before they are compared. */
    prg_sum shared_total;
    prg_top_k risers; /* a heap of the candidates whose scores rose most */
    prg_top_k fallers;
    prg_name_reader *names;
} comparison;

static prg_status walk(comparison *self, const prg_ranks *ranks, prg_scores_fn *visit,
                       prg_error *err)
{
    PRG_TRY(prg_seek_weight(self->earlier, ranks->first_node, &self->next, err));
    return prg_scan_scores(ranks, visit, self, err);
}

static prg_status add_shared(void *context, uint32_t first_node, const double *scores, size_t count,
                             prg_error *err)
{
    comparison *self = context;
    while (self->next.node < first_node + count) {
        prg_sum_add(&self->shared_total, scores[self->next.node - first_node]);
        PRG_TRY(prg_next_weight(self->earlier->entries, &self->next, err));
    }
    return PRG_OK;
}

static prg_status choose(void *context, uint32_t first_node, const double *scores, size_t count,
                         prg_error *err)
{
    comparison *self = context;
    double total = prg_sum_total(self->shared_total);
    for (uint32_t i = 0; i < count; i++) {
        prg_mover mover = {.score = scores[i], .is_new = self->next.node != first_node + i};
        if (!mover.is_new) {
            mover.earlier_score = self->next.weight / self->earlier->total * total;
            PRG_TRY(prg_next_weight(self->earlier->entries, &self->next, err));
        }
        double change = mover.score - mover.earlier_score;
        candidate entrant = {prg_rank_key_of(fabs(change), first_node + i), mover};
        if (change != 0)
            prg_top_k_offer(change > 0 ? self->risers : self->fallers, &entrant);
    }
    return PRG_OK;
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
    PRG_TRY(walk(self, ranks, add_shared, err));
    PRG_TRY(prg_team_fold(job, &self->shared_total, sizeof(prg_sum), join_totals, NULL, err));
    PRG_TRY(walk(self, ranks, choose, err));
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
