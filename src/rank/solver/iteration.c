#include "rank/solver/iteration.h"

#include "rank/distributed/partition.h"
#include "rank/sweep/kept_block.h"

#include <math.h>

static prg_status add_tallies(const prg_iteration *self, prg_tally *total, prg_error *err)
{
    PRG_TRY(prg_range_table_exchange(&self->tallies, err));
    *total = (prg_tally){0};
    for (uint64_t range = 0; range < self->graph->info.columns; range++)
        prg_tally_add(total, (const prg_tally *)self->tallies.all + range);
    return PRG_OK;
}

static prg_status choose_range(void *context, unsigned worker, uint64_t range, prg_error *err)
{
    prg_iteration *self = context;
    return prg_choose_step(&self->vectors, &self->choice, worker, range,
                           (prg_tally *)self->tallies.own + range, err);
}

static prg_status take_range(void *context, unsigned worker, uint32_t range, const void *sums,
                             prg_error *err)
{
    prg_iteration *self = context;
    uint32_t index = range - self->partition.ranges.first;
    return prg_take_step(&self->vectors, &self->effect, worker, index, sums,
                         (prg_tally *)self->tallies.own + index, err);
}

static prg_status run_sweep(prg_iteration *self, double edge_rounding, prg_tally *total,
                            prg_error *err)
{
    PRG_TRY(prg_exchange_run(self->exchange, self->sweep, &self->effect.operand, take_range, self,
                             err));
    prg_file_drop_cache(&self->graph->file, 0, 0);
    prg_spill_drop_cache(&self->graph->job->spill);
    PRG_TRY(add_tallies(self, total, err));
    self->state.passes++;
    prg_bound_add_step(&self->state.bound, total->step_norm, total->residual_norm, edge_rounding);
    if (total->imbalance != 0 || !isfinite(prg_bound_total(&self->state.bound)))
        return prg_damaged(self->graph, self->graph->sections[PRG_SECTION_EDGES].offset,
                           "degrees do not match the edges", err);
    return PRG_OK;
}

static prg_status choose_step(prg_iteration *self, prg_error *err)
{
    prg_tally tally;
    self->choice = prg_next_step(self->problem, &self->state);
    PRG_TRY(prg_parallel_for(&self->graph->job->pool, self->layout.workers,
                             prg_range_count(self->partition.ranges), choose_range, self, err));
    PRG_TRY(add_tallies(self, &tally, err));
    self->effect = prg_effect_of_step(self->problem, &self->state,
                                      &self->vectors.extents[PRG_CONTRIBUTIONS], &tally);
    return PRG_OK;
}

static prg_status run_fine_sweep(prg_iteration *self, prg_error *err)
{
    const prg_step_effect effect = self->effect;
    prg_tally tally;
    self->effect = (prg_step_effect){.operand = effect.operand, .damping = effect.damping};
    self->effect.operand.fine = true;
    prg_status status = run_sweep(self, 0, &tally, err);
    self->effect = effect;
    return status;
}

prg_status prg_iteration_advance(prg_iteration *self, prg_error *err)
{
    const prg_problem *problem = self->problem;
    bool after_fine = self->mid_step;
    if (!after_fine)
        PRG_TRY(choose_step(self, err));
    double edge_rounding = prg_edge_rounding(problem, self->effect.operand.scale);
    self->mid_step = !after_fine && prg_needs_fine_sweep(problem, &self->state, edge_rounding);
    if (self->mid_step)
        return run_fine_sweep(self, err);

    prg_tally tally;
    PRG_TRY(run_sweep(self, edge_rounding / (after_fine ? PRG_FINE_SCALE : 1), &tally, err));
    prg_learn_from_step(problem, &self->state, &self->choice, &self->effect, &tally);
    return PRG_OK;
}

prg_status prg_iteration_open(prg_iteration *self, const prg_problem *problem, prg_budget *budget,
                              prg_solver_needs extra, prg_error *err)
{
    const prg_graph *graph = problem->graph;
    *self = (prg_iteration){.problem = problem, .graph = graph, .state = prg_first_state(problem)};
    self->layout = (prg_layout){.graph = graph,
                                .budget = budget,
                                .partition = &self->partition,
                                .arithmetic = problem->arithmetic,
                                .kernel = problem->kernel};
    self->layout.byte_weights =
        problem->arithmetic->weights == PRG_WHOLE_WEIGHTS &&
        prg_weights_suit_bytes(graph->info.edges, problem->total_weight, problem->largest_weight);
    PRG_TRY(prg_partition_open(graph, budget, &self->partition, err));
    PRG_TRY(prg_range_table_open(&self->tallies, &self->layout, sizeof(prg_tally), err));
    PRG_TRY(prg_exchange_open(&self->layout, &self->exchange, err));

    prg_solver_needs needs = prg_vectors_init(&self->vectors, &self->layout, problem);
    needs.fixed_bytes += extra.fixed_bytes;
    needs.worker_bytes += extra.worker_bytes;
    PRG_TRY(prg_choose_layout(&self->layout, problem->plan, needs, err));
    PRG_TRY(prg_vectors_open(&self->vectors, problem, err));
    prg_file_drop_cache(&graph->file, 0, 0);
    return (self->layout.plan == PRG_PLAN_ROWS ? prg_rows_open : prg_columns_open)(
        &self->layout, &self->sweep, err);
}

void prg_iteration_close(prg_iteration *self)
{
    if (self->sweep)
        self->sweep->close(self->sweep);
    prg_exchange_close(self->exchange);
    prg_vectors_close(&self->vectors);
    prg_partition_close(&self->partition);
    prg_range_table_close(&self->tallies);
    *self = (prg_iteration){0};
}
