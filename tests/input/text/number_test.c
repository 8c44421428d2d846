#include "support/support.h"

#include "input/text/number.h"

#include <stdio.h>
#include <stdlib.h>

Test(number, both_ways_of_reading_a_weight_round_as_strtod_does)
{
    uint64_t state = 7;
    size_t wrong = 0;
    size_t quick = 0;
    for (int round = 0; round < 50000; round++) {
        char text[400] = {0};
        int digits = (int)random_below(&state, 22);
        double value = (double)random_bits(&state) / (double)(UINT64_C(1) << round % 64);
        if (round % 3 == 0)
            value = prg_double_of(1 + random_below(&state, prg_bits_of(1e307)));
        int length = round % 3 == 2 ? snprintf(text, sizeof text, "%.*f", digits, value)
                                    : snprintf(text, sizeof text, "%.*g", digits, value);
        double expected = strtod(text, NULL);
        double got = -1;
        prg_field field = {text, (size_t)length, PRG_UNQUOTED};
        wrong += prg_parse_weight(field, PRG_MARK_POINT, &got, &err) != PRG_OK || got != expected;
        if (prg_take_weight(text, PRG_MARK_POINT, &got) == text + length) {
            quick++;
            wrong += got != expected;
        }
    }
    cr_assert_eq(wrong, 0);
    cr_assert_gt(quick, 1000);
}
