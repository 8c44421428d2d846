/* anderson.h: choosing better steps from the last few.
 *
 * Each step changed the residual by a known vector. Anderson's method finds the mix of the last
 * changes that comes nearest to the present residual, in the least-squares sense, and takes the
 * plain step from where that mix of steps would have led. The solver accounts exactly for whatever
 * step it is given, so this needs no precision: the history is kept in bfloat16.
 *
 * It costs traffic, so it starts only once plain steps turn out slow. And it can go wrong, so it
 * is held to what plain steps guarantee: if it falls behind that, they take over for a while. */
#ifndef PRG_RANK_SOLVER_ANDERSON_H
#define PRG_RANK_SOLVER_ANDERSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRG_ANDERSON_DEPTH 5
#define PRG_ANDERSON_MOST_SETBACKS 24

/* Sums over all nodes, for the step just recorded. */
typedef struct {
    double with_newest[PRG_ANDERSON_DEPTH];   /* each row's change, dotted with the newest change */
    double with_residual[PRG_ANDERSON_DEPTH]; /* and with the residual */
    double inflow_sum;
} prg_anderson_sums;

/* Zeroed to start with. */
typedef struct {
    bool recording;
    size_t rows;   /* of the history that are filled */
    size_t newest; /* the row that the coming step goes to */
    double products[PRG_ANDERSON_DEPTH][PRG_ANDERSON_DEPTH];
    double inflow_sums[PRG_ANDERSON_DEPTH];
    double mix[PRG_ANDERSON_DEPTH]; /* of the rows' inflows, to take off the plain step */

    double last_norm;
    double ceiling; /* on the residual's norm */
    uint32_t plain_steps_left;
    uint32_t setbacks;
} prg_anderson;

/* Takes in what a step led to: the L1 norm of the residual, and the sums if it was recording.
 * Sets `mix` for the next step, and whether to record that. */
void prg_anderson_update(prg_anderson *anderson, double damping, double residual_norm,
                         const prg_anderson_sums *sums);

#endif
