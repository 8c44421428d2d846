#include "rank/solver/anderson.h"

#include <math.h>

#define DEPTH PRG_ANDERSON_DEPTH
/* The method starts once a plain step leaves more than this fraction of the residual's norm. */
#define SLOW_RATE 0.4
/* A plain step is sure to multiply the residual's norm by the damping or less. If the norm is ever
 * SLACK times what that guarantees, it counts as a setback, and only plain steps are taken for a
 * while. */
#define SLACK 1.5
#define FIRST_PAUSE_STEPS 4U
/* A remembered step is left out of the least-squares fit if less than this fraction of its change's
 * squared norm is independent of the newer changes: so small a part is rounding noise. */
#define LEAST_NEW_PART 1e-5

/* Sets `mix` by solving the normal equations with Gaussian elimination, newest step first. A step
 * that is nearly a linear combination of newer ones gets weight 0. */
static void solve_mix(prg_anderson *anderson, const double *with_residual)
{
    size_t rows = anderson->rows;
    size_t order[DEPTH];
    double matrix[DEPTH][DEPTH + 1];
    for (size_t i = 0; i < rows; i++)
        order[i] = (anderson->newest + rows - i) % rows;
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < rows; j++)
            matrix[i][j] = anderson->products[order[i]][order[j]];
        matrix[i][DEPTH] = with_residual[order[i]];
    }

    bool used[DEPTH];
    for (size_t i = 0; i < rows; i++) {
        used[i] = matrix[i][i] > LEAST_NEW_PART * anderson->products[order[i]][order[i]];
        for (size_t below = i + 1; used[i] && below < rows; below++) {
            double factor = matrix[below][i] / matrix[i][i];
            for (size_t j = i; j < rows; j++)
                matrix[below][j] -= factor * matrix[i][j];
            matrix[below][DEPTH] -= factor * matrix[i][DEPTH];
        }
    }
    for (size_t i = rows; i-- > 0;) {
        double rest = matrix[i][DEPTH];
        for (size_t j = i + 1; j < rows; j++)
            rest -= matrix[i][j] * anderson->mix[order[j]];
        double weight = used[i] ? rest / matrix[i][i] : 0;
        anderson->mix[order[i]] = isfinite(weight) ? weight : 0;
    }
}

static void learn(prg_anderson *anderson, const prg_anderson_sums *sums)
{
    size_t newest = anderson->newest;
    anderson->rows += anderson->rows < DEPTH;
    anderson->inflow_sums[newest] = sums->inflow_sum;
    for (size_t row = 0; row < anderson->rows; row++)
        anderson->products[row][newest] = anderson->products[newest][row] = sums->with_newest[row];
    solve_mix(anderson, sums->with_residual);
    anderson->newest = (newest + 1) % DEPTH;
}

void prg_anderson_update(prg_anderson *anderson, double damping, double residual_norm,
                         const prg_anderson_sums *sums)
{
    bool first = anderson->last_norm == 0;
    bool slow = !first && residual_norm > SLOW_RATE * anderson->last_norm;
    bool plain = anderson->plain_steps_left > 0;
    double guaranteed = damping * anderson->ceiling;
    anderson->last_norm = residual_norm;
    anderson->ceiling = SLACK * residual_norm;

    if (plain) {
        anderson->plain_steps_left--;
    } else if (!first && residual_norm > guaranteed) {
        /* A setback: drop the history, and take only plain steps for a while. Each such pause is
         * twice as long as the last, so that setbacks are few however many steps there are. */
        *anderson = (prg_anderson){.last_norm = residual_norm,
                                   .plain_steps_left = FIRST_PAUSE_STEPS << anderson->setbacks,
                                   .setbacks = anderson->setbacks +
                                               (anderson->setbacks < PRG_ANDERSON_MOST_SETBACKS)};
    } else {
        if (!first)
            anderson->ceiling = fmin(anderson->ceiling, guaranteed);
        if (anderson->recording)
            learn(anderson, sums);
        anderson->recording |= slow;
    }
}
