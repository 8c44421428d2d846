#include "rank/solver/anderson.h"
#include "support/support.h"

static const prg_anderson_sums no_sums;

Test(anderson, it_stays_off_while_plain_steps_are_fast)
{
    prg_anderson anderson = {0};
    double norm = 1;
    for (int step = 0; step < 10; step++)
        prg_anderson_update(&anderson, 0.85, norm *= 0.2, &no_sums);
    cr_assert_not(anderson.recording);
    prg_anderson_update(&anderson, 0.85, norm * 0.8, &no_sums);
    cr_assert(anderson.recording);
}

/* The changes are (1, 0), (1, 1) and (1, 1) again; the residual is (3, 2). */
Test(anderson, the_mix_solves_the_least_squares_problem_without_dependent_rows)
{
    prg_anderson anderson = {0};
    prg_anderson_update(&anderson, 0.85, 1, &no_sums);
    prg_anderson_update(&anderson, 0.85, 0.8, &no_sums);
    prg_anderson_update(&anderson, 0.85, 0.6, &(prg_anderson_sums){{1}, {3}, 0});
    cr_assert_float_eq(anderson.mix[0], 3, 1e-15);
    prg_anderson_update(&anderson, 0.85, 0.5, &(prg_anderson_sums){{1, 2}, {3, 5}, 0});
    prg_anderson_update(&anderson, 0.85, 0.4, &(prg_anderson_sums){{1, 2, 2}, {3, 5, 5}, 0});
    cr_assert_eq(anderson.rows, 3);
    cr_assert_float_eq(anderson.mix[0], 1, 1e-15);
    cr_assert_float_eq(anderson.mix[1], 0, 1e-15);
    cr_assert_float_eq(anderson.mix[2], 2, 1e-15);
}

Test(anderson, falling_behind_plain_steps_brings_ever_longer_pauses)
{
    prg_anderson anderson = {0};
    double norm = 1;
    int accelerated = 0;
    for (int step = 0; step < 600; step++) {
        bool plain = anderson.rows == 0;
        accelerated += !plain;
        prg_anderson_update(&anderson, 0.85, norm *= plain ? 0.85 : 1.1, &no_sums);
    }
    cr_assert(accelerated >= 6 && accelerated <= 16, "%d", accelerated);
}
