#include "rank/solver.h"

#include "base/job.h"
#include "base/machine.h"
#include "rank/bound.h"
#include "rank/step.h"
#include "rank/sweep.h"

#include <math.h>

/* A step is cut short by less than a unit for each edge, and has about 2^31 units or more. Up to
 * these sizes it is therefore sure to keep nearly half of itself, and keeps 99% in practice. */
#define NARROW_MOST_EDGES (UINT64_C(1) << 31)
#define NARROW_MOST_NODES (UINT64_C(1) << 28)
/* Below this the speed is of no account, and wide sums give the digits that a textbook would. */
#define NARROW_LEAST_EDGES 65536
#define TIMED_PASSES 255

typedef struct {
    const prg_problem *problem;
    const prg_graph *graph;
    prg_ranks *ranks;
    prg_vectors vectors;
    prg_layout layout;
    prg_sweep *sweep;
    prg_tally *tallies; /* by range */

    prg_step_choice choice;
    prg_step_effect effect;
    prg_anderson anderson;
    prg_bound bound;
    uint32_t passes;
    size_t timed_passes;
    double pass_seconds[TIMED_PASSES]; /* in rising order */
} solver;

static prg_arithmetic arithmetic_for(const prg_problem *problem, const prg_graph *graph)
{
    const prg_graph_info *info = &graph->info;
    if (problem->weighted)
        return PRG_WEIGHTED;
    bool worthwhile = info->edges >= NARROW_LEAST_EDGES || graph->job->tuning.narrow_sums;
    bool fine_enough = info->edges <= NARROW_MOST_EDGES && info->nodes <= NARROW_MOST_NODES;
    return worthwhile && fine_enough && !problem->plain ? PRG_NARROW : PRG_WIDE;
}

static prg_spread spread_evenly(const solver *self, double amount)
{
    return (prg_spread){.each = amount / (double)self->graph->info.nodes};
}

static prg_spread spread_by_jump(const solver *self, double amount)
{
    return self->problem->seeds ? (prg_spread){.by_jump = amount} : spread_evenly(self, amount);
}

static prg_tally add_tallies(const solver *self)
{
    prg_tally total = {0};
    for (uint64_t range = 0; range < self->graph->info.columns; range++)
        prg_tally_add(&total, &self->tallies[range]);
    return total;
}

static prg_status choose_range(void *context, unsigned worker, uint64_t range, prg_error *err)
{
    solver *self = context;
    return prg_choose_step(&self->vectors, &self->choice, worker, range, &self->tallies[range],
                           err);
}

static prg_status take_range(void *context, unsigned worker, uint32_t range, const void *sums,
                             prg_error *err)
{
    solver *self = context;
    return prg_take_step(&self->vectors, &self->effect, worker, range, sums, &self->tallies[range],
                         err);
}

static prg_status publish_range(void *context, unsigned worker, uint64_t range, prg_error *err)
{
    solver *self = context;
    return prg_publish(&self->vectors, self->ranks->scale, worker, range, err);
}

static prg_status for_each_range(solver *self, prg_task_fn *task, prg_error *err)
{
    return prg_parallel_for(self->graph->job, self->layout.workers, self->graph->info.columns, task,
                            self, err);
}

/* The most units to 1 at which shares that add up to `reach` still fit a sum. */
static double scale_for(prg_arithmetic arithmetic, double reach)
{
    if (arithmetic == PRG_NARROW)
        return (float)(0x1.ffffp30 / fmax(reach, 0x1p-90));
    int exponent;
    (void)frexp(fmax(reach, 0x1p-120), &exponent);
    return ldexp(1, 62 - exponent);
}

static void route_sinks(solver *self, double sunken)
{
    prg_step_effect *effect = &self->effect;
    double a = self->problem->damping;
    double others = (double)(self->graph->info.nodes - 1);
    switch (self->problem->sinks) {
    case PRG_SINKS_JUMP:
        effect->from_sinks = spread_by_jump(self, a * sunken);
        break;
    case PRG_SINKS_UNIFORM:
        effect->from_sinks = spread_evenly(self, a * sunken);
        break;
    case PRG_SINKS_SELF:
        effect->sink_return = a;
        break;
    case PRG_SINKS_OTHERS:
        effect->from_sinks.each = a * sunken / others;
        effect->sink_return = -a / others;
        break;
    case PRG_SINKS_DROP:
        break;
    }
}

static prg_status run_sweep(solver *self, double edge_rounding, prg_tally *total, prg_error *err)
{
    PRG_TRY(self->sweep->run(self->sweep, &self->effect.operand, take_range, self, err));
    *total = add_tallies(self);
    self->passes++;
    prg_bound_add_step(&self->bound, total->step_norm, total->residual_norm, edge_rounding);
    if (total->imbalance != 0 || !isfinite(prg_bound_total(&self->bound)))
        return prg_damaged(self->graph, self->graph->sections[PRG_SECTION_EDGES].offset,
                           "degrees do not match the edges", err);
    return PRG_OK;
}

/* Each product with a weight is rounded by up to half a unit. Where that would eat into the
 * tolerance, a fine sweep first brings in what the ordinary one is going to leave out. */
static prg_status cover_edge_rounding(solver *self, double *edge_rounding, prg_error *err)
{
    const prg_problem *problem = self->problem;
    double a = problem->damping;
    *edge_rounding = a * (double)self->graph->info.edges / 2 / self->effect.operand.scale;
    if (*edge_rounding <= problem->tolerance * (1 - a) * (1 - a) / 64 || problem->plain ||
        problem->max_passes - self->passes < 2)
        return PRG_OK;

    prg_tally unused;
    *edge_rounding /= PRG_FINE_SCALE;
    self->effect.operand.fine = true;
    PRG_TRY(run_sweep(self, 0, &unused, err));
    self->effect.operand.fine = false;
    return PRG_OK;
}

static prg_status take_step(solver *self, prg_tally *taken, prg_error *err)
{
    PRG_TRY(for_each_range(self, choose_range, err));
    prg_tally chosen = add_tallies(self);
    self->effect = (prg_step_effect){.operand = {&self->vectors.extents[PRG_SHARES],
                                                 scale_for(self->layout.arithmetic, chosen.reach)},
                                     .damping = self->problem->damping};
    double edge_rounding = 0;
    if (self->problem->weighted)
        PRG_TRY(cover_edge_rounding(self, &edge_rounding, err));

    route_sinks(self, prg_sum_total(chosen.sunken));
    if (self->anderson.recording) {
        self->effect.rows = prg_min(self->anderson.rows + 1, PRG_ANDERSON_DEPTH);
        self->effect.newest = self->anderson.newest;
        self->effect.magnification = 0x1p20 / self->anderson.last_norm;
    }
    return run_sweep(self, edge_rounding, taken, err);
}

static void plan_next_step(solver *self, const prg_tally *taken)
{
    const prg_problem *problem = self->problem;
    const prg_anderson *anderson = &self->anderson;
    prg_step_choice *choice = &self->choice;
    *choice = (prg_step_choice){0};
    if (problem->plain)
        return;

    prg_anderson_update(&self->anderson, problem->damping, taken->residual_norm, &taken->history);
    double step_sum = taken->residual_sum;
    choice->rows = anderson->rows;
    choice->mix_unit = anderson->rows > 0 ? 1 / self->effect.magnification : 0;
    for (size_t row = 0; row < anderson->rows; row++) {
        choice->mix[row] = (float)anderson->mix[row];
        step_sum -= choice->mix_unit * anderson->mix[row] * anderson->inflow_sums[row];
    }

    /* Rounded steps leave the estimate's sum a little off 1, and of all errors that one fades the
     * slowest. The residual's sum tells how much is missing, unless sinks lose rank. */
    if (problem->sinks != PRG_SINKS_DROP && anderson->plain_steps_left == 0)
        choice->extra =
            spread_by_jump(self, taken->residual_sum / (1 - problem->damping) - step_sum);
}

static void report_pass(solver *self, double seconds, double bound_before)
{
    const prg_problem *problem = self->problem;
    if (self->timed_passes < TIMED_PASSES) {
        size_t place = self->timed_passes++;
        for (; place > 0 && self->pass_seconds[place - 1] > seconds; place--)
            self->pass_seconds[place] = self->pass_seconds[place - 1];
        self->pass_seconds[place] = seconds;
    }

    double bound = prg_bound_total(&self->bound);
    double expected = problem->max_passes;
    if (!problem->plain) {
        double rate = fmax(fmin(bound / bound_before, problem->damping), 1e-3);
        double left = fmax(0, ceil(log(problem->tolerance / bound) / log(rate)));
        expected = fmin(expected, self->passes + left);
    }
    prg_phase_pass(self->graph->job, self->passes, (uint64_t)expected, bound);
}

static prg_status iterate(solver *self, prg_error *err)
{
    const prg_problem *problem = self->problem;
    /* Other tools start from equal scores. The jump is a better start, where we may choose. */
    self->choice =
        (prg_step_choice){.first = true,
                          .jump = spread_by_jump(self, 1 - problem->damping),
                          .extra = (problem->plain ? spread_evenly : spread_by_jump)(self, 1)};
    self->bound.damping = problem->damping;
    prg_phase_begin(self->graph->job, "ranking", PRG_UNIT_PASSES, 0);

    for (double bound = 2; self->passes < problem->max_passes;) {
        double began = prg_seconds();
        uint32_t passes_before = self->passes;
        prg_tally taken;
        PRG_TRY(take_step(self, &taken, err));
        report_pass(self, (prg_seconds() - began) / (self->passes - passes_before), bound);

        bound = prg_bound_total(&self->bound);
        double rounding = prg_bound_rounding(&self->bound);
        if (!problem->plain && bound <= problem->tolerance)
            break;
        if (!problem->plain && rounding > problem->tolerance && bound < 2 * rounding)
            return prg_refuse_tolerance(problem, prg_floor_above(rounding), err);
        plan_next_step(self, &taken);
    }
    return PRG_OK;
}

static prg_status solve(solver *self, prg_error *err)
{
    const prg_problem *problem = self->problem;
    const prg_graph *graph = self->graph;
    prg_arithmetic arithmetic = arithmetic_for(problem, graph);
    prg_solver_needs needs =
        prg_vectors_init(&self->vectors, graph, arithmetic, problem->seeds, !problem->plain);
    needs.fixed_bytes += graph->info.columns * sizeof *self->tallies;
    PRG_TRY(prg_choose_layout(graph, arithmetic, problem->plan, needs, &self->layout, err));

    self->tallies = prg_alloc(graph->job, graph->info.columns * sizeof *self->tallies, err);
    if (!self->tallies)
        return PRG_ERR_MEMORY;
    PRG_TRY(prg_vectors_open(&self->vectors, &self->layout, problem->seeds, err));
    PRG_TRY((self->layout.plan == PRG_PLAN_ROWS ? prg_rows_open : prg_columns_open)(
        &self->layout, &self->sweep, err));

    PRG_TRY(iterate(self, err));
    PRG_TRY(for_each_range(self, publish_range, err));
    prg_phase_end(graph->job);

    double bound = prg_bound_total(&self->bound);
    self->ranks->summary =
        (prg_rank_summary){.plan = self->layout.plan,
                           .kernel = self->layout.kernel->name,
                           .passes = self->passes,
                           .error_bound = bound,
                           .converged = bound <= problem->tolerance,
                           .seconds_per_pass = self->pass_seconds[self->timed_passes / 2]};
    self->ranks->scores = self->vectors.extents[PRG_ESTIMATE];
    self->vectors.extents[PRG_ESTIMATE] = (prg_extent){0};
    return PRG_OK;
}

prg_status prg_solve(const prg_problem *problem, prg_ranks *ranks, prg_error *err)
{
    solver self = {.problem = problem, .graph = ranks->graph, .ranks = ranks};
    prg_status status = solve(&self, err);
    if (self.sweep)
        self.sweep->close(self.sweep);
    prg_vectors_close(&self.vectors);
    prg_free(self.tallies);
    return status;
}

prg_status prg_refuse_tolerance(const prg_problem *problem, double least, prg_error *err)
{
    return prg_fail(
        err, PRG_ERR_USAGE,
        "a tolerance of %g is too tight to prove at a damping of %.15g; the floor is %g",
        problem->tolerance, problem->damping, least);
}
