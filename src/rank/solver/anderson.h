/* anderson.h: choosing better steps from the last few.
 *
 * Each step changed the residual by a known vector. Anderson's method finds the linear combination
 * (the "mix") of the last few changes that best cancels the present residual, in the least-squares
 * sense. It takes the same combination of their steps, and a plain step from there. The solver
 * accounts exactly for whatever step it is given, so little precision is needed: the history is
 * kept in bfloat16, with a row for each remembered step.
 *
 * The history costs memory traffic, so the method starts only once plain steps turn out slow. It
 * can also go wrong: if the residual shrinks less than plain steps guarantee (a "setback"), plain
 * steps take over for a while. */
#ifndef PRG_RANK_SOLVER_ANDERSON_H
#define PRG_RANK_SOLVER_ANDERSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRG_ANDERSON_DEPTH 5
#define PRG_ANDERSON_MOST_SETBACKS 24

/* Sums over all nodes, for the step just added to the history. The arrays have an entry for each
 * remembered step: the dot product of the change that it made to the residual with another
 * vector. */
typedef struct {
    double with_newest[PRG_ANDERSON_DEPTH];   /* with the newest step's change */
    double with_residual[PRG_ANDERSON_DEPTH]; /* with the present residual */
    double inflow_sum;
} prg_anderson_sums;

/* The state of Anderson's method. It starts zeroed. */
typedef struct {
    bool recording;
    size_t rows;   /* the number of steps in the history, one row each */
    size_t newest; /* the history row that the next step will be stored in */
    double products[PRG_ANDERSON_DEPTH][PRG_ANDERSON_DEPTH];
    double inflow_sums[PRG_ANDERSON_DEPTH];
    /* The weight of each remembered inflow. Their weighted sum is subtracted from a plain step. */
    double mix[PRG_ANDERSON_DEPTH];

    double last_norm;
    double ceiling; /* if the next residual's norm exceeds damping * ceiling, it is a setback */
    uint32_t plain_steps_left;
    uint32_t setbacks;
} prg_anderson;

/* Updates the state after a step, from the new residual's L1 norm and, if `recording` was set, from
 * `sums`. Sets `mix` for the next step, and `recording` if that step is to go in the history. */
void prg_anderson_update(prg_anderson *anderson, double damping, double residual_norm,
                         const prg_anderson_sums *sums);

#endif
