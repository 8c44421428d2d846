/* bound.h: how far the result can be from the true ranks, rounding included.
 *
 * With damping a and transition matrix P, for any estimate x with residual r, the true ranks are x
 * + r + (aP)r + (aP)^2 r + ..., where P does not raise an L1 norm. So x + r, which becomes the
 * scores, is within a|r| / (1 - a) of them.
 *
 * If a sink's score is x + r / (1 - c) instead (solver.h), its residual counts for less when c > 0,
 * since that is a part of the same series. When c < 0 it counts for -c / (1 - c) times |r| more.
 *
 * The stored scores and residual differ from the true ones by floating-point rounding. The sums
 * over edges are exact, so there are only a few roundings for each node in each step, in proportion
 * to the step, and steps shrink. This module adds up a bound on them. There are three kinds:
 *
 *  - An error e in an inflow goes into both the scores and the residual, just as a change in the
 *    jump vector would. That moves the ranks by at most |e| / (1 - a).
 *  - An error e in the residual alone counts as any residual does, so for less than |e| / (1 - a).
 *  - An error e in the scores alone counts for |e|. */
#ifndef PRG_RANK_SOLVER_BOUND_H
#define PRG_RANK_SOLVER_BOUND_H

#include <stdint.h>

/* The running state of the error bound. */
typedef struct {
    double damping;
    double sink_excess; /* -c / (1 - c) if that is above 0, else 0 */
    double residual_norm;
    double residual_drift; /* bounds the L1 norms of all errors of the first two kinds, summed */
    double score_drift;    /* the same for the third kind */
} prg_bound;

/* The bound before any step. `solved_return` is the c above, or 0. */
prg_bound prg_first_bound(double damping, double solved_return);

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
