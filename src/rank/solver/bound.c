#include "rank/solver/bound.h"

#include <math.h>

#define ROUNDOFF 0x1p-53

/* The number of roundings by which one step can disturb the residual, each at most ROUNDOFF times
 * the step's norm. They come from computing:
 *
 *      3   the step, from its integer contribution
 *      9   the inflow. Along edges 5: a weight, the sum's conversion, the factor (2), the product.
 *          From sinks 7: their sum, the factor (2), the jump vector (3), the product; or under the
 *          rule "others" 3, on amounts up to 3 times the step
 *      6   adding up the inflow's parts, again on up to 3 times the step
 *      1   taking the step off the residual, where the old residual counts once too
 *      1   to cover products of roundings
 *
 * Under the rule "self" nothing is spread from sinks, so the inflow takes 5 and adding it up at
 * most 2, which makes 12 in all. That leaves room for its 2 in dividing a sink's inflow by 1 - c,
 * which disturb only the scores, but on amounts up to 1 / (1 - a) times the step. */
#define STEP_ROUNDINGS 20
/* The same division under the rule "others": c, 1 - c and the quotient, which is at most the step.
 * Adding to the scores is one rounding more, of their own norm. */
#define SCORE_ROUNDINGS 3
/* Roundings to allow for the damping a and the weights, which were rounded when they were read.
 * Each such error moves the true ranks by at most 2 / (1 - a) times its size. */
#define INPUT_ROUNDINGS 8
/* Roundings that happen only once: 5 in the first residual, 3 in making the first scores from it, 1
 * in scaling the scores, and 10 for printing them to within 1e-15. */
#define FIXED_ROUNDINGS 19
/* A safety factor for the rounding of the norms themselves, which are summed in double precision,
 * with under 2^17 additions between any term and the total. */
#define NORM_MARGIN (1 + 0x1p-30)

prg_bound prg_first_bound(double damping, double solved_return)
{
    /* The first residual is the jump vector times 1 - damping. */
    return (prg_bound){.damping = damping,
                       .sink_excess = fmax(0, -solved_return / (1 - solved_return)),
                       .residual_norm = 1 - damping};
}

void prg_bound_add_step(prg_bound *bound, double step_norm, double residual_norm,
                        double edge_rounding)
{
    double norm_before = bound->residual_norm;
    double score_norm = 1 + residual_norm / (1 - bound->damping);
    bound->residual_norm = residual_norm;
    bound->residual_drift +=
        ROUNDOFF * (STEP_ROUNDINGS * step_norm + norm_before + residual_norm) + edge_rounding;
    bound->score_drift += ROUNDOFF * (SCORE_ROUNDINGS * step_norm + score_norm);
}

double prg_bound_rounding(const prg_bound *bound)
{
    double amplified = bound->residual_drift + INPUT_ROUNDINGS * ROUNDOFF;
    return NORM_MARGIN *
           (amplified / (1 - bound->damping) + bound->score_drift + FIXED_ROUNDINGS * ROUNDOFF);
}

double prg_bound_total(const prg_bound *bound)
{
    double a = bound->damping;
    return NORM_MARGIN * (a / (1 - a) + bound->sink_excess) * bound->residual_norm +
           prg_bound_rounding(bound);
}

double prg_least_proven_gap(double bound, double scale)
{
    /* 8 * ROUNDOFF covers the rounding of this product and of the gap between the scores. */
    return bound * scale * (1 + 8 * ROUNDOFF);
}

double prg_steps_needed(double damping, double tolerance)
{
    /* The first residual's norm is at most 2, and each step multiplies it by the damping or
     * less. */
    return damping > 0 ? fmax(1, ceil(log(tolerance * (1 - damping) / 2) / log(damping))) : 1;
}

double prg_floor_above(double rounding)
{
    double wanted = 1.5 * rounding;
    /* This positive power of 10 is exact as a double; a negative one would not be. */
    double inverse_power = pow(10, -floor(log10(wanted)));
    return ceil(wanted * inverse_power) / inverse_power;
}

double prg_tolerance_floor(double damping)
{
    /* `moved` is the sum of all steps' norms: at most 1 + 2 / (1 - damping) for plain steps. At a
     * high damping few graphs come near that, so at most 24 is assumed; if that proves too low, the
     * solver refuses the tolerance later. */
    double moved = fmin(1 + 2 / (1 - damping), 24);
    prg_bound bound = prg_first_bound(damping, 0);
    prg_bound_add_step(&bound, moved, moved, 0);
    bound.score_drift += ROUNDOFF * prg_steps_needed(damping, 1e-14);
    /* Released versions accepted the tolerances that follow from two roundings fewer. The floor's
     * margin covers them. */
    return prg_floor_above(prg_bound_rounding(&bound) - NORM_MARGIN * 2 * ROUNDOFF);
}
