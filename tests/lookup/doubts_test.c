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
    expect_seeds("wikidata,page_id,title,importance\nQ1,7,a,0.9\nQ2,8,d,0.1\n", WEIGHED,
                 "(\"importance\")");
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
