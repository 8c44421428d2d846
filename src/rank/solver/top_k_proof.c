#include "rank/solver/top_k_proof.h"

#include "rank/solver/bound.h"
#include "rank/solver/step.h"
#include "sort/top_k.h"

typedef struct {
    const prg_vectors *vectors;
    double scale;
    size_t kept;
    uint64_t *keys; /* a heap of the best `kept` scores for each worker */
} search;

static prg_top_k best_of(const search *self, unsigned worker)
{
    return (prg_top_k){self->keys + worker * self->kept, self->kept, sizeof *self->keys};
}

static prg_status search_range(void *context, unsigned worker, uint64_t range, prg_error *err)
{
    const search *self = context;
    prg_top_k best = best_of(self, worker);
    prg_slice slice;
    for (size_t within = 0; (slice = prg_slice_at(self->vectors, worker, range, within)).nodes > 0;
         within += slice.nodes) {
        PRG_TRY(prg_slice_read(&slice, PRG_ONLY(PRG_SCORES), err));
        const double *scores = slice.of[PRG_SCORES];
        for (size_t i = 0; i < slice.nodes; i++) {
            /* Only the gaps between scores matter here, so the heap keeps no node numbers. */
            prg_rank_key key = prg_rank_key_of(prg_score(scores[i], self->scale), 0);
            if (key < prg_top_k_worst(best))
                prg_top_k_offer(best, &(uint64_t){(uint64_t)(key >> 64)});
        }
    }
    return PRG_OK;
}

static prg_status check_gaps(search *self, double least_gap, bool *proven, prg_error *err)
{
    const prg_layout *layout = self->vectors->layout;
    prg_job *job = layout->graph->job;
    for (unsigned w = 0; w < layout->workers; w++)
        prg_top_k_clear(best_of(self, w));
    PRG_TRY(prg_parallel_for(&job->pool, layout->workers,
                             prg_range_count(layout->partition->ranges), search_range, self, err));
    prg_top_k best = best_of(self, 0);
    for (unsigned w = 1; w < layout->workers; w++)
        prg_top_k_join(best, best_of(self, w).items);
    PRG_TRY(prg_top_k_join_team(job, best, err));
    prg_top_k_sort(best);

    *proven = true;
    for (size_t i = 1; i < self->kept; i++)
        *proven &=
            prg_key_score(prg_top_k_key(best, i - 1)) - prg_key_score(prg_top_k_key(best, i)) >
            least_gap;
    return PRG_OK;
}

prg_status prg_prove_top_k(const prg_vectors *vectors, uint64_t places, double scale, double bound,
                           bool *proven, prg_error *err)
{
    const prg_layout *layout = vectors->layout;
    search self = {vectors, scale, prg_min(places + 1, layout->graph->info.nodes), NULL};
    PRG_TRY_ALLOC(self.keys, layout->budget, layout->workers * self.kept * sizeof *self.keys, err);
    prg_status status = check_gaps(&self, prg_least_proven_gap(bound, scale), proven, err);
    prg_free(self.keys);
    return status;
}
