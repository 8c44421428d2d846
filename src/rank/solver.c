#include "rank/solver.h"

#include "base/job.h"
#include "base/machine.h"
#include "rank/checkpoint.h"
#include "rank/leaders.h"
#include "rank/stepper.h"

#include <math.h>

#define TIMED_PASSES 255

typedef struct {
    const prg_problem *problem;
    prg_ranks *ranks;
    prg_stepper stepper;
    prg_checkpoint checkpoint;
    size_t timed_passes;
    double pass_seconds[TIMED_PASSES]; /* in rising order */
} solver;

prg_status prg_refuse_tolerance(const prg_problem *problem, double least, prg_error *err)
{
    return prg_fail(
        err, PRG_ERR_USAGE,
        "a tolerance of %g is too tight to prove at a damping of %.15g; the floor is %g",
        problem->tolerance, problem->damping, least);
}

static void note_time(solver *self, double seconds)
{
    if (self->timed_passes == TIMED_PASSES)
        return;
    size_t place = self->timed_passes++;
    for (; place > 0 && self->pass_seconds[place - 1] > seconds; place--)
        self->pass_seconds[place] = self->pass_seconds[place - 1];
    self->pass_seconds[place] = seconds;
}

static void report_progress(const solver *self, double bound_before)
{
    const prg_problem *problem = self->problem;
    const prg_solver_state *state = &self->stepper.state;
    double bound = prg_bound_total(&state->bound);
    double expected = problem->max_passes;
    if (!problem->plain) {
        double rate = fmax(fmin(bound / bound_before, problem->damping), 1e-3);
        double left = fmax(0, ceil(log(problem->tolerance / bound) / log(rate)));
        expected = fmin(expected, state->passes + left);
    }
    prg_phase_pass(self->ranks->graph->job, state->passes, (uint64_t)expected, bound);
}

static prg_status judge(solver *self, bool *finished, prg_error *err)
{
    const prg_problem *problem = self->problem;
    const prg_stepper *stepper = &self->stepper;
    prg_rank_summary *summary = &self->ranks->summary;
    summary->passes = stepper->state.passes;
    summary->error_bound = prg_bound_total(&stepper->state.bound);
    summary->converged = summary->error_bound <= problem->tolerance;
    if (problem->stop_top > 0)
        PRG_TRY(prg_leaders_are_proven(&stepper->vectors, stepper->layout.workers,
                                       problem->stop_top, self->ranks->scale, summary->error_bound,
                                       &summary->stopped_at_top, err));
    *finished = summary->passes >= problem->max_passes || summary->stopped_at_top ||
                (summary->converged && !problem->plain);

    double rounding = prg_bound_rounding(&stepper->state.bound);
    if (!*finished && !problem->plain && rounding > problem->tolerance &&
        summary->error_bound < 2 * rounding)
        return prg_refuse_tolerance(problem, prg_floor_above(rounding), err);
    return PRG_OK;
}

static prg_status iterate(solver *self, prg_error *err)
{
    const prg_solver_state *state = &self->stepper.state;
    double last_saved = prg_seconds();
    for (bool finished = false; !finished;) {
        double began = prg_seconds();
        uint32_t passes_before = state->passes;
        double bound_before = prg_bound_total(&state->bound);
        PRG_TRY(prg_stepper_advance(&self->stepper, err));
        note_time(self, (prg_seconds() - began) / (state->passes - passes_before));
        report_progress(self, bound_before);
        PRG_TRY(judge(self, &finished, err));

        if (!finished && self->checkpoint.path &&
            prg_seconds() - last_saved >= self->problem->checkpoint_seconds) {
            PRG_TRY(prg_checkpoint_save(&self->checkpoint, state, err));
            last_saved = prg_seconds();
        }
    }
    return PRG_OK;
}

static prg_status publish_range(void *context, unsigned worker, uint64_t range, prg_error *err)
{
    const solver *self = context;
    return prg_publish(&self->stepper.vectors, self->ranks->scale, worker, range, err);
}

static prg_status solve(solver *self, prg_error *err)
{
    const prg_problem *problem = self->problem;
    const prg_graph *graph = self->ranks->graph;
    prg_stepper *stepper = &self->stepper;
    prg_rank_summary *summary = &self->ranks->summary;
    prg_solver_needs needs = {.fixed_bytes = problem->checkpoint_dir ? PRG_CHECKPOINT_BYTES : 0,
                              .worker_bytes = prg_leaders_bytes(problem->stop_top)};
    PRG_TRY(prg_stepper_open(stepper, graph, problem, needs, err));
    if (problem->checkpoint_dir) {
        PRG_TRY(prg_checkpoint_open(problem, &stepper->vectors, &self->checkpoint, err));
        PRG_TRY(prg_checkpoint_load(&self->checkpoint, &stepper->state, err));
    }
    summary->plan = stepper->layout.plan;
    summary->kernel = stepper->layout.kernel->name;
    summary->resumed_from_pass = stepper->state.passes;

    prg_phase_begin(graph->job, "ranking", PRG_UNIT_PASSES, 0);
    PRG_TRY(iterate(self, err));
    PRG_TRY(prg_parallel_for(graph->job, stepper->layout.workers, graph->info.columns,
                             publish_range, self, err));
    prg_phase_end(graph->job);

    summary->seconds_per_pass = self->pass_seconds[self->timed_passes / 2];
    self->ranks->scores = stepper->vectors.extents[PRG_ESTIMATE];
    stepper->vectors.extents[PRG_ESTIMATE] = (prg_extent){0};
    return PRG_OK;
}

prg_status prg_solve(const prg_problem *problem, prg_ranks *ranks, prg_error *err)
{
    solver self = {.problem = problem, .ranks = ranks};
    prg_status status = solve(&self, err);
    prg_checkpoint_close(&self.checkpoint);
    prg_stepper_close(&self.stepper);
    return status;
}
