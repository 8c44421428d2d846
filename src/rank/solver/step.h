/* step.h: the solver's work on each node, before and after a sweep. See solver.h for the terms.
 *
 * Each function goes over one range of the partition, a slice at a time, and fills in its tally.
 * Ranges are fixed by the file and tallies are added in order, so no sum depends on the threads. */
#ifndef PRG_RANK_SOLVER_STEP_H
#define PRG_RANK_SOLVER_STEP_H

#include "base/sum.h"
#include "rank/solver/vectors.h"

typedef struct {
    /* From choosing a step. */
    double row_sum_bound; /* the most that the contributions could add up to in one row */
    prg_sum sink_mass;    /* the sinks' part of the step */

    /* From taking it. */
    double step_norm;
    double residual_norm;
    double residual_sum;
    uint64_t imbalance; /* integers received less integers sent */
    prg_anderson_sums history;
} prg_tally;

void prg_tally_add(prg_tally *total, const prg_tally *part);

/* An amount that is spread over all nodes. */
typedef struct {
    double by_jump; /* times the node's entry in the jump vector, which must exist unless it is 0 */
    double each;
} prg_spread;

/* How to work out a node's step. It is the residual less a mix of `rows` inflows from Anderson's
 * history, or, if to_start is set, the start less the estimate. `extra` is then added. */
typedef struct {
    size_t rows;
    float mix[PRG_ANDERSON_DEPTH];
    double mix_unit;
    bool to_start; /* without a start vector, the step is then just `extra` */
    prg_spread extra;
    /* The first step also sets the estimate to 0 and the residual to `jump`. */
    bool first;
    prg_spread jump;
} prg_step_choice;

prg_status prg_choose_step(const prg_vectors *vectors, const prg_step_choice *choice,
                           unsigned worker, uint64_t range, prg_tally *tally, prg_error *err);

/* What prg_take_step needs to know, beside the sweep's sums. */
typedef struct {
    prg_operand operand; /* in a fine sweep the sums go to the residual, and no step is taken */
    double damping;
    prg_spread from_sinks;
    double sink_return; /* the part of a sink's own step that it gets back, beyond the spread */
    /* If rows is not 0, the step is recorded in row `newest`, magnified to suit a float. */
    size_t rows;
    size_t newest;
    double magnification;
} prg_step_effect;

prg_status prg_take_step(const prg_vectors *vectors, const prg_step_effect *effect, unsigned worker,
                         uint64_t range, const void *sums, prg_tally *tally, prg_error *err);

/* No true rank is negative, so raising a score to 0 only brings it nearer. */
static inline double prg_score(double estimate, double residual, double scale)
{
    double sum = estimate + residual;
    return sum > 0 ? sum * scale : 0;
}

/* Turns the estimate into the scores. */
prg_status prg_publish(const prg_vectors *vectors, double scale, unsigned worker, uint64_t range,
                       prg_error *err);

#endif
