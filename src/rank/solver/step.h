/* step.h: the solver's work on each node, before and after a sweep. See solver.h for the terms.
 *
 * Each function that takes a `range` works on that range, numbered from the partition's first, a
 * slice (vectors.h) at a time. Its totals over the range's nodes go in a prg_tally. The file fixes
 * the ranges, and their tallies are added in order, so no sum depends on the threads. */
#ifndef PRG_RANK_SOLVER_STEP_H
#define PRG_RANK_SOLVER_STEP_H

#include "base/sum.h"
#include "rank/solver/vectors.h"

typedef struct {
    /* Totals over nodes, set by prg_choose_step. */
    double row_sum_bound; /* the most that the contributions could add up to in one row */
    prg_sum sink_mass;    /* the sum of the step over the sinks */

    /* Totals over nodes, set by prg_take_step. */
    double step_norm;
    double residual_norm;
    double residual_sum;
    uint64_t imbalance; /* fixed-point units received less those sent; 0 over a sound graph */
    prg_anderson_sums history;
} prg_tally;

void prg_tally_add(prg_tally *total, const prg_tally *part);

/* An amount spread over all nodes: each gets `each`, plus `by_jump` times its entry in the jump
 * vector. */
typedef struct {
    double by_jump; /* must be 0 if there are no seeds, since no jump vector is then stored */
    double each;
} prg_spread;

/* How to compute a node's step. It is the residual less mix_unit * mix[i] * inflow i, for each of
 * the `rows` inflows in Anderson's history; or, if to_start is set, the start vector less the
 * estimate; or else, for the first step, 0. `extra` is then added. */
typedef struct {
    size_t rows;
    float mix[PRG_ANDERSON_DEPTH];
    double mix_unit;
    bool to_start;
    prg_spread extra;
    /* Set for the first step, which also initialises the estimate to 0 and the residual to
     * `jump`. */
    bool first;
    prg_spread jump;
} prg_step_choice;

prg_status prg_choose_step(const prg_vectors *vectors, const prg_step_choice *choice,
                           unsigned worker, uint64_t range, prg_tally *tally, prg_error *err);

/* What prg_take_step needs to know, beside the sweep's sums. */
typedef struct {
    prg_operand operand; /* if operand.fine, the sums only correct the residual; no step is taken */
    double damping;
    prg_spread from_sinks;
    double sink_return; /* a sink's inflow is from_sinks plus this times its own step */
    /* If `rows` is not 0, the step is recorded in row `newest` of Anderson's history, which then
     * has `rows` rows. Its values are multiplied by `magnification`, to keep them in a float's
     * range. */
    size_t rows;
    size_t newest;
    double magnification;
} prg_step_effect;

prg_status prg_take_step(const prg_vectors *vectors, const prg_step_effect *effect, unsigned worker,
                         uint64_t range, const void *sums, prg_tally *tally, prg_error *err);

/* A node's final score. A negative one is raised to 0, which only brings it nearer to the true
 * rank, since that is never negative. */
static inline double prg_score(double stored, double scale)
{
    return stored > 0 ? stored * scale : 0;
}

/* Overwrites one range of PRG_SCORES with the final scores (prg_score). */
prg_status prg_publish(const prg_vectors *vectors, double scale, unsigned worker, uint64_t range,
                       prg_error *err);

#endif
