/* step_rule.h: which step the solver takes next, and what it learns from having taken it.
 *
 * This is arithmetic on a few numbers, which touches no vector, thread or file. A new way to save
 * passes starts here. iteration.h carries the steps out. */
#ifndef PRG_RANK_SOLVER_STEP_RULE_H
#define PRG_RANK_SOLVER_STEP_RULE_H

#include "rank/solver/bound.h"
#include "rank/solver/step.h"

/* All that the solver carries from one step to the next, beside its vectors. Zero it, and set the
 * bound's damping. */
typedef struct {
    uint32_t passes;
    bool approaching; /* the next step goes the rest of the way to the given start */
    double residual_sum;
    double magnification; /* of the step that was last recorded in Anderson's history */
    prg_bound bound;
    prg_anderson anderson;
} prg_solver_state;

prg_step_choice prg_next_step(const prg_problem *problem, const prg_solver_state *state);

/* `contributions` and `chosen` are what prg_choose_step made of that choice, over all ranges. */
prg_step_effect prg_effect_of_step(const prg_problem *problem, const prg_solver_state *state,
                                   const prg_extent *contributions, const prg_tally *chosen);

/* The most that a sweep at this scale can lose by rounding products with weights. */
double prg_edge_rounding(const prg_problem *problem, double scale);
/* Whether that would eat into the tolerance, so that a fine sweep must first add it back. */
bool prg_needs_fine_sweep(const prg_problem *problem, const prg_solver_state *state,
                          double edge_rounding);

/* `taken` is the tally of prg_take_step, over all ranges. */
void prg_learn_from_step(const prg_problem *problem, prg_solver_state *state,
                         const prg_step_choice *choice, const prg_step_effect *effect,
                         const prg_tally *taken);

#endif
