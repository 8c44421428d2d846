#include "base/text.h"
#include "support/support.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

Test(base_text, utf8_is_what_rfc_3629_allows)
{
    static const struct {
        const char *bytes;
        size_t width;
        bool printable;
    } cases[] = {
        {"ab", 1, true},
        {"\t", 1, false},
        {"\x7F", 1, false},
        {"\xC2\x9B", 2, false}, /* a control character beyond ASCII */
        {"\xC3\xA9", 2, true},
        {"\xE2\x82\xAC", 3, true},
        {"\xF4\x8F\xBF\xBF", 4, true},
        {"", 0, false},
        {"\x80", 0, false},
        {"\xC0\xAF", 0, false},         /* overlong */
        {"\xE0\x9F\xBF", 0, false},     /* overlong */
        {"\xED\xA0\x80", 0, false},     /* a surrogate */
        {"\xF4\x90\x80\x80", 0, false}, /* past U+10FFFF */
    };
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        const char *bytes = cases[c].bytes;
        cr_assert_eq(prg_utf8_width(bytes, strlen(bytes)), cases[c].width, "case %zu", c);
        cr_assert_eq(prg_printable_width(bytes, strlen(bytes)),
                     cases[c].printable ? cases[c].width : 0, "case %zu", c);
        if (cases[c].width > 0)
            cr_assert_eq(prg_utf8_width(bytes, cases[c].width - 1), 0, "case %zu, cut", c);
    }
}

Test(base_text, decimals_agree_with_printf)
{
    uint64_t random = 1;
    for (unsigned i = 0; i < 6400; i++) {
        uint64_t value = i < 64 ? UINT64_MAX >> i : random_bits(&random) >> i % 64;
        char expected[PRG_MAX_DECIMAL_BYTES + 1];
        char text[PRG_MAX_DECIMAL_BYTES + 1] = "";
        (void)snprintf(expected, sizeof expected, "%" PRIu64, value);
        size_t length = prg_format_decimal(value, text);
        uint64_t parsed;
        if (strcmp(text, expected) != 0 || !prg_parse_decimal(text, length, &parsed) ||
            parsed != value)
            cr_assert_fail("%s became %s", expected, text);
    }
}

Test(base_text, only_the_one_spelling_of_a_number_is_a_decimal)
{
    static const char *const others[] = {"",
                                         "00",
                                         "007",
                                         "+1",
                                         "-1",
                                         " 1",
                                         "1 ",
                                         "1.0",
                                         "/",
                                         ":",
                                         "18446744073709551616",
                                         "99999999999999999999"};
    for (size_t c = 0; c < PRG_COUNT_OF(others); c++) {
        uint64_t value;
        cr_assert_not(prg_parse_decimal(others[c], strlen(others[c]), &value), "%s", others[c]);
    }
}

static char *quoted(const char *bytes, size_t length)
{
    return test_format("%s", prg_quote(bytes, length).text);
}

Test(base_text, quoting_shows_what_a_terminal_would_hide_or_obey)
{
    cr_assert_str_eq(quoted("", 0), "\"\"");
    cr_assert_str_eq(quoted("caf\xC3\xA9 %s", 8), "\"caf\xC3\xA9 %s\"");
    cr_assert_str_eq(quoted("a\0\033\xFF\xC2\x9B", 6), "\"a\\x00\\x1B\\xFF\\xC2\\x9B\"");
}

Test(base_text, a_long_quotation_is_cut_between_characters)
{
    char bytes[400];
    for (int lead = 0; lead < 4; lead++) {
        memset(bytes, 'a', sizeof bytes);
        for (size_t at = (size_t)lead; at + 4 <= sizeof bytes; at += 4)
            prg_store32(bytes + at, 0x80989FF0); /* U+1F600 */
        ASSERT_CONTAINS(quoted(bytes, sizeof bytes), "\xF0\x9F\x98\x80...\"");
    }
    memset(bytes, 0xFF, sizeof bytes);
    ASSERT_CONTAINS(quoted(bytes, sizeof bytes), "\\xFF...\"");
}

Test(base_text, sizes_are_rounded_up_to_what_memory_takes)
{
    static const struct {
        uint64_t bytes;
        const char *text;
    } cases[] = {{0, "0M"},
                 {1, "1M"},
                 {96 * PRG_MIB, "96M"},
                 {2048 * PRG_MIB - 1, "2G"},
                 {2048 * PRG_MIB + 1, "2049M"}};
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        prg_snippet size = prg_size_text(cases[c].bytes);
        cr_assert_str_eq(size.text, cases[c].text);
    }
}

Test(base_text, a_message_is_one_line_built_from_both_ends_within_its_buffer)
{
    cr_assert_eq(prg_fail_errno(&err, ENOENT, "cannot open %s", "a\nb"), PRG_ERR_IO);
    prg_error_prepend(&err, "line %d: ", 7);
    prg_error_append(&err, "; try %s", "again");
    cr_assert_str_eq(err.message, "line 7: cannot open a?b: No such file or directory; try again");

    prg_error_append(&err, "%2000d", 1);
    prg_error_append(&err, "more");
    prg_error_prepend(&err, "file: ");
    cr_assert_eq(strlen(err.message), sizeof err.message - 1);
    ASSERT_CONTAINS(err.message, "file: line 7: ");
    cr_assert_eq(err.status, PRG_ERR_IO);
}
