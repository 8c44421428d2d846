/* step_rule.h: all that the solver carries from one step to the next, beside its vectors. */
#ifndef PRG_RANK_SOLVER_STEP_RULE_H
#define PRG_RANK_SOLVER_STEP_RULE_H

#include "rank/solver/anderson.h"
#include "rank/solver/bound.h"

/* Zero it, and set the bound's damping. */
typedef struct {
    uint32_t passes;
    bool approaching; /* the next step goes the rest of the way to the given start */
    double residual_sum;
    double magnification; /* of the step last recorded */
    prg_bound bound;
    prg_anderson anderson;
} prg_solver_state;

#endif
