#include "rank/solver/weight_survey.h"

#include "base/io/window.h"
#include "job/progress.h"
#include "job/team.h"
#include "rank/distributed/partition.h"
#include "store/block.h"
#include "store/index.h"

#define BLOCKS_PER_TASK 32
#define WINDOW_BYTES PRG_MIB
/* Stands for the largest weight once one is not whole. */
#define NOT_WHOLE UINT64_MAX

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_window window;
    prg_block_decoder decoder;
    prg_index_reader index;
    uint64_t largest;
    uint64_t total;
} survey_worker;

typedef struct {
    const prg_graph *graph;
    prg_budget *budget;
    prg_partition partition;
    unsigned worker_count;
    survey_worker *workers;
} surveyor;

static void add_weights(survey_worker *worker, const prg_block *block)
{
    if (!block->whole_weights) {
        worker->largest = NOT_WHOLE;
        return;
    }
    int16_t largest = 0; /* signed, for which SSE2 has a maximum */
    uint32_t total = 0;
    for (size_t e = 0; e < block->edges; e++) {
        int16_t weight = (int16_t)block->whole_weights[e];
        if (weight > largest)
            largest = weight;
        total += block->whole_weights[e];
    }
    worker->largest = prg_max(worker->largest, (uint64_t)largest);
    worker->total += total;
}

static prg_status survey_block(const prg_graph *graph, survey_worker *worker, uint64_t index,
                               prg_error *err)
{
    prg_block_entry entry;
    const uint8_t *chunk;
    prg_block block;
    PRG_TRY(prg_block_entry_at(graph, &worker->index, index, &entry, err));
    PRG_TRY(prg_window_view(&worker->window, entry.offset, entry.bytes + PRG_CHUNK_FRAME_BYTES,
                            graph->file.size, &chunk, err));
    prg_status status = prg_block_decode(&worker->decoder, &entry, chunk, NULL, &block, err);
    PRG_TRY(prg_window_check(&worker->window, status, err));
    add_weights(worker, &block);
    return prg_phase_advance(graph->job, entry.edges, err);
}

static prg_status survey_task(void *context, unsigned worker_index, uint64_t task, prg_error *err)
{
    const surveyor *self = context;
    const prg_graph *graph = self->graph;
    survey_worker *worker = &self->workers[worker_index];
    uint64_t end = prg_min((task + 1) * BLOCKS_PER_TASK, self->partition.blocks);
    for (uint64_t b = task * BLOCKS_PER_TASK; b < end && worker->largest != NOT_WHOLE; b++)
        PRG_TRY(survey_block(graph, worker, self->partition.first_block + b, err));
    if (worker->largest == NOT_WHOLE)
        prg_end_loop(&graph->job->pool);
    return PRG_OK;
}

static prg_status open_workers(surveyor *self, uint64_t tasks, prg_error *err)
{
    /* Twice the need, which leaves room for the rounding to pages. */
    size_t worker_bytes =
        2 * (sizeof(survey_worker) + WINDOW_BYTES + prg_block_decoder_bytes(PRG_WEIGHTS_IF_WHOLE));
    unsigned count = (unsigned)prg_clamp(
        prg_min(prg_budget_left(self->budget) / worker_bytes, tasks), 1, self->graph->job->threads);
    PRG_TRY_ALLOC(self->workers, self->budget, count * sizeof *self->workers, err);
    self->worker_count = count;
    for (survey_worker *worker = self->workers; worker < self->workers + count; worker++) {
        PRG_TRY(
            prg_window_open(&worker->window, &self->graph->file, self->budget, WINDOW_BYTES, err));
        PRG_TRY(prg_block_decoder_open(self->graph, self->budget, PRG_WEIGHTS_IF_WHOLE,
                                       &worker->decoder, err));
    }
    return PRG_OK;
}

static prg_status survey_partition(surveyor *self, prg_weight_survey *survey, prg_error *err)
{
    prg_job *job = self->graph->job;
    PRG_TRY(prg_partition_open(self->graph, self->budget, &self->partition, err));
    uint64_t tasks = prg_ceil_div(self->partition.blocks, BLOCKS_PER_TASK);
    PRG_TRY(open_workers(self, tasks, err));
    prg_phase_begin(job, "reading weights", PRG_UNIT_EDGES,
                    prg_works_alone(job) ? self->graph->info.edges : 0);
    PRG_TRY(prg_parallel_for(&job->pool, self->worker_count, tasks, survey_task, self, err));
    prg_phase_end(job);
    for (unsigned w = 0; w < self->worker_count; w++) {
        survey->largest = prg_max(survey->largest, self->workers[w].largest);
        survey->total += self->workers[w].total;
    }
    return PRG_OK;
}

prg_status prg_survey_weights(const prg_graph *graph, prg_budget *budget, prg_weight_survey *survey,
                              prg_error *err)
{
    surveyor self = {.graph = graph, .budget = budget};
    *survey = (prg_weight_survey){0};
    prg_status status = survey_partition(&self, survey, err);
    for (unsigned w = 0; w < self.worker_count; w++) {
        prg_window_close(&self.workers[w].window);
        prg_block_decoder_close(&self.workers[w].decoder);
    }
    prg_free(self.workers);
    prg_partition_close(&self.partition);
    PRG_TRY(status);

    PRG_TRY(prg_team_max(graph->job, &survey->largest, err));
    survey->whole = survey->largest != NOT_WHOLE;
    return prg_team_add(graph->job, &survey->total, 1, err);
}
