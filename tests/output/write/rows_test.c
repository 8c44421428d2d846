#include "output/write/rows.h"
#include "support/support.h"

Test(output_rows, json_keeps_every_byte_of_a_value_and_escapes_its_key)
{
    const prg_name row[] = {{"caf\xE9", 4}, {"-12345", 6}};
    const prg_columns columns = {
        .format = PRG_OUTPUT_JSONL,
        .count = 2,
        .columns = {{"a \"title\"", PRG_CELL_TEXT, 0}, {"id", PRG_CELL_DIGITS, sizeof *row}}};
    prg_row_layout layout;
    ASSERT_OK(prg_lay_out_rows(&columns, false, &layout, &err));
    char *text = test_alloc(prg_most_row_bytes(&layout, 10) + 1);
    *prg_put_row(&layout, row, true, text) = '\0';
    cr_assert_str_eq(text, "{\"a \\\"title\\\"\": \"caf\\uFFFD\", "
                           "\"a \\\"title\\\"_hex\": \"636166E9\", \"id\": -12345}\n");
}
