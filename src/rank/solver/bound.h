/* bound.h: how far the result can be from the true ranks, rounding included.
 *
 * With damping a and transition matrix P, for any estimate x with residual r, the true ranks are x
 * + r + (aP)r + (aP)^2 r + ..., where P does not raise an L1 norm. So x + r, which becomes the
 * scores, is within a|r| / (1 - a) of them.
 *
 * The stored residual differs from the true one by floating-point rounding. The sums over edges are
 * exact, so there are only a few roundings for each node in each step, in proportion to the step,
 * and steps shrink. This module adds up a bound on them. */
#ifndef PRG_RANK_SOLVER_BOUND_H
#define PRG_RANK_SOLVER_BOUND_H

#include <stdint.h>

/* The running state of the error bound. To initialise it, zero it and set `damping`. */
typedef struct {
    double damping;
    double residual_norm;
    double residual_drift; /* bounds the L1 distance from the stored residual to the true one */
    double estimate_drift; /* bounds the L1 distance from the stored estimate to the steps' sum */
} prg_bound;

/* Updates the bound after a step, from the L1 norms of the step and of the new residual.
 * `edge_rounding` is the most error from rounding contributions times weights to integers. */
void prg_bound_add_step(prg_bound *bound, double step_norm, double residual_norm,
                        double edge_rounding);

/* The whole error bound, and the part of it due to rounding, which no further steps can remove. */
double prg_bound_total(const prg_bound *bound);
double prg_bound_rounding(const prg_bound *bound);

/* Returns the gap above which two scores are proven to be in true order, if they were multiplied by
 * `scale` and `bound` is their unscaled error bound. */
double prg_least_proven_gap(double bound, double scale);

/* The number of plain steps that is sure to meet the tolerance, from any start. */
double prg_steps_needed(double damping, double tolerance);
/* The least tolerance that is accepted at this damping, rounded up to one significant digit. */
double prg_tolerance_floor(double damping);
/* The least tolerance to suggest once the rounding error has reached `rounding`: 1.5 times that,
 * rounded up to one significant digit. */
double prg_floor_above(double rounding);

#endif
