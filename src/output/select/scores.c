#include "output/select/scores.h"

#include "store/graph.h"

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
        PRG_TRY(prg_check_cancelled(&ranks->graph->job->interrupts, err));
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
    prg_top_k kept;
    prg_rank_key after;
} selection;

static prg_status keep_best(void *context, uint32_t first_node, const double *scores, size_t count,
                            prg_error *err)
{
    (void)err;
    const selection *self = context;
    for (uint32_t i = 0; i < count; i++) {
        prg_rank_key key = prg_rank_key_of(scores[i], first_node + i);
        if (key < prg_top_k_worst(self->kept) && key > self->after)
            prg_top_k_offer(self->kept, &key);
    }
    return PRG_OK;
}

prg_status prg_select_best(const prg_ranks *ranks, prg_rank_key after, prg_top_k best,
                           prg_error *err)
{
    prg_top_k_clear(best);
    return prg_scan_scores(ranks, keep_best, &(selection){best, after}, err);
}
