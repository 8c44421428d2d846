#include "output/write/escape.h"
#include "support/support.h"

typedef struct {
    const char *name;
    const char *escaped;
} example;

static void check(prg_escape_fn *escape, bool terminal, const example *examples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        prg_name name = {examples[i].name, strlen(examples[i].name)};
        char *text = test_alloc(prg_max_escaped_bytes(name.length) + 1);
        *escape(text, name, terminal) = '\0';
        cr_assert_str_eq(text, examples[i].escaped, "%s, not %s", text, examples[i].escaped);
    }
}

Test(escape, tsv_quotes_only_what_would_break_a_row)
{
    const example examples[] = {
        {"a b", "a b"},
        {"C:\\temp", "C:\\temp"},
        {"say \"no\"", "say \"no\""},
        {"C#", "C#"},
        {"\xFF\x1B", "\xFF\x1B"},
        {"a\tb\r\n", "\"a\\tb\\r\\n\""},
        {"\"a\\b\"", "\"\\\"a\\\\b\\\"\""},
        {"#1", "\"#1\""},
        {" a", "\" a\""},
        {"a ", "\"a \""},
    };
    check(prg_escape_tsv, false, examples, PRG_COUNT_OF(examples));
}

Test(escape, csv_holds_no_formula)
{
    const example examples[] = {
        {"a b", "a b"},       {"a,b", "\"a,b\""},   {"say \"no\"", "\"say \"\"no\"\"\""},
        {"a\nb", "\"a\nb\""}, {"a;=1", "\"a;=1\""}, {" a", "\" a\""},
        {"#1", "\"#1\""},     {"=1+1", "'=1+1"},    {"=SUM(1,2)", "\"'=SUM(1,2)\""},
        {"@home", "'@home"},  {"\tx", "\"'\tx\""},  {"\rx", "\"'\rx\""},
        {"-5", "-5"},         {"+2.5", "+2.5"},     {"=5", "'=5"},
        {"-", "'-"},          {"-5+1", "'-5+1"},    {"'tis", "'tis"},
        {"''", "''"},         {"'-5", "''-5"},      {"''=x", "'''=x"},
    };
    check(prg_escape_csv, false, examples, PRG_COUNT_OF(examples));
}

Test(escape, json_is_valid_whatever_the_bytes)
{
    const example examples[] = {
        {"宝玉 é", "\"宝玉 é\""},
        {"a\"b\\c\t\r\n", "\"a\\\"b\\\\c\\t\\r\\n\""},
        {"\x01\x7F\xC2\x9B", "\"\\u0001\\u007F\\u009B\""},
        {"caf\xE9", "\"caf\\uFFFD\""},
        {"\xED\xA0\x80", "\"\\uFFFD\\uFFFD\\uFFFD\""},
    };
    check(prg_escape_json, false, examples, PRG_COUNT_OF(examples));
}

Test(escape, a_terminal_gets_no_control_codes)
{
    const example tsv[] = {{"宝玉", "宝玉"},
                           {"\x1B[2J\\", "\"\\x1B[2J\\\\\""},
                           {"\xC2\x9B\xFF", "\"\\xC2\\x9B\\xFF\""}};
    const example csv[] = {{"宝玉", "宝玉"}, {"\x1B[2J", "\\x1B[2J"}, {"a\r", "\"a\\x0D\""}};
    check(prg_escape_tsv, true, tsv, PRG_COUNT_OF(tsv));
    check(prg_escape_csv, true, csv, PRG_COUNT_OF(csv));
}
