/* --start. One power step from known scores has a closed form, which shows what was read. */
#include "cli/fixtures.h"

SCRATCH_SUITE(start);

/* The bytes of the file must give a 3/4 and b 1/4. In a ring, one step swaps and damps them. */
static void assert_read_as_three_to_one(const char *command, const char *a, const char *b)
{
    const char *ranks =
        run_ok("%s | prgraph-run g.prg --start - --iterations 1 --damping 0.5", command);
    cr_assert_float_eq(printed_score(ranks, a), 0.25 + 0.5 * 0.25, 1e-12, "%s", command);
    cr_assert_float_eq(printed_score(ranks, b), 0.25 + 0.5 * 0.75, 1e-12, "%s", command);
}

Test(start, is_read_as_programs_and_people_save_it)
{
    make_graph("a 7\n7 a\n", "--header no");
    const char *const files[] = {
        "a\t0.75\n7\t0.25\n",
        "7\t0.5\r\na\t1.5",
        "a 3\n7 1\n",
        "name,score\na,7.5e-1\n7,.25\n",
        "\xEF\xBB\xBFname;score\r\na;0,75\r\n7;0,25\r\n",
        ",name,score\n0,a,0.75\n1,7,0.25\n",
        "FinalRank:0.75\ta\nFinalRank:0.25\t7\n",
        "gone\t9\na\t1\na\t3\na\t2\n7\t1\n",
        "[{\"name\":\"a\",\"score\":0.75},{\"name\":7,\"score\":0.25}]",
        ("[\n\t{\n\t\t\"score\": 3,\n\t\t\"name\": \"\\u0061\",\n\t\t\"place\": 1\n\t},\n"
         "\t{\"name_hex\": \"37\", \"name\": \"?\", \"score\": 1}\n]\n"),
        "{\"name\":\"a\",\"score\":3}\n{\"name\":\"7\",\"score\":1}\n",
        "{\"name\":7,\"score\":1}\n{\"name\":\"a\",\"score\":3}\n",
        "{\"name\": 5, \"score\": 5, \"a\": 0.75, \"7\": 0.25}",
        "[{}]\t1\na\t3\n7\t1\n",
        "a\t1.5e308\n7\t0.5e308\n",
        "a\t3e-310\n7\t1e-310\n",
        "gone\t1e308\nleft\t1e308\na\t3\n7\t1\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(files); i++) {
        write_text(test_format("%zu", i), files[i]);
        assert_read_as_three_to_one(test_format("cat %zu", i), "a", "7");
    }
    assert_read_as_three_to_one("gzip < 9", "a", "7");
    assert_read_as_three_to_one("iconv -f utf8 -t utf16 < 9", "a", "7");
}

Test(start, undoes_the_escapes_of_json)
{
    make_graph("\U0001F600/\u00E9 b\nb \U0001F600/\u00E9\n", "--header no");
    write_text("s", "{\"\\uD83D\\ude00\\/\\u00e9\": 3, \"b\": 1}");
    assert_read_as_three_to_one("cat s", "\U0001F600/\u00E9", "b");
}

static void make_graph_of_awkward_names(void)
{
    make_graph("source,target\n\"#1 \"\"hit\"\"\",=1+1\n'=1+1,C:\\temp\n\"a\tb\",\" x \"\n"
               "\"l1\nl2\",\"[{\"\"a\"\"\"\n\u00E9\1,\"[{\"\"a\"\"\"\n007,7\n7,\"[{\"\"a\"\"\"\n",
               "");
}

Test(start, every_format_gives_back_every_name_and_score)
{
    make_graph_of_awkward_names();
    const char *expected = NULL;
    for (size_t f = 0; prg_output_format_name(f); f++) {
        run_ok("prgraph-run g.prg --scale nodes --output-format %s -o s",
               prg_output_format_name(f));
        const char *ranks = run_ok("prgraph-run g.prg --start s --iterations 1 --report r.json");
        cr_assert_str_eq(json_query("r.json", "r['nodes'], r['start_matched'], r['start_unknown'],"
                                              "r['error_bound'] < 1e-5"),
                         "11 11 0 True");
        expected = expected ? expected : ranks;
        cr_assert_str_eq(ranks, expected);
    }
}

/* Without damping, the ranks are the seeds' weights. */
Test(start, every_format_serves_as_seeds_too)
{
    make_graph_of_awkward_names();
    run_ok("prgraph-run g.prg --output-format json -o first.json");
    for (size_t f = 0; prg_output_format_name(f); f++) {
        run_ok("prgraph-run g.prg --scale nodes --output-format %s -o - | gzip |"
               " prgraph-run g.prg --personalize - --damping 0 --output-format json -o r.json",
               prg_output_format_name(f));
        cr_assert_str_eq(json_query("r.json",
                                    "sum(a['name'] == b['name'] and abs(a['score'] - b['score']) < "
                                    "1e-9 for a in r for b in json.load(open('first.json')))"),
                         "11");
    }
}

Test(start, saves_passes_though_nodes_came_and_went_and_may_be_the_output)
{
    run_ok("seq 2000 | awk '{print $1, $1 + 1; print $1, int($1 * 0.9)}' > base;"
           "(cat base; echo gone 1999) | prgraph-convert - -o g.prg && prgraph-run g.prg -o r.tsv;"
           "(cat base; echo new 1998) | prgraph-convert - -o g.prg;"
           "prgraph-run g.prg -o cold.tsv --report cold.json");
    command_result warm = run_command("prgraph-run g.prg --start r.tsv -o r.tsv --report r.json");
    ASSERT_EXITS(warm, 0, "lacks (1 in all) are left out; the first is \"gone\" in line ");
    ASSERT_CONTAINS(warm.err, "r.tsv: has no score for 1 of the 2003 nodes");
    cr_assert_str_eq(json_query("r.json", "r['passes'] < json.load(open('cold.json'))['passes']"),
                     "True");
    run_ok("join <(sort r.tsv) <(sort cold.tsv) |"
           " awk '{d += $2 > $3 ? $2 - $3 : $3 - $2} END {exit !(NR == 2003 && d <= 2e-6)}'");
}

Test(start, that_matches_nothing_is_left_aside)
{
    make_graph("1 2\n", "");
    const char *cold = run_ok("prgraph-run g.prg");
    const char *const files[] = {"x\t0.5\n3\t0.5\n", "1\t0\n2\t0\n"};
    for (size_t i = 0; i < PRG_COUNT_OF(files); i++) {
        write_text("s", files[i]);
        command_result result = run_command("prgraph-run g.prg --start s");
        ASSERT_EXITS(result, 0, "s: no node of the graph has a score above 0 there; starting");
        cr_assert_str_eq(result.out, cold);
    }
}

Test(start, that_is_malformed_is_refused)
{
    make_pair();
    const char *const cases[][2] = {
        {"", "s: the list is empty"},
        {"[]", "s: the list is empty"},
        {"a\t0.5\nb\t-1\n", "s: line 2: "},
        {"a\t0.5\nb", "s: line 2: expected a name and a score, but found \"b\""},
        {"[\n{\"name\": \"a\", \"score\": 1},\n", "s: line 3: expected \"{\", but the file ends"},
        {"[{\"name\": \"a\"}]", "s: line 1: expected a \"score\", but found \"}\""},
        {"[{\"score\": 1}]", "expected a \"name\""},
        {"[{\"name\": \"a\", \"score\": 1}] x", "but found \"x\""},
        {"[{\"name_hex\": \"6\"}]", "expected pairs of hexadecimal digits"},
        {"[{\"more\": []}]", "expected a string or a number"},
        {"{\"a\": NaN}", "expected a score of 0 or more, but found \"NaN\""},
        {"{\"a\\u0000\": 1}", "expected the name of a node"},
        {"{\"a\\q\": 1}", "unknown escape after \"a\""},
        {"{\"a\\uDC00\": 1}", "half of a pair"},
        {"{\"a\\uD800\": 1}", "escape is incomplete"},
        {"{\"a", "a quote is missing"},
        {test_format("{\"%*s\": 1}", PRG_MAX_NAME_BYTES + 1, ""), "expected the name of a node"},
        {test_format("{\"%*s\": 1}", 3 * PRG_MAX_NAME_BYTES, ""), "goes on too long"}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++) {
        write_text("s", cases[i][0]);
        assert_refused("prgraph-run -q g.prg --start s -o old", 3, cases[i][1]);
    }
    assert_refused("prgraph-run g.prg --start none -o old", 1, "cannot open none");
    assert_refused("prgraph-run g.prg --start old --report old", 2, "both an input and an output");
    assert_refused("prgraph-run g.prg --start - --personalize -", 2, "both read standard input");
}

Test(start, larger_than_the_budget_stays_within_it)
{
    skip_if_sanitized();
    write_random_edges("in.txt", "a_rather_long_name_", 500000, 500000);
    run_ok("prgraph-convert in.txt -o g.prg &&"
           " prgraph-run g.prg --iterations 1 --output-format json -o s");
    command_result result = run_command(
        "ulimit -n 32; prgraph-run g.prg --start s --iterations 1 --memory 20M --report r.json");
    ASSERT_EXITS(result, 0, "spilled");
    cr_assert_leq(result.peak_rss_bytes, 20 * PRG_MIB);
    cr_assert_str_eq(json_query("r.json", "r['start_matched']"), "500000");
}
