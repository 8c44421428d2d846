/* Lists that could be read in two ways: which is taken, and what the user is told. */
#include "support/programs.h"

SCRATCH_SUITE(doubts);

static void make_graph(const char *edges, const char *labels)
{
    write_text("edges", edges);
    write_text("labels.csv", labels ? labels : "");
    run_ok("prgraph-convert edges --format edges -o g.prg %s", labels ? "--labels labels.csv" : "");
}

/* With no damping, the ranks are the seeds' shares. */
static void expect_seeds(const char *list, const char *shares, const char *notice)
{
    write_text("s", list);
    command_result result =
        run_command("prgraph-run g.prg --damping 0 --personalize s --sort name -o - --raw-names "
                    "--fields name,score | awk -F'\\t' '$2 > 0 {printf \"%%s:%%g \", $1, $2}'");
    ASSERT_EXITS(result, 0, notice);
    cr_expect_str_eq(result.out, shares, "%s gives %s", list, result.out);
}

#define EDGES "a b\nb c\nc a\nc d\n"
#define WEIGHED "a:0.9 d:0.1 "
#define ALIKE "a:0.5 d:0.5 "

Test(doubts, a_heading_of_ranks_does_not_cost_a_list_its_weights)
{
    make_graph(EDGES, NULL);
    const char *headings[] = {"place", "page_id", "url", "label", "importance", "population"};
    for (size_t i = 0; i < PRG_COUNT_OF(headings); i++)
        expect_seeds(test_format("name,%s\na,9\nd,1\n", headings[i]), WEIGHED, "in column 2");

    make_graph(EDGES, "name,label,population,weight\na,9,5,1\nd,1,5,1\n");
    expect_seeds("name,population\na,9\nd,1\n", WEIGHED, "column 2 (\"population\")");
    expect_seeds("name,weight,score\na,9,1\nd,1,1\n", WEIGHED, "(\"weight\")");
    expect_seeds("name,weight,score\na,1,0.90000000000000002\nd,1,0.10000000000000001\n", WEIGHED,
                 "(\"score\")");
    expect_seeds("name,label\na,9\nd,1\n", ALIKE, "no weights");
    expect_seeds("name,place\na,1\nd,4\n", ALIKE, "no weights");
    expect_seeds("name,importance,place\na,0.9,1\nd,0.1,4\n", WEIGHED, "(\"importance\")");
    expect_seeds("name,place,importance\na,1,0.9\nd,4,0.1\n", WEIGHED, "(\"importance\")");
    expect_seeds("title,url,importance\na,x,0.90000000000000002\nd,y,0.10000000000000001\n",
                 WEIGHED, "(\"importance\")");
}

Test(doubts, a_heading_of_ranks_does_not_give_a_typed_list_weights)
{
    make_graph(EDGES, NULL);
    expect_seeds("name,importance\na,High\nd,Low\n", ALIKE, "no weights");
    expect_seeds("importance,score\na,1\nd,1\n", ALIKE, "names in column 1");
    expect_seeds("name,place,importance\na,1,High\nd,4,Low\n", ALIKE, "no weights");
    expect_seeds("name,label,importance\na,x,0.30000000000000004\nd,y,0.1\n", ALIKE, "no weights");
}

Test(doubts, a_start_takes_typed_numbers_but_not_the_other_columns_of_ranks)
{
    /* With next to no jumps, a step round the cycle hands each score on to the next node. */
    make_graph("a b\nb a\n", NULL);
    const char *headings[] = {"importance", "in_degree", "out_degree", "page_id", "place", "label"};
    for (size_t i = 0; i < PRG_COUNT_OF(headings); i++) {
        write_text("s", test_format("name,%s\na,9\nb,1\n", headings[i]));
        command_result result =
            run_command("prgraph-run g.prg --start s --iterations 1 --damping 0.999999999 |"
                        "awk '{printf \"%%s:%%g \", $1, $2}'");
        ASSERT_EXITS(result, 0, test_format("numbers in column 2 (\"%s\")", headings[i]));
        cr_expect_str_eq(result.out, "b:0.9 a:0.1 ", "%s gives %s", headings[i], result.out);
    }
    const char *fields[] = {"name,place", "name,importance", "name,place,importance"};
    for (size_t i = 0; i < PRG_COUNT_OF(fields); i++) {
        run_ok("prgraph-run g.prg --fields %s -o s", fields[i]);
        ASSERT_EXITS(run_command("prgraph-run g.prg --start s"), 3, "with score among --fields");
    }
}

Test(doubts, one_column_of_csv_may_hold_typed_lines_anywhere)
{
    make_graph("a\tParis, Texas\na\t\"Al\" Y\na\t\"#c\"\n", NULL);
    const char *lines[][2] = {{"#a", "a "},
                              {"# a, \"b", "a "},
                              {"#c", "#c a "},
                              {"Paris, Texas", "Paris, Texas a "},
                              {"\"Paris, Texas\"", "Paris, Texas a "},
                              {"\"Al\" Y", "\"Al\" Y a "},
                              {"\"\"\"Al\"\" Y\"", "\"Al\" Y a "}};
    const int rows_above[] = {1, 2000}; /* within the rows that show the layout, and past them */
    for (size_t i = 0; i < PRG_COUNT_OF(lines); i++)
        for (size_t r = 0; r < PRG_COUNT_OF(rows_above); r++) {
            write_text("line", lines[i][0]);
            run_ok("(echo name; printf 'a\\n%%.0s' {1..%d}; cat line; echo) > s.csv",
                   rows_above[r]);
            const char *seeds =
                run_ok("prgraph-run g.prg --damping 0 --personalize s.csv --sort name -o - "
                       "--raw-names | awk -F'\\t' '$2 > 0 {printf \"%%s \", $1}'");
            cr_expect_str_eq(seeds, lines[i][1], "%s gives %s", lines[i][0], seeds);
        }
}

Test(doubts, json_seeds_need_no_score_but_lose_no_weight)
{
    make_graph(EDGES, NULL);
    expect_seeds("{\"name\": \"a\", \"place\": 1}\n{\"name\": \"d\", \"place\": 4}\n", ALIKE,
                 "no weights");
    expect_seeds("[{\"name\": \"a\", \"importance\": 9}, {\"importance\": 1, \"name\": \"d\"}]",
                 WEIGHED, "weights in \"importance\"");
    expect_seeds("[{\"name\": \"a\", \"score\": 9, \"importance\": 1},"
                 " {\"name\": \"d\", \"importance\": 1, \"score\": 1}]",
                 WEIGHED, "weights in \"score\"");
    write_text("s", "[{\"name\": \"a\", \"population\": 9}]");
    ASSERT_EXITS(run_command("prgraph-run g.prg --personalize s"), 3, "has a number, but no");
    write_text("s", "{\"name\": \"a\"}\n{\"name\": \"d\", \"score\": 9}\n");
    ASSERT_EXITS(run_command("prgraph-run g.prg --personalize s"), 3,
                 "s: line 2: only some records have \"score\"");
}

Test(doubts, a_label_of_several_nodes_is_not_taken_for_a_name)
{
    make_graph("1 2\n2 3\n3 1\n3 4\n4 5\n", "name,label\n1,4\n2,4\n4,1\n");
    const char *lists[] = {"label,score\n4,1\n", "{\"label\": \"4\", \"score\": 1}"};
    for (size_t i = 0; i < PRG_COUNT_OF(lists); i++) {
        write_text("s", lists[i]);
        const char *error = "\"4\" is an alias of 2 nodes: \"1\", \"2\"";
        ASSERT_EXITS(run_command("prgraph-run g.prg --only s --unknown skip"), 3, error);
        ASSERT_EXITS(run_command("prgraph-run g.prg --personalize s"), 3, error);
        ASSERT_EXITS(run_command("prgraph-run g.prg --start s"), 0, "aliases of several nodes");
    }
}

Test(doubts, a_lone_heading_that_is_a_node_gets_a_notice)
{
    make_graph("name\ta\na\t\" lead\"\n", NULL);
    expect_seeds("name\na\n", "a:0.5 name:0.5 ", "the first line could be a header");
    expect_seeds("name\n lead\n", " lead:0.5 name:0.5 ", "the first line could be a header");
}

Test(doubts, a_comment_is_a_row_only_in_prgraphs_own_ranks)
{
    make_graph("a\t\"#c\"\na\t\"# d\"\n", NULL);
    expect_seeds("a\t1\n#c\t5\n", "a:1 ", "skipped as comments");
    expect_seeds("a\t0.25000000000000000\n#c\t0.75000000000000000\n# note\t1\n", "#c:0.75 a:0.25 ",
                 "(1 in all) were read as rows");
    expect_seeds("name\timportance\na\t1\n# d\t3\n", "# d:0.75 a:0.25 ", "were read as rows");
    expect_seeds("name\timportance\na\t1\n# note\t3\n#c\t3\n", "#c:0.75 a:0.25 ", "column 2");
    expect_seeds("importance\tname\n1\ta\n# old\tnote\n", "a:1 ", "column 1");
    expect_seeds("name\n#c\n#a\n", "#c:1 ", "skipped as comments");
}

Test(doubts, a_compression_that_is_not_written_gets_a_notice)
{
    make_graph(EDGES, NULL);
    const char *names[] = {"x.tsv.xz", "x.BZ2", "x.zip", "x.csv.lz4 --output-format csv"};
    for (size_t i = 0; i < PRG_COUNT_OF(names); i++)
        ASSERT_EXITS(run_command("prgraph-run g.prg -o %s", names[i]), 0, "will not be compressed");
    ASSERT_EXITS(run_command("prgraph-run g.prg -o x.csv.xz"), 0, "will be TSV");
    cr_assert_null(strstr(run_command("prgraph-run g.prg -o x.gz").err, "not be compressed"));
}
