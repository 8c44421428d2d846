#include "output/write/numbers.h"
#include "support/programs.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check_score(double score)
{
    char ours[PRG_MAX_NUMBER_BYTES + 1] = "";
    char theirs[PRG_MAX_NUMBER_BYTES];
    ours[prg_format_score(score, ours)] = '\0';
    (void)snprintf(theirs, sizeof theirs, "%#.17g", score);
    if (strcmp(ours, theirs) != 0 || strtod(ours, NULL) != score)
        cr_assert_fail("%a is %s, not %s", score, theirs, ours);
}

static void check_scores_around(double score)
{
    check_score(nextafter(score, 0));
    check_score(score);
    check_score(nextafter(score, INFINITY));
}

Test(numbers, scores_match_libc_at_every_power_of_two_and_ten)
{
    for (int exponent = DBL_MIN_EXP - DBL_MANT_DIG; exponent < 50; exponent++)
        check_scores_around(ldexp(1, exponent));
    for (int exponent = -323; exponent < 15; exponent++)
        check_scores_around(strtod(test_format("1e%d", exponent), NULL));
}

Test(numbers, random_scores_match_libc)
{
    uint64_t state = 1;
    uint64_t usual = prg_bits_of(1e-12);
    uint64_t limit = prg_bits_of(1e15);
    for (int i = 0; i < 100000; i++) {
        check_score(prg_double_of(random_below(&state, limit)));
        check_score(prg_double_of(usual + random_below(&state, limit - usual)));
        /* Short fractions often lie exactly halfway between two texts. */
        check_score(ldexp((double)random_below(&state, 1 << 20), -(int)random_below(&state, 40)));
    }
}

static char *weight_text(double weight, char text[PRG_MAX_NUMBER_BYTES + 1])
{
    text[prg_format_weight(weight, text)] = '\0';
    return text;
}

Test(numbers, weights_look_as_they_were_written)
{
    const char *const written[] = {"0", "3", "0.1", "2.5", "1e-07", "1e+300", "123456789012345"};
    char text[PRG_MAX_NUMBER_BYTES + 1];
    for (size_t i = 0; i < PRG_COUNT_OF(written); i++)
        cr_assert_str_eq(weight_text(strtod(written[i], NULL), text), written[i]);
}

Test(numbers, random_weights_read_back_exactly)
{
    uint64_t state = 2;
    char text[PRG_MAX_NUMBER_BYTES + 1];
    for (int i = 0; i < 20000; i++) {
        double weight = prg_double_of(random_below(&state, prg_bits_of(INFINITY)));
        if (strtod(weight_text(weight, text), NULL) != weight)
            cr_assert_fail("%a came out as %s", weight, text);
    }
}

Test(numbers, a_locale_with_a_decimal_comma_changes_nothing, .init = enter_scratch,
     .fini = leave_scratch)
{
    write_text(
        "comma",
        "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n");
    (void)run_command("localedef --force --inputfile comma ./built");
    cr_assert_eq(setenv("LOCPATH", "/proc/self/cwd", 1), 0);
    if (!setlocale(LC_NUMERIC, "built"))
        cr_skip_test("localedef cannot make a locale here");
    cr_assert_str_eq(test_format("%g", 2.5), "2,5");

    char text[PRG_MAX_NUMBER_BYTES + 1];
    cr_assert_str_eq(weight_text(2.5, text), "2.5");
    text[prg_format_score(0.25, text)] = '\0';
    cr_assert_str_eq(text, "0.25000000000000000");
    (void)setlocale(LC_NUMERIC, "C");
}
