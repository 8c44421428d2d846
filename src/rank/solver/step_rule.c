#include "rank/solver/step_rule.h"

#include <float.h>

static prg_spread spread_evenly(const prg_problem *problem, double amount)
{
    return (prg_spread){.each = amount / (double)problem->graph->info.nodes};
}

static prg_spread spread_by_jump(const prg_problem *problem, double amount)
{
    return problem->seeds ? (prg_spread){.by_jump = amount} : spread_evenly(problem, amount);
}

prg_solver_state prg_first_state(const prg_problem *problem)
{
    return (prg_solver_state){.approaching = problem->start != NULL,
                              .bound = prg_first_bound(problem->damping, problem->solved_return)};
}

static prg_step_choice choose_first(const prg_problem *problem, bool to_start)
{
    prg_step_choice choice = {
        .first = true, .to_start = to_start, .jump = spread_by_jump(problem, 1 - problem->damping)};
    /* Without --start, the first step sets the estimate to the jump vector, which is the better
     * guess. But --iterations (problem->plain) must match other tools, so it starts from equal
     * scores as they do. */
    if (!to_start)
        choice.extra = problem->plain ? spread_evenly(problem, 1) : spread_by_jump(problem, 1);
    return choice;
}

prg_step_choice prg_next_step(const prg_problem *problem, const prg_solver_state *state)
{
    if (!state->begun)
        return choose_first(problem, state->approaching);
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
    /* Add a multiple of the jump vector that brings the estimate's sum back to 1. Rounding leaves
     * that sum a little off, and no other error fades as slowly. The amount missing is the
     * residual's sum over 1 - damping, unless the sinks' rank is dropped. */
    if (problem->sinks != PRG_SINKS_DROP)
        choice.extra =
            spread_by_jump(problem, state->residual_sum / (1 - problem->damping) - step_sum);
    return choice;
}

static prg_spread spread_from_sinks(const prg_problem *problem, double sink_mass)
{
    double amount = problem->damping * sink_mass;
    switch (problem->sinks) {
    case PRG_SINKS_JUMP:
        return spread_by_jump(problem, amount);
    case PRG_SINKS_UNIFORM:
        return spread_evenly(problem, amount);
    case PRG_SINKS_OTHERS:
        return (prg_spread){.each = amount / (double)(problem->graph->info.nodes - 1)};
    case PRG_SINKS_SELF:
    case PRG_SINKS_DROP:
        break;
    }
    return (prg_spread){0};
}

prg_step_effect prg_effect_of_step(const prg_problem *problem, const prg_solver_state *state,
                                   const prg_extent *contributions, const prg_tally *chosen)
{
    const prg_anderson *anderson = &state->anderson;
    prg_step_effect effect = {
        .operand = {.contributions = contributions,
                    .scale = problem->arithmetic->scale_for(chosen->row_sum_bound)},
        .damping = problem->damping,
        .from_sinks = spread_from_sinks(problem, prg_sum_total(chosen->sink_mass)),
        .sink_return = problem->sink_return};
    if (anderson->recording) {
        effect.rows = prg_min(anderson->rows + 1, PRG_ANDERSON_DEPTH);
        effect.newest = anderson->newest;
        effect.magnification = 0x1p20 / anderson->last_norm;
    }
    return effect;
}

/* Each edge's contribution times its real weight is rounded by up to half a unit, which is 1 /
 * scale. */
double prg_edge_rounding(const prg_problem *problem, double scale)
{
    double edges =
        problem->arithmetic->weights == PRG_REAL_WEIGHTS ? (double)problem->graph->info.edges : 0;
    return problem->damping * edges / 2 / scale;
}

bool prg_needs_fine_sweep(const prg_problem *problem, const prg_solver_state *state,
                          double edge_rounding)
{
    double a = problem->damping;
    return edge_rounding > problem->tolerance * (1 - a) * (1 - a) / 64 && !problem->plain &&
           problem->max_passes - state->passes >= 2;
}

void prg_learn_from_step(const prg_problem *problem, prg_solver_state *state,
                         const prg_step_choice *choice, const prg_step_effect *effect,
                         const prg_tally *taken)
{
    state->begun = true;
    state->approaching = false;
    state->residual_sum = taken->residual_sum;
    state->magnification = effect->magnification;
    if (problem->plain)
        return;

    /* With 32-bit rounding, a step toward the start vector falls a little short. If that vector
     * is so good that the shortfall makes up much of the residual, the next step goes the rest of
     * the way. */
    if (choice->to_start && problem->arithmetic->coarse) {
        double shortfall = (double)problem->total_weight / 2 / effect->operand.scale +
                           FLT_EPSILON * taken->step_norm;
        state->approaching =
            shortfall > taken->residual_norm / 4 && shortfall < taken->step_norm / 4;
    }
    if (!state->approaching)
        prg_anderson_update(&state->anderson, problem->damping, taken->residual_norm,
                            &taken->history);
}
