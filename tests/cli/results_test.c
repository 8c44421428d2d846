/* Each option reaches the library, and each result its stream. Ranks are from closed forms. */
#include "cli/fixtures.h"

SCRATCH_SUITE(results);

static void assert_score(const char *options, const char *name, double expected)
{
    double score = printed_score(run_ok("prgraph-run g.prg --tolerance 1e-11 %s", options), name);
    cr_assert_float_eq(score, expected, 1e-10, "%s: %.12f, not %.12f", options, score, expected);
}

Test(results, follow_the_damping_sinks_scale_and_iterations)
{
    make_pair();
    assert_score("", "a", 1 / 2.85);
    assert_score("--damping 0.5 --plan columns", "a", 1 / 2.5);
    assert_score("--damping 0", "a", 0.5);
    assert_score("--scale nodes", "a", 2 / 2.85);
    assert_score("--sinks self", "b", 1 - 0.075);
    assert_score("--sinks others", "b", 0.5);
    assert_score("--sinks drop", "b", 0.075 * 1.85);
    assert_score("--iterations 1", "a", 0.075 + 0.85 / 4);
}

Test(results, follow_the_seeds)
{
    make_pair();
    write_text("seeds", "a 3\nb 1\n");
    assert_score("--seed a", "a", 1 / 1.85);
    assert_score("--seed a --seed b", "a", 1 / 2.85);
    assert_score("--seed b --sinks uniform", "a", 0.85 / 2.85);
    assert_score("--personalize seeds --damping 0", "a", 0.75);
}

Test(results, follow_the_weights)
{
    make_graph("1 2 3\n1 3 1\n", "--weighted");
    assert_score("--sinks drop", "2", 0.05 * (1 + 0.85 * 0.75));
    assert_score("--sinks drop --ignore-weights", "2", 0.05 * (1 + 0.85 * 0.5));
}

static char *converted(const char *text, const char *options, const char *listing)
{
    make_graph(text, options);
    return run_ok("prgraph-info g.prg %s", listing);
}

Test(results, follow_the_options_of_the_conversion)
{
    const char *text = "1 3\n1 3\n3 3\n";
    write_text("more", "7\n");
    cr_assert_str_eq(converted(text, "", "--edges"), "1\t3\n3\t3\n");
    cr_assert_str_eq(converted(text, "--undirected", "--edges"), "1\t3\n3\t1\n3\t3\n");
    cr_assert_str_eq(converted(text, "--self-loops drop --duplicates sum", "--edges"), "1\t3\t2\n");
    cr_assert_str_eq(converted(text, "--fill-ids", "--nodes"), "0\n1\n2\n3\n");
    cr_assert_str_eq(converted(text, "--nodes more", "--nodes"), "1\n3\n7\n");
    cr_assert_str_eq(converted("1 2 3\n", "--format adjacency", "--edges"), "1\t2\n1\t3\n");
    cr_assert_str_eq(
        converted("x|y|z\na|b|2\n", "--delimiter '|' --header yes --columns y,x,z", "--edges"),
        "b\ta\t2\n");
}

Test(results, the_best_twenty_are_printed_and_all_are_written)
{
    write_random_edges("in.txt", "", 100, 500);
    run_ok("prgraph-convert in.txt -o g.prg");
    const char *printed = run_ok("prgraph-run g.prg -o all");
    const char *all = read_file("all", NULL);
    cr_assert_eq(count_lines(all), 100);
    cr_assert_str_eq(printed, run_ok("head -20 all"));
    cr_assert_str_eq(run_ok("prgraph-run g.prg -o -"), all);
    cr_assert_str_eq(run_ok("prgraph-run g.prg -o /dev/stdout"), all);
    cr_assert_str_eq(run_ok("prgraph-run g.prg --top 1000"), all);
    cr_assert_str_empty(run_ok("prgraph-run g.prg --top 0"));
}

Test(results, ties_go_by_name_or_by_value)
{
    make_graph("10 9\n9 100\n100 10\n", "");
    cr_assert_str_eq(run_ok("prgraph-run g.prg | cut -f1"), "9\n10\n100\n");
    make_graph("10 9\n9 x\nx 10\n", "");
    cr_assert_str_eq(run_ok("prgraph-run g.prg | cut -f1"), "10\n9\nx\n");
}

Test(results, show_gives_name_score_and_place_in_each_format)
{
    make_pair();
    const char *run = "prgraph-run g.prg --damping 0 --show b --output-format";
    cr_assert_str_eq(run_ok("%s tsv --show a", run),
                     "b\t0.50000000000000000\t2\na\t0.50000000000000000\t1\n");
    cr_assert_str_eq(run_ok("%s csv", run), "name,score,place\nb,0.50000000000000000,2\n");
    cr_assert_str_eq(run_ok("%s rankmaniac", run), "FinalRank:0.50000000000000000\tb\t2\n");
    run_ok("%s json -o all > shown", run);
    cr_assert_str_eq(json_query("shown", "r"), "[{'name': 'b', 'score': 0.5, 'place': 2}]");
    cr_assert_str_eq(json_query("all", "[row['name'] for row in r]"), "['a', 'b']");
}

Test(results, a_name_that_promises_another_format_gets_a_notice)
{
    make_pair();
    ASSERT_EXITS(run_command("prgraph-run g.prg -o out.csv"), 0, "add --output-format csv");
}

Test(results, ranks_read_back_as_seeds_whatever_their_names)
{
    make_graph("=a\t'=b\n\" c\"\t\"#d\"\n\"e\\tf\"\tg,\"h\"\n-5\t'-5\n",
               "--delimiter tab --header no");
    const char *expected = run_ok("prgraph-run g.prg -o out --top 0; cut -f1 out");
    cr_assert_eq(count_lines(expected), 8);
    cr_assert_str_eq(run_ok("prgraph-run g.prg --damping 0 --personalize out | cut -f1"), expected);
    run_ok("prgraph-run g.prg -o out --output-format csv");
    cr_assert_str_eq(run_ok("prgraph-run g.prg --damping 0 --personalize out | cut -f1"), expected);
}

Test(results, are_written_even_when_the_passes_run_out)
{
    write_random_edges("in.txt", "", 100, 200);
    run_ok("prgraph-convert in.txt -o g.prg");
    command_result result = run_command("prgraph-run -q g.prg --max-passes 2 -o all");
    ASSERT_EXITS(result, 4, "raise --max-passes");
    cr_assert_eq(count_lines(result.out), 20);
    cr_assert_eq(count_lines(read_file("all", NULL)), 100);
    ASSERT_EXITS(run_command("prgraph-run g.prg --iterations 2"), 0, "in 2 passes");
}

Test(results, info_gives_a_summary)
{
    make_graph("1 2\n2 2\n2 3\n4 3\n1 4\n", "");
    ASSERT_CONTAINS(run_ok("prgraph-info g.prg"), "nodes           4\nedges           5\n");
    run_ok("prgraph-info g.prg --json --verify > info");
    cr_assert_str_eq(json_query("info", "r['nodes'], r['edges'], r['sinks'], r['self_loops'],"
                                        "r['weighted'], r['verified']"),
                     "4 5 1 1 False True");
}

Test(results, the_cost_goes_to_standard_error_unless_quiet)
{
    write_text("in.txt", "1 2\n");
    const char *const commands[] = {"prgraph-convert in.txt -o g.prg", "prgraph-run g.prg",
                                    "prgraph-info g.prg --verify"};
    for (size_t c = 0; c < PRG_COUNT_OF(commands); c++) {
        command_result result = run_command("%s", commands[c]);
        ASSERT_EXITS(result, 0, ", peak memory ");
        cr_assert(count_lines(result.err) <= 12 && !strpbrk(result.err, "\r\033"));
        command_result quiet = run_command("%s -q", commands[c]);
        cr_assert_str_empty(quiet.err);
        cr_assert_str_eq(quiet.out, result.out);
    }
}
