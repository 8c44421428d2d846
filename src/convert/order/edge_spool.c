#include "convert/order/edge_spool.h"

prg_status prg_edge_spool_open(prg_edge_spool *spool, prg_job *job, prg_budget *budget,
                               prg_error *err)
{
    *spool = (prg_edge_spool){.job = job, .budget = budget};
    for (unsigned lane = 0; lane < job->threads; lane++)
        PRG_TRY(prg_tape_create(&job->spill, budget, &spool->tapes[lane], err));
    return PRG_OK;
}

void prg_edge_spool_close(prg_edge_spool *spool)
{
    for (unsigned lane = 0; lane < PRG_MAX_THREADS; lane++)
        prg_tape_destroy(spool->tapes[lane]);
    *spool = (prg_edge_spool){0};
}

prg_status prg_edge_spool_add(prg_edge_spool *spool, unsigned lane, const uint32_t *ends,
                              const double *weights, size_t count, bool symmetric, prg_error *err)
{
    for (size_t done = 0; done < count; done += PRG_SEGMENT_ENDS / 2) {
        size_t edges = prg_min(count - done, PRG_SEGMENT_ENDS / 2);
        prg_segment_head head = {.ends = (uint32_t)(2 * edges),
                                 .flags = prg_segment_flags(weights, symmetric)};
        PRG_TRY(prg_segment_write(spool->tapes[lane], head, ends + 2 * done,
                                  weights ? weights + done : NULL, err));
    }
    spool->edges += count;
    return PRG_OK;
}

typedef struct {
    prg_edge_spool *spool;
    prg_tape_use use;
    prg_segment_fn *visit;
    void *context;
    prg_segment *segments; /* by worker */
} playing;

static prg_status play_lane(void *context, unsigned worker, uint64_t lane, prg_error *err)
{
    const playing *self = context;
    prg_tape *tape = self->spool->tapes[lane];
    prg_segment *segment = &self->segments[worker];
    PRG_TRY(prg_tape_rewind(tape, self->use, err));
    while (prg_tape_left(tape) > 0) {
        PRG_TRY(prg_segment_read(tape, segment, err));
        PRG_TRY(prg_phase_advance(self->spool->job, segment->head.ends / 2, err));
        PRG_TRY(self->visit(self->context, worker, segment, err));
    }
    return PRG_OK;
}

prg_status prg_edge_spool_play(prg_edge_spool *spool, prg_tape_use use, unsigned workers,
                               prg_segment_fn *visit, void *context, prg_error *err)
{
    prg_job *job = spool->job;
    playing self = {spool, use, visit, context, NULL};
    PRG_TRY_ALLOC(self.segments, spool->budget, workers * sizeof(prg_segment), err);
    prg_status status = prg_parallel_for(&job->pool, workers, job->threads, play_lane, &self, err);
    prg_free(self.segments);
    return status;
}
