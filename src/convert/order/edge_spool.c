#include "convert/order/edge_spool.h"

#include "job/job.h"

/* For what else a conversion gathers meanwhile, such as the end of the index of names. */
#define SLACK_BYTES (256 * PRG_KIB)

struct prg_edge_spool {
    prg_job *job;
    size_t node_bytes;
    size_t fixed_bytes;
    uint64_t free_bytes; /* when it was created */
    _Atomic uint64_t edges;
    prg_tape *tapes[]; /* of segments, by lane */
};

prg_status prg_edge_spool_create(prg_job *job, size_t node_bytes, size_t fixed_bytes,
                                 prg_edge_spool **out, prg_error *err)
{
    prg_edge_spool *hold = prg_alloc(job, sizeof *hold + job->threads * sizeof(prg_tape *), err);
    *out = hold;
    if (!hold)
        return PRG_ERR_MEMORY;
    hold->job = job;
    hold->node_bytes = node_bytes;
    hold->fixed_bytes = fixed_bytes;
    for (unsigned lane = 0; lane < job->threads; lane++) {
        if (prg_tape_create(job, &hold->tapes[lane], err) != PRG_OK) {
            prg_edge_spool_destroy(hold);
            *out = NULL;
            return err->status;
        }
    }
    hold->free_bytes = prg_memory_free(job);
    return PRG_OK;
}

void prg_edge_spool_destroy(prg_edge_spool *hold)
{
    for (unsigned lane = 0; hold && lane < hold->job->threads; lane++)
        prg_tape_destroy(hold->tapes[lane]);
    prg_free(hold);
}

prg_status prg_edge_spool_begin(prg_edge_spool *hold, uint64_t nodes, prg_error *err)
{
    prg_job *job = hold->job;
    uint64_t wanted_bytes = nodes * hold->node_bytes + hold->fixed_bytes + SLACK_BYTES;
    if (wanted_bytes + job->spill.allowed_bytes > hold->free_bytes)
        prg_spill_allow(job, 0);
    if (wanted_bytes <= hold->free_bytes)
        return PRG_OK;
    /* What reading and numbering use now will be free by then, so only the rest is lacking. */
    return prg_require_memory(job, prg_memory_free(job) + wanted_bytes - hold->free_bytes,
                              "--order communities", err);
}

prg_status prg_edge_spool_add(prg_edge_spool *hold, unsigned lane, const uint32_t *ends,
                              const double *weights, size_t count, bool symmetric, prg_error *err)
{
    prg_tape *tape = hold->tapes[lane];
    for (size_t done = 0; done < count; done += PRG_SEGMENT_ENDS / 2) {
        size_t edges = prg_min(count - done, PRG_SEGMENT_ENDS / 2);
        prg_segment_head head = {.ends = (uint32_t)(2 * edges),
                                 .flags = (weights ? PRG_SEGMENT_WEIGHTS : 0U) |
                                          (symmetric ? PRG_SEGMENT_SYMMETRIC : 0U)};
        PRG_TRY(prg_tape_write(tape, &head, sizeof head, err));
        PRG_TRY(prg_tape_write(tape, ends + 2 * done, head.ends * sizeof *ends, err));
        if (weights)
            PRG_TRY(prg_tape_write(tape, weights + done, edges * sizeof *weights, err));
    }
    hold->edges += count;
    return PRG_OK;
}

uint64_t prg_edge_spool_count(const prg_edge_spool *hold)
{
    return hold->edges;
}

typedef struct {
    prg_edge_spool *hold;
    prg_tape_use use;
    prg_segment_fn *visit;
    void *context;
    prg_segment *segments; /* by worker */
} playing;

static prg_status play_lane(void *context, unsigned worker, uint64_t lane, prg_error *err)
{
    const playing *self = context;
    prg_tape *tape = self->hold->tapes[lane];
    prg_segment *segment = &self->segments[worker];
    PRG_TRY(prg_tape_rewind(tape, self->use, err));
    while (prg_tape_left(tape) > 0) {
        PRG_TRY(prg_segment_read(tape, segment, err));
        PRG_TRY(prg_phase_advance(self->hold->job, segment->head.ends / 2, err));
        PRG_TRY(self->visit(self->context, worker, segment, err));
    }
    return PRG_OK;
}

prg_status prg_edge_spool_play(prg_edge_spool *hold, prg_tape_use use, unsigned workers,
                               prg_segment_fn *visit, void *context, prg_error *err)
{
    prg_job *job = hold->job;
    playing self = {hold, use, visit, context, prg_alloc(job, workers * sizeof(prg_segment), err)};
    if (!self.segments)
        return PRG_ERR_MEMORY;
    prg_status status = prg_parallel_for(job, workers, job->threads, play_lane, &self, err);
    prg_free(self.segments);
    return status;
}
