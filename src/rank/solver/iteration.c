#include "rank/solver/iteration.h"

#include "job/job.h"

#include <float.h>
#include <math.h>

/* A step is cut short by less than a unit for each edge, and has about 2^31 units or more. Up to
 * these sizes it is therefore sure to keep nearly half of itself, and keeps 99% in practice. */
#define NARROW_MOST_EDGES (UINT64_C(1) << 31)
#define NARROW_MOST_NODES (UINT64_C(1) << 28)
/* Below this the speed is of no account, and wide sums give the digits that a textbook would. */
#define NARROW_LEAST_EDGES 65536

static prg_arithmetic arithmetic_for(const prg_problem *problem, const prg_graph *graph)
{
    const prg_graph_info *info = &graph->info;
    if (problem->weighted)
        return PRG_WEIGHTED;
    bool worthwhile = info->edges >= NARROW_LEAST_EDGES || graph->job->tuning.sums_of_32_bits;
    bool fine_enough = info->edges <= NARROW_MOST_EDGES && info->nodes <= NARROW_MOST_NODES;
    return worthwhile && fine_enough && !problem->plain ? PRG_NARROW : PRG_WIDE;
}

static prg_spread spread_evenly(const prg_iteration *self, double amount)
{
    return (prg_spread){.each = amount / (double)self->graph->info.nodes};
}

static prg_spread spread_by_jump(const prg_iteration *self, double amount)
{
    return self->problem->seeds ? (prg_spread){.by_jump = amount} : spread_evenly(self, amount);
}

static prg_status share_tallies(const prg_iteration *self, prg_error *err)
{
    prg_job *job = self->graph->job;
    prg_team_state *team = prg_team_parcels(job);
    for (unsigned m = 0; m < prg_team_size(job); m++) {
        prg_ranges theirs = prg_ranges_of(&self->partition, m, m + 1);
        team->sent[m].bytes = prg_range_count(self->partition.ranges) * sizeof(prg_tally);
        team->received[m] = (prg_parcel){theirs.first * sizeof(prg_tally),
                                         prg_range_count(theirs) * sizeof(prg_tally)};
    }
    return prg_team_exchange(job, self->tallies, self->team_tallies, err);
}

/* Every member adds up all ranges in order, and so gets the bits that one process would. */
static prg_status add_tallies(const prg_iteration *self, prg_tally *total, prg_error *err)
{
    if (self->team_tallies)
        PRG_TRY(share_tallies(self, err));
    const prg_tally *all = self->team_tallies ? self->team_tallies : self->tallies;
    *total = (prg_tally){0};
    for (uint64_t range = 0; range < self->graph->info.columns; range++)
        prg_tally_add(total, &all[range]);
    return PRG_OK;
}

static prg_status choose_range(void *context, unsigned worker, uint64_t range, prg_error *err)
{
    prg_iteration *self = context;
    return prg_choose_step(&self->vectors, &self->choice, worker, range, &self->tallies[range],
                           err);
}

static prg_status take_range(void *context, unsigned worker, uint32_t range, const void *sums,
                             prg_error *err)
{
    prg_iteration *self = context;
    uint32_t index = range - self->partition.ranges.first;
    return prg_take_step(&self->vectors, &self->effect, worker, index, sums, &self->tallies[index],
                         err);
}

/* The most units to 1 at which shares that add up to `row_sum_bound` still fit a sum. */
static double scale_for(prg_arithmetic arithmetic, double row_sum_bound)
{
    if (arithmetic == PRG_NARROW)
        return (float)(0x1.ffffp30 / fmax(row_sum_bound, 0x1p-90));
    int exponent;
    (void)frexp(fmax(row_sum_bound, 0x1p-120), &exponent);
    return ldexp(1, 62 - exponent);
}

static void route_sinks(prg_iteration *self, double sink_mass)
{
    prg_step_effect *effect = &self->effect;
    double a = self->problem->damping;
    double others = (double)(self->graph->info.nodes - 1);
    switch (self->problem->sinks) {
    case PRG_SINKS_JUMP:
        effect->from_sinks = spread_by_jump(self, a * sink_mass);
        break;
    case PRG_SINKS_UNIFORM:
        effect->from_sinks = spread_evenly(self, a * sink_mass);
        break;
    case PRG_SINKS_SELF:
        effect->sink_return = a;
        break;
    case PRG_SINKS_OTHERS:
        effect->from_sinks.each = a * sink_mass / others;
        effect->sink_return = -a / others;
        break;
    case PRG_SINKS_DROP:
        break;
    }
}

static prg_status run_sweep(prg_iteration *self, double edge_rounding, prg_tally *total,
                            prg_error *err)
{
    prg_sweep *sweep = self->sweep;
    const prg_operand *operand = &self->effect.operand;
    PRG_TRY(self->exchange
                ? prg_exchange_run(self->exchange, sweep, operand, take_range, self, err)
                : sweep->run(sweep, operand, self->partition.ranges, take_range, self, err));
    prg_file_drop_cache(&self->graph->file, 0, 0);
    prg_spill_drop_cache(self->graph->job);
    PRG_TRY(add_tallies(self, total, err));
    self->state.passes++;
    prg_bound_add_step(&self->state.bound, total->step_norm, total->residual_norm, edge_rounding);
    if (total->imbalance != 0 || !isfinite(prg_bound_total(&self->state.bound)))
        return prg_damaged(self->graph, self->graph->sections[PRG_SECTION_EDGES].offset,
                           "degrees do not match the edges", err);
    return PRG_OK;
}

/* Each product with a weight is rounded by up to half a unit. Where that would eat into the
 * tolerance, a fine sweep first brings in what the ordinary one is going to leave out. */
static prg_status cover_edge_rounding(prg_iteration *self, double *edge_rounding, prg_error *err)
{
    const prg_problem *problem = self->problem;
    double a = problem->damping;
    *edge_rounding = a * (double)self->graph->info.edges / 2 / self->effect.operand.scale;
    if (*edge_rounding <= problem->tolerance * (1 - a) * (1 - a) / 64 || problem->plain ||
        problem->max_passes - self->state.passes < 2)
        return PRG_OK;

    prg_tally unused;
    *edge_rounding /= PRG_FINE_SCALE;
    self->effect.operand.fine = true;
    PRG_TRY(run_sweep(self, 0, &unused, err));
    self->effect.operand.fine = false;
    return PRG_OK;
}

static prg_step_choice choose_first(const prg_iteration *self)
{
    const prg_problem *problem = self->problem;
    prg_step_choice choice = {
        .first = true, .to_start = true, .jump = spread_by_jump(self, 1 - problem->damping)};
    /* Other tools start from equal scores. The jump is a better start, where we may choose. */
    if (!problem->start)
        choice.extra = problem->plain ? spread_evenly(self, 1) : spread_by_jump(self, 1);
    return choice;
}

static prg_step_choice choose_next(const prg_iteration *self)
{
    const prg_problem *problem = self->problem;
    const prg_solver_state *state = &self->state;
    const prg_anderson *anderson = &state->anderson;
    prg_step_choice choice = {.to_start = state->approaching};
    if (problem->plain || state->approaching || anderson->plain_steps_left > 0)
        return choice;

    double step_sum = state->residual_sum;
    choice.rows = anderson->rows;
    choice.mix_unit = anderson->rows > 0 ? 1 / state->magnification : 0;
    for (size_t row = 0; row < anderson->rows; row++) {
        choice.mix[row] = (float)anderson->mix[row];
        step_sum -= choice.mix_unit * anderson->mix[row] * anderson->inflow_sums[row];
    }
    /* Rounded steps leave the estimate's sum a little off 1, and of all errors that one fades the
     * slowest. The residual's sum tells how much is missing, unless sinks lose rank. */
    if (problem->sinks != PRG_SINKS_DROP)
        choice.extra =
            spread_by_jump(self, state->residual_sum / (1 - problem->damping) - step_sum);
    return choice;
}

static void learn_from(prg_iteration *self, const prg_tally *taken)
{
    const prg_problem *problem = self->problem;
    prg_solver_state *state = &self->state;
    state->residual_sum = taken->residual_sum;
    state->magnification = self->effect.magnification;
    if (problem->plain)
        return;

    /* A rounded step falls a little short of the start. If the start is so good that the shortfall
     * makes up much of the residual, it pays to go the rest of the way. */
    if (problem->start && self->choice.to_start && self->layout.arithmetic == PRG_NARROW) {
        double shortfall = (double)self->graph->info.edges / 2 / self->effect.operand.scale +
                           FLT_EPSILON * taken->step_norm;
        state->approaching =
            shortfall > taken->residual_norm / 4 && shortfall < taken->step_norm / 4;
    }
    if (!state->approaching)
        prg_anderson_update(&state->anderson, problem->damping, taken->residual_norm,
                            &taken->history);
}

prg_status prg_iteration_advance(prg_iteration *self, prg_error *err)
{
    const prg_graph *graph = self->graph;
    const prg_anderson *anderson = &self->state.anderson;
    self->choice = self->state.passes == 0 ? choose_first(self) : choose_next(self);
    PRG_TRY(prg_parallel_for(graph->job, self->layout.workers,
                             prg_range_count(self->partition.ranges), choose_range, self, err));
    prg_tally chosen;
    PRG_TRY(add_tallies(self, &chosen, err));

    self->effect = (prg_step_effect){
        .operand = {.shares = &self->vectors.extents[PRG_SHARES],
                    .scale = scale_for(self->layout.arithmetic, chosen.row_sum_bound)},
        .damping = self->problem->damping};
    double edge_rounding = 0;
    if (self->problem->weighted)
        PRG_TRY(cover_edge_rounding(self, &edge_rounding, err));
    route_sinks(self, prg_sum_total(chosen.sink_mass));
    if (anderson->recording) {
        self->effect.rows = prg_min(anderson->rows + 1, PRG_ANDERSON_DEPTH);
        self->effect.newest = anderson->newest;
        self->effect.magnification = 0x1p20 / anderson->last_norm;
    }

    prg_tally taken;
    PRG_TRY(run_sweep(self, edge_rounding, &taken, err));
    learn_from(self, &taken);
    return PRG_OK;
}

static prg_status join_team(prg_iteration *self, prg_error *err)
{
    const prg_graph *graph = self->graph;
    size_t tally_bytes = graph->info.columns * sizeof(prg_tally);
    PRG_TRY(prg_require_memory(graph->job, tally_bytes, "this graph", err));
    self->team_tallies = prg_alloc(graph->job, tally_bytes, err);
    return self->team_tallies ? prg_exchange_open(&self->layout, &self->exchange, err)
                              : PRG_ERR_MEMORY;
}

prg_status prg_iteration_open(prg_iteration *self, const prg_graph *graph,
                              const prg_problem *problem, prg_solver_needs extra, prg_error *err)
{
    *self = (prg_iteration){
        .problem = problem, .graph = graph, .state.bound.damping = problem->damping};
    PRG_TRY(prg_partition_open(graph, &self->partition, err));
    self->layout = (prg_layout){.graph = graph,
                                .partition = &self->partition,
                                .arithmetic = arithmetic_for(problem, graph),
                                .round_ranges = (uint32_t)graph->info.columns};
    prg_solver_needs needs = prg_vectors_init(&self->vectors, &self->layout, problem);
    size_t tally_bytes = prg_range_count(self->partition.ranges) * sizeof(prg_tally);
    needs.fixed_bytes += extra.fixed_bytes + tally_bytes;
    needs.worker_bytes += extra.worker_bytes;
    if (!prg_works_alone(graph->job))
        PRG_TRY(join_team(self, err));
    PRG_TRY(prg_choose_layout(&self->layout, problem->plan, needs, err));

    self->tallies = prg_alloc(graph->job, tally_bytes, err);
    if (!self->tallies)
        return PRG_ERR_MEMORY;
    PRG_TRY(prg_vectors_open(&self->vectors, &self->layout, problem, err));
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
    prg_free(self->tallies);
    prg_free(self->team_tallies);
    *self = (prg_iteration){0};
}
