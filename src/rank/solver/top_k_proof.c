#include "rank/solver/top_k_proof.h"

#include "job/job.h"
#include "rank/solver/bound.h"
#include "rank/solver/step.h"

#define NO_SCORE (-1.0)

/* Each worker keeps the best scores that it has seen in a heap, with the worst of them on top. */
typedef struct {
    const prg_vectors *vectors;
    double scale;
    size_t kept;
    double *heaps;
} search;

static void replace_top(double *heap, size_t size, double score)
{
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < size; at = child) {
        child += child + 1 < size && heap[child + 1] < heap[child];
        if (heap[child] >= score)
            break;
        heap[at] = heap[child];
    }
    heap[at] = score;
}

static prg_status search_range(void *context, unsigned worker, uint64_t range, prg_error *err)
{
    const search *self = context;
    double *heap = self->heaps + worker * self->kept;
    prg_slice slice;
    for (size_t within = 0; (slice = prg_slice_at(self->vectors, worker, range, within)).nodes > 0;
         within += slice.nodes) {
        PRG_TRY(prg_slice_read(&slice, PRG_ONLY(PRG_RESIDUAL) | PRG_ONLY(PRG_ESTIMATE), err));
        const double *estimate = slice.of[PRG_ESTIMATE];
        const double *residual = slice.of[PRG_RESIDUAL];
        for (size_t i = 0; i < slice.nodes; i++) {
            double score = prg_score(estimate[i], residual[i], self->scale);
            if (score > heap[0])
                replace_top(heap, self->kept, score);
        }
    }
    return PRG_OK;
}

static void join_heaps(void *context, void *heap, const void *other_heap)
{
    const search *self = context;
    const double *scores = other_heap;
    for (size_t i = 0; i < self->kept; i++)
        if (scores[i] > *(double *)heap)
            replace_top(heap, self->kept, scores[i]);
}

/* Leaves the best of all nodes in the first heap. */
static prg_status find_best(search *self, unsigned workers, prg_error *err)
{
    prg_job *job = self->vectors->graph->job;
    PRG_TRY(prg_parallel_for(job, workers, prg_range_count(self->vectors->partition->ranges),
                             search_range, self, err));
    for (unsigned w = 1; w < workers; w++)
        join_heaps(self, self->heaps, self->heaps + w * self->kept);
    return prg_team_fold(job, self->heaps, self->kept * sizeof(double), join_heaps, self, err);
}

static bool gaps_exceed(const search *self, double least_gap)
{
    double *heap = self->heaps;
    for (size_t size = self->kept; size > 1; size--) {
        double worst = heap[0];
        replace_top(heap, size - 1, heap[size - 1]);
        if (!(heap[0] - worst > least_gap))
            return false;
    }
    return true;
}

prg_status prg_prove_top_k(const prg_vectors *vectors, unsigned workers, uint64_t places,
                           double scale, double bound, bool *proven, prg_error *err)
{
    const prg_graph *graph = vectors->graph;
    search self = {vectors, scale, prg_min(places + 1, graph->info.nodes), NULL};
    self.heaps = prg_alloc(graph->job, workers * self.kept * sizeof(double), err);
    if (!self.heaps)
        return PRG_ERR_MEMORY;
    for (size_t i = 0; i < workers * self.kept; i++)
        self.heaps[i] = NO_SCORE;

    prg_status status = find_best(&self, workers, err);
    *proven = status == PRG_OK && gaps_exceed(&self, prg_least_proven_gap(bound, scale));
    prg_free(self.heaps);
    return status;
}
