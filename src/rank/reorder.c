#include "rank/reorder.h"

#include "job/job.h"
#include "lookup/node_weights.h"
#include "rank/distributed/redistribute.h"
#include "sort/merge.h"
#include "store/by_node.h"

/* Goes through the given weights and the nodes' positions side by side. */
typedef struct {
    prg_tape *given;
    prg_node_weight next;
    prg_sorter *positions;
    prg_sorter *placed; /* pairs of a position and a weight */
    prg_merge *merge;
} placing;

static prg_status place_some(void *context, uint64_t first_node, const uint64_t *positions,
                             size_t count, prg_error *err)
{
    placing *self = context;
    while (self->next.node < first_node + count) {
        uint64_t pair[] = {positions[self->next.node - first_node], prg_bits_of(self->next.weight)};
        PRG_TRY(prg_sorter_add(self->placed, 0, pair, 1, err));
        PRG_TRY(prg_next_weight(self->given, &self->next, err));
    }
    return PRG_OK;
}

static prg_status place_all(placing *self, const prg_graph *graph, prg_tape *entries,
                            prg_error *err)
{
    prg_job *job = graph->job;
    PRG_TRY(prg_sort_by_node(graph, NULL, 0, graph->info.nodes, prg_memory_free(job),
                             &self->positions, err));

    prg_sort_plan plan = {
        .kind = PRG_SORT_PAIRS, .lanes = 1, .memory_bytes = prg_memory_free(job) / 2};
    PRG_TRY(prg_sorter_create(job, &plan, &self->placed, err));
    PRG_TRY(prg_tape_rewind(self->given, PRG_TAPE_KEEP, err));
    PRG_TRY(prg_next_weight(self->given, &self->next, err));
    PRG_TRY(prg_visit_by_node(graph, self->positions, 1, plan.memory_bytes, place_some, self, err));
    PRG_TRY(prg_sorter_finish(self->placed, err));

    /* The tape lasts while the solver runs, and must leave it the memory. */
    prg_spill_allow(job, 0);
    PRG_TRY(prg_merge_open(self->placed, prg_memory_free(job), &self->merge, err));
    PRG_TRY(prg_merge_seek(self->merge, 0, err));
    for (size_t count = 1; count > 0;) {
        const uint64_t *pairs; /* laid out as prg_node_weight is */
        PRG_TRY(prg_merge_read(self->merge, &pairs, &count, err));
        PRG_TRY(prg_tape_write(entries, pairs, count * sizeof(prg_node_weight), err));
    }
    return PRG_OK;
}

static prg_status begin_sorting(const prg_graph *graph, const char *phase, prg_error *err)
{
    const size_t least_bytes = 2 * PRG_BY_NODE_BYTES;
    PRG_TRY(prg_require_memory(graph->job, least_bytes, "ranking a reordered graph", err));
    prg_spill_allow_spare(graph->job, least_bytes);
    prg_phase_begin(graph->job, phase, PRG_UNIT_NODES, graph->info.nodes);
    return PRG_OK;
}

static void end_sorting(prg_job *job)
{
    prg_spill_allow(job, 0);
    prg_phase_end(job);
}

/* Points *weights, if there are any, to a copy by position. The caller owns the copy's tape. */
static prg_status weights_to_positions(const prg_node_weights **weights, prg_node_weights *copy,
                                       prg_error *err)
{
    const prg_node_weights *given = *weights;
    if (!given)
        return PRG_OK;
    const prg_graph *graph = given->graph;
    *copy = (prg_node_weights){.graph = graph, .total = given->total};
    *weights = copy;
    PRG_TRY(prg_tape_create(graph->job, &copy->entries, err));
    PRG_TRY(begin_sorting(graph, "finding positions", err));

    placing self = {.given = given->entries};
    prg_status status = place_all(&self, graph, copy->entries, err);
    prg_merge_close(self.merge);
    prg_sorter_destroy(self.placed);
    prg_sorter_destroy(self.positions);
    end_sorting(graph->job);
    return status;
}

static prg_status write_scores(void *context, uint64_t first_node, const uint64_t *scores,
                               size_t count, prg_error *err)
{
    return prg_extent_write(context, first_node * sizeof *scores, scores, count * sizeof *scores,
                            err);
}

/* In place, since the sorter has every score before the first is written. */
static prg_status scores_to_nodes(const prg_graph *graph, prg_extent *scores, prg_error *err)
{
    prg_job *job = graph->job;
    PRG_TRY(begin_sorting(graph, "restoring name order", err));
    prg_sorter *sorter = NULL;
    prg_status status =
        prg_sort_by_node(graph, scores, 0, graph->info.nodes, prg_memory_free(job), &sorter, err);
    if (status == PRG_OK)
        status = prg_visit_by_node(graph, sorter, job->threads, prg_memory_free(job), write_scores,
                                   scores, err);
    prg_sorter_destroy(sorter);
    end_sorting(job);
    return status;
}

prg_status prg_solve_reordered(const prg_problem *problem, prg_ranks *ranks, prg_error *err)
{
    const prg_graph *graph = ranks->graph;
    prg_problem by_position = *problem;
    prg_node_weights seeds = {0};
    prg_node_weights start = {0};
    prg_status status = weights_to_positions(&by_position.seeds, &seeds, err);
    if (status == PRG_OK)
        status = weights_to_positions(&by_position.start, &start, err);
    if (status == PRG_OK)
        status = prg_solve(&by_position, ranks, err);
    prg_tape_destroy(seeds.entries);
    prg_tape_destroy(start.entries);
    PRG_TRY(status);
    return prg_works_alone(graph->job) ? scores_to_nodes(graph, &ranks->scores, err)
                                       : prg_send_scores_home(ranks, err);
}
