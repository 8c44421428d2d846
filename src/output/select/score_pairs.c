#include "output/select/score_pairs.h"

#include "output/select/scores.h"

typedef struct {
    prg_tape *entries;
    prg_node_weight next; /* the first of `entries` that has not been paired */
    prg_score_pairs_fn *visit;
    void *context;
} join;

static prg_status pair_up(void *context, uint32_t first_node, const double *scores, size_t count,
                          prg_error *err)
{
    join *self = context;
    double earlier_scores[PRG_SCAN_NODES];
    for (size_t i = 0; i < count; i++) {
        bool listed = self->next.node == first_node + i;
        earlier_scores[i] = listed ? self->next.weight : PRG_NOT_LISTED;
        if (listed)
            PRG_TRY(prg_next_weight(self->entries, &self->next, err));
    }
    self->visit(self->context, first_node, scores, earlier_scores, count);
    return PRG_OK;
}

prg_status prg_scan_score_pairs(const prg_ranks *ranks, const prg_node_weights *earlier,
                                prg_score_pairs_fn *visit, void *context, prg_error *err)
{
    join self = {.entries = earlier->entries, .visit = visit, .context = context};
    PRG_TRY(prg_seek_weight(earlier, ranks->first_node, &self.next, err));
    return prg_scan_scores(ranks, pair_up, &self, err);
}
