#include "input/wiki/dumps.h"

SCRATCH_SUITE(clickstream);

#define MAY "clickstream-enwiki-2024-05.tsv"

static const char rows[] = "other-search\tA\texternal\t900\n"
                           "A\t\"B\"\tlink\t12\n"
                           "\"B\"\t#1,_2\tlink\t30\n"
                           "#1,_2\t1984\tlink\t10\n"
                           "A\tA\tlink\t11\n"
                           "A\tElsewhere\tother\t15\n";

static const prg_convert_options weighted = {.size = sizeof weighted, .weighted = true};

Test(clickstream, rows_of_type_link_are_the_edges)
{
    write_text(MAY, rows);
    converted graph = convert_dump(MAY, NULL);
    ASSERT_GRAPH(graph, "\"B\" #1,_2 1984 A", "\"B\">#1,_2 #1,_2>1984 A>\"B\"");
    ASSERT_COUNT(graph, "links", 4);
    ASSERT_COUNT(graph, "external_rows", 1);
    ASSERT_COUNT(graph, "other_rows", 1);
    cr_assert_str_eq(graph.properties, "wiki=enwiki date=2024-05 ");
    ASSERT_CONTAINS(test_notices(), "--weighted uses them");
}

Test(clickstream, clicks_are_weights_and_add_up_over_months)
{
    write_text(MAY, rows);
    write_text("clickstream-enwiki-2024-06.tsv", "prev\tcurr\ttype\tn\r\nA\t\"B\"\tlink\t100\r\n");
    converted graph = convert_dump("*.tsv", &weighted);
    ASSERT_GRAPH(graph, "\"B\" #1,_2 1984 A", "\"B\">#1,_2>30 #1,_2>1984>10 A>\"B\">112");
    ASSERT_CONTAINS(test_notices(), "is of 2024-05, but");
}

Test(clickstream, the_layout_of_2015)
{
    write_text("old.tsv", "prev_id\tcurr_id\tn\tprev_title\tcurr_title\ttype\n"
                          "\t7\t121\tother-google\tA\tother\n"
                          "7\t\t13\tA\tRed\tredlink\n"
                          "7\t8\t19\tA\tB\tlink");
    converted graph = convert_dump("old.tsv", &weighted);
    ASSERT_GRAPH(graph, "A B", "A>B>19");
    ASSERT_COUNT(graph, "redlink_rows", 1);
}

Test(clickstream, bad_rows_are_errors)
{
    const char *const cases[][2] = {{"A\tB\tli", "has 3 fields, where a clickstream has 4"},
                                    {"A\tB\tlink\t1\t2", "has 5 fields"},
                                    {"A\tB\tlinks\t1", "the type \"links\" is not link"},
                                    {"A\tB\tlink\t-1", "\"-1\" is no number of clicks"},
                                    {"A\t\tlink\t1", "line 121: "}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        write_text(MAY, test_format("%s%s", repeated(rows, 20), cases[i][0]));
        ASSERT_BAD_INPUT(MAY, cases[i][1]);
        ASSERT_CONTAINS(err.message, MAY ": line 121: ");
    }
}

Test(clickstream, files_that_do_not_belong_together_are_refused)
{
    write_text(MAY, rows);
    write_text("clickstream-dewiki-2024-05.tsv", rows);
    ASSERT_BAD_INPUT("*.tsv", "is from dewiki, but " MAY " is from enwiki");
    write_text("edges", "a b\n");
    ASSERT_BAD_INPUT("{edges," MAY "}", "edges: this is no clickstream");
}
