/* step_rule.h: which step the solver takes next, and how its state changes afterwards.
 *
 * This is arithmetic on a few numbers, which touches no vector, thread or file. It is the place to
 * add a method that converges in fewer passes. iteration.h carries the steps out. */
#ifndef PRG_RANK_SOLVER_STEP_RULE_H
#define PRG_RANK_SOLVER_STEP_RULE_H

#include "rank/solver/bound.h"
#include "rank/solver/step.h"

/* All that the solver carries from one step to the next, besides its vectors. */
typedef struct {
    uint32_t passes;
    bool begun; /* false until a step has initialised the scores and the residual */
    /* Whether the next step moves the estimate the rest of the way to the start vector. */
    bool approaching;
    double residual_sum;
    double magnification; /* the factor applied to the newest entry in Anderson's history */
    prg_bound bound;
    prg_anderson anderson;
} prg_solver_state;

prg_solver_state prg_first_state(const prg_problem *problem);

prg_step_choice prg_next_step(const prg_problem *problem, const prg_solver_state *state);

/* Returns the parameters for the sweep and for prg_take_step. `contributions` is the vector that
 * prg_choose_step wrote, and `chosen` is the total of its tallies over all ranges. */
prg_step_effect prg_effect_of_step(const prg_problem *problem, const prg_solver_state *state,
                                   const prg_extent *contributions, const prg_tally *chosen);

/* The most L1 error that a sweep at this fixed-point scale can add, by rounding contributions times
 * weights to integers. 0 without weights. */
double prg_edge_rounding(const prg_problem *problem, double scale);
/* Whether an error of `edge_rounding` would use up too much of the tolerance, so that a fine pass
 * must first sum what the ordinary pass will round off. */
bool prg_needs_fine_sweep(const prg_problem *problem, const prg_solver_state *state,
                          double edge_rounding);

/* Updates *state after a step. `taken` is the total of prg_take_step's tallies over all ranges. */
void prg_learn_from_step(const prg_problem *problem, prg_solver_state *state,
                         const prg_step_choice *choice, const prg_step_effect *effect,
                         const prg_tally *taken);

#endif
