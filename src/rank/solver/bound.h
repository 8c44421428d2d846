/* bound.h: how far the result can be from the true ranks, rounding included.
 *
 * For any estimate x with residual r, the true ranks are x + r + (aP)r + (aP)^2 r + ..., where P
 * does not raise an L1 norm. So x + r, which is what we publish, is within a|r| / (1 - a) of them.
 *
 * The residual that the solver holds differs from the true one by what it has rounded off. The
 * sums over edges are exact, so that is a few roundings for each node in each step, in proportion
 * to the step, and steps shrink. This module keeps the account. */
#ifndef PRG_RANK_SOLVER_BOUND_H
#define PRG_RANK_SOLVER_BOUND_H

#include <stdint.h>

/* Zero it, and set the damping. */
typedef struct {
    double damping;
    double residual_norm;
    double residual_drift; /* at least the L1 distance from the held residual to the true one */
    double estimate_drift; /* and from the held estimate to the sum of the steps */
} prg_bound;

/* The norms are of the step and of the residual after it. `edge_rounding` is the most that
 * rounding products with weights to integers can have lost. */
void prg_bound_add_step(prg_bound *bound, double step_norm, double residual_norm,
                        double edge_rounding);

/* The bound, and the part of it that no more steps can remove. */
double prg_bound_total(const prg_bound *bound);
double prg_bound_rounding(const prg_bound *bound);

/* Scores, multiplied by `scale`, are in true order if they differ by more than this. */
double prg_least_proven_gap(double bound, double scale);

/* The plain steps that bring any start within the tolerance. */
double prg_steps_needed(double damping, double tolerance);
/* The least tolerance that is accepted: one digit, and a power of ten. */
double prg_tolerance_floor(double damping);
/* The same kind of number, for a run whose rounding has come to `rounding`. */
double prg_floor_above(double rounding);

#endif
