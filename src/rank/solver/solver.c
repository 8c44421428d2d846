#include "rank/solver/solver.h"

#include "base/clock.h"
#include "job/progress.h"
#include "job/team.h"
#include "rank/solver/checkpoint.h"
#include "rank/solver/iteration.h"
#include "rank/solver/top_k_proof.h"

#include <math.h>

#define TIMED_PASSES 255

typedef struct {
    prg_problem problem; /* a copy, whose arithmetic may yet change */
    prg_ranks *ranks;
    prg_iteration iteration;
    prg_checkpoint checkpoint;
    bool restarted; /* the start vector came from a checkpoint of version 1 */
    double bound;   /* the error bound after the last whole step */
    double rate;    /* the factor by which that step changed the bound */
    double last_saved;
    double all_seconds;    /* the wall time of all passes */
    double shared_seconds; /* the part of all_seconds spent in parallel loops */
    size_t timed_passes;
    double pass_seconds[TIMED_PASSES]; /* the first passes' times, sorted for the median */
} solver;

static void note_time(solver *self, double seconds)
{
    if (self->timed_passes == TIMED_PASSES)
        return;
    size_t place = self->timed_passes++;
    for (; place > 0 && self->pass_seconds[place - 1] > seconds; place--)
        self->pass_seconds[place] = self->pass_seconds[place - 1];
    self->pass_seconds[place] = seconds;
}

/* A fine pass takes no step, so it repeats the bound of the pass before. */
static void report_pass(solver *self)
{
    const prg_problem *problem = &self->problem;
    const prg_solver_state *state = &self->iteration.state;
    if (!self->iteration.mid_step) {
        double bound = prg_bound_total(&state->bound);
        self->rate = bound / self->bound;
        self->bound = bound;
    }
    double expected = problem->max_passes;
    if (!problem->plain) {
        double rate = fmax(fmin(self->rate, problem->damping), 1e-3);
        double left = fmax(0, ceil(log(problem->tolerance / self->bound) / log(rate)));
        expected = fmin(expected, state->passes + left);
    }
    prg_phase_pass(self->ranks->graph->job, state->passes, (uint64_t)expected, self->bound);
}

static prg_status judge(solver *self, bool *finished, prg_error *err)
{
    const prg_problem *problem = &self->problem;
    const prg_iteration *iteration = &self->iteration;
    prg_rank_summary *summary = &self->ranks->summary;
    summary->passes = iteration->state.passes;
    summary->error_bound = prg_bound_total(&iteration->state.bound);
    summary->converged = summary->error_bound <= problem->tolerance;
    if (problem->stop_top > 0)
        PRG_TRY(prg_prove_top_k(&iteration->vectors, problem->stop_top, self->ranks->scale,
                                summary->error_bound, &summary->stopped_at_top, err));
    /* A restart loses the accuracy that the earlier passes had reached, so they do not count
     * against the limit, unless that is an exact number of steps. */
    uint32_t uncounted = self->restarted && !problem->plain ? summary->resumed_from_pass : 0;
    *finished = summary->passes - uncounted >= problem->max_passes || summary->stopped_at_top ||
                (summary->converged && !problem->plain);

    double rounding = prg_bound_rounding(&iteration->state.bound);
    if (!*finished && !problem->plain && rounding > problem->tolerance &&
        summary->error_bound < 2 * rounding)
        return prg_refuse_tolerance(problem, prg_floor_above(rounding), err);
    return PRG_OK;
}

/* Saves a checkpoint if the interval has passed. The leader's clock decides, since all members must
 * save the same pass. */
static prg_status save_if_due(solver *self, prg_error *err)
{
    /* A checkpoint holds no start vector, so the old one must stay while that is needed. */
    if (self->restarted && self->iteration.state.approaching)
        return PRG_OK;
    uint64_t due = prg_seconds() - self->last_saved >= self->problem.checkpoint_seconds;
    PRG_TRY(prg_team_broadcast(self->ranks->graph->job, &due, sizeof due, err));
    if (!due)
        return PRG_OK;
    PRG_TRY(prg_checkpoint_save(&self->checkpoint, &self->iteration.state, err));
    self->last_saved = prg_seconds();
    return PRG_OK;
}

static prg_status advance(solver *self, prg_error *err)
{
    const prg_pool *pool = &self->ranks->graph->job->pool;
    double shared_before = pool->loop_seconds;
    double began = prg_seconds();
    PRG_TRY(prg_iteration_advance(&self->iteration, err));
    double seconds = prg_seconds() - began;
    self->all_seconds += seconds;
    self->shared_seconds += pool->loop_seconds - shared_before;
    note_time(self, seconds);
    return PRG_OK;
}

static prg_status iterate(solver *self, prg_error *err)
{
    self->last_saved = prg_seconds();
    for (bool finished = false; !finished;) {
        PRG_TRY(advance(self, err));
        report_pass(self);
        if (self->iteration.mid_step)
            continue;
        PRG_TRY(judge(self, &finished, err));
        if (!finished && self->checkpoint.path)
            PRG_TRY(save_if_due(self, err));
    }
    return PRG_OK;
}

static prg_status publish_range(void *context, unsigned worker, uint64_t range, prg_error *err)
{
    const solver *self = context;
    return prg_publish(&self->iteration.vectors, self->ranks->scale, worker, range, err);
}

/* A checkpoint of version 1 holds an estimate, and scores made from that by adding the residual
 * would differ between nodes with the same in-links. So it serves only as a start. */
static prg_status resume(solver *self, prg_error *err)
{
    prg_iteration *iteration = &self->iteration;
    prg_solver_state *state = &iteration->state;
    PRG_TRY(prg_checkpoint_open(&self->problem, &iteration->vectors, &self->checkpoint, err));
    PRG_TRY(prg_checkpoint_load(&self->checkpoint, state, err));
    self->bound = prg_bound_total(&state->bound);
    uint32_t passes = state->passes;
    self->restarted = passes > 0 && !state->begun;
    if (!self->restarted)
        return PRG_OK;
    *state = prg_first_state(&self->problem);
    state->passes = passes;
    state->approaching = true;
    return prg_vectors_restart(&iteration->vectors, err);
}

static prg_status solve(solver *self, prg_error *err)
{
    const prg_problem *problem = &self->problem;
    const prg_graph *graph = self->ranks->graph;
    prg_iteration *iteration = &self->iteration;
    prg_rank_summary *summary = &self->ranks->summary;
    size_t proof_bytes = prg_top_k_proof_bytes(problem->stop_top);
    prg_solver_needs needs = {.fixed_bytes = (prg_works_alone(graph->job) ? 0 : proof_bytes) +
                                             (problem->checkpoint_dir ? PRG_CHECKPOINT_BYTES : 0),
                              .worker_bytes = proof_bytes};
    PRG_TRY(prg_check_team_agrees(problem, err));
    PRG_TRY(prg_suit_arithmetic_to_weights(&self->problem, &self->ranks->budget, err));
    PRG_TRY(prg_iteration_open(iteration, problem, &self->ranks->budget, needs, err));
    self->bound = prg_bound_total(&iteration->state.bound);
    if (problem->checkpoint_dir)
        PRG_TRY(resume(self, err));
    summary->plan = iteration->layout.plan;
    summary->kernel = iteration->layout.kernel->name;
    summary->resumed_from_pass = iteration->state.passes;

    prg_phase_begin(graph->job, "ranking", PRG_UNIT_PASSES, 0);
    /* Tells where the run begins. Its total of 0 sets this call apart from those after a pass. */
    prg_phase_pass(graph->job, iteration->state.passes, 0, self->bound);
    PRG_TRY(iterate(self, err));
    PRG_TRY(prg_parallel_for(&graph->job->pool, iteration->layout.workers,
                             prg_range_count(iteration->partition.ranges), publish_range, self,
                             err));
    prg_phase_end(graph->job);

    summary->seconds_per_pass = self->pass_seconds[self->timed_passes / 2];
    summary->serial_share = 1 - self->shared_seconds / fmax(self->all_seconds, 1e-9);
    summary->swept_bytes = iteration->sweep->swept_bytes;
    summary->exchanged_bytes = prg_exchange_sent_bytes(iteration->exchange);
    self->ranks->first_node = iteration->partition.first_node;
    self->ranks->scores = iteration->vectors.extents[PRG_SCORES];
    iteration->vectors.extents[PRG_SCORES] = (prg_extent){0};
    PRG_TRY(prg_team_add(graph->job, &summary->swept_bytes, 1, err));
    return prg_team_add(graph->job, &summary->exchanged_bytes, 1, err);
}

prg_status prg_solve(const prg_problem *problem, prg_ranks *ranks, prg_error *err)
{
    solver self = {.problem = *problem, .ranks = ranks, .rate = problem->damping};
    prg_status status = solve(&self, err);
    prg_checkpoint_close(&self.checkpoint);
    prg_iteration_close(&self.iteration);
    return status;
}
