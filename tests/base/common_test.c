#include "base/sum.h"
#include "support/support.h"

Test(common, arithmetic_holds_at_the_extremes)
{
    cr_assert(prg_ceil_div(0, 8) == 0 && prg_ceil_div(8, 8) == 1 && prg_ceil_div(9, 8) == 2);
    cr_assert_eq(prg_ceil_div(UINT64_MAX, 2), UINT64_C(1) << 63);
    cr_assert(prg_excess(5, 3) == 2 && prg_excess(3, 5) == 0);
    cr_assert(prg_bit_width(0) == 0 && prg_bit_width(8) == 4 && prg_bit_width(UINT64_MAX) == 64);
}

Test(common, bytes_and_their_prefix_keys_sort_alike)
{
    static const char *const rising[] = {"", "a", "abcdefg", "abcdefgh", "b", "\x7F", "\xC3\xA9"};
    for (size_t i = 1; i < PRG_COUNT_OF(rising); i++) {
        const char *low = rising[i - 1];
        const char *high = rising[i];
        cr_assert_lt(prg_compare_bytes(low, strlen(low), high, strlen(high)), 0);
        cr_assert_gt(prg_compare_bytes(high, strlen(high), low, strlen(low)), 0);
        cr_assert_lt(prg_prefix_key(low, strlen(low)), prg_prefix_key(high, strlen(high)));
    }
}

Test(common, a_sum_keeps_what_each_addition_rounds_off)
{
    prg_sum halves[2] = {{1, 0}, {1, 0}};
    for (int i = 0; i < 1 << 20; i++)
        prg_sum_add(&halves[i % 2], 0x1p-60);
    prg_sum_merge(&halves[0], halves[1]);
    cr_assert_eq(prg_sum_total(halves[0]), 2 + 0x1p-40);

    prg_sum cancelling = {1, 0};
    prg_sum_add(&cancelling, 1e100);
    prg_sum_add(&cancelling, -1e100);
    cr_assert_eq(prg_sum_total(cancelling), 1);
}
