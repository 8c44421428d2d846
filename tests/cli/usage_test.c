#include "cli/fixtures.h"

SCRATCH_SUITE(usage);

static const char *const programs[] = {"prgraph-convert", "prgraph-run", "prgraph-info"};

Test(usage, help_starts_with_examples_and_fits_two_screens)
{
    for (size_t p = 0; p < PRG_COUNT_OF(programs); p++) {
        const char *help = run_ok("%s --help", programs[p]);
        cr_assert(strstr(help, test_format("Examples:\n  %s ", programs[p])) == help);
        cr_assert_leq(count_lines(help), 48);
        cr_assert_str_empty(run_ok("%s -h | awk 'length > 80'", programs[p]));
        cr_assert_str_eq(run_ok("%s --version", programs[p]),
                         test_format("%s " PRG_VERSION "\n", programs[p]));
    }
}

Test(usage, a_mistyped_option_gets_a_suggestion)
{
    const char *const slips[][2] = {{"--memroy", "--memory"},   {"--tpo", "--top"},
                                    {"--tol=1", "--tolerance"}, {"--seeds", "--seed"},
                                    {"-threads", "--threads"},  {"--max_passes", "--max-passes"},
                                    {"-output", "--output"},    {"--personalise", "--personalize"}};
    for (size_t s = 0; s < PRG_COUNT_OF(slips); s++)
        assert_refused(test_format("prgraph-run g.prg %s 1", slips[s][0]), 2,
                       test_format("; did you mean %s?", slips[s][1]));
    assert_refused("prgraph-run --xyzzy", 2, "unknown option --xyzzy; --help lists them");
    assert_refused("prgraph-run $'--\\e[2J'", 2, "unknown option --?[2J;");
}

Test(usage, a_value_is_taken_whole_or_refused)
{
    const char *const wrong[][2] = {{"top", "-1"},
                                    {"top", "10x"},
                                    {"top", " 5"},
                                    {"top", ""},
                                    {"top", "99999999999999999999"},
                                    {"threads", "0"},
                                    {"iterations", "0"},
                                    {"max-passes", "4294967296"},
                                    {"damping", "1"},
                                    {"damping", "-0.1"},
                                    {"damping", "nan"},
                                    {"damping", "0,85"},
                                    {"tolerance", "0"},
                                    {"tolerance", "1e999"},
                                    {"tolerance", "1e-"},
                                    {"memory", "2X"},
                                    {"memory", "-1G"},
                                    {"memory", "G"},
                                    {"memory", "0x40M"},
                                    {"memory", "1.2.3G"},
                                    {"memory", "9999999999T"},
                                    {"seed", ""}};
    for (size_t w = 0; w < PRG_COUNT_OF(wrong); w++)
        assert_refused(test_format("prgraph-run g.prg --%s '%s'", wrong[w][0], wrong[w][1]), 2,
                       test_format("--%s takes ", wrong[w][0]));
    assert_refused("prgraph-run g.prg --plan row", 2,
                   "prgraph-run: --plan takes auto, rows or columns, not \"row\"\n");
    assert_refused("prgraph-convert in --header 1", 2, "--header takes yes or no");
    assert_refused("prgraph-convert in --format csv", 2, "--format takes ");
    assert_refused("prgraph-convert in --delimiter ab", 2, "one ASCII character");
}

Test(usage, what_is_missing_or_contradictory_is_named)
{
    assert_refused("prgraph-convert", 2, "name an input file");
    assert_refused("prgraph-convert in", 2, "-o graph.prg");
    assert_refused("prgraph-convert in -o --weighted", 2, "-o needs a value");
    assert_refused("prgraph-convert in -o a -o b", 2, "--output is given twice");
    assert_refused("prgraph-convert in --weighted=no", 2, "--weighted takes no value");
    assert_refused("prgraph-run", 2, "name a graph file");
    assert_refused("prgraph-run g.prg 10", 2, "\"10\" follows \"g.prg\"");
    assert_refused("prgraph-run g.prg --top", 2, "--top needs a value");
    assert_refused("prgraph-run g.prg --iterations 3 --max-passes 4", 2, "keep one");
    assert_refused("prgraph-run g.prg --show a -o -", 2, "both print");
    assert_refused("prgraph-info g.prg --nodes --edges", 2, "choose one");
}

Test(usage, options_come_in_any_place_and_spelling)
{
    write_text("-in", "-5 -q\n");
    run_ok("prgraph-convert -og.prg --delimiter space --header=no -- -in");
    cr_assert_eq(count_lines(run_ok("prgraph-run --top 2 --top=1 g.prg")), 1);
    ASSERT_CONTAINS(run_ok("prgraph-run g.prg --show -5 --show=-q"), "\t2\n-q\t");
}

Test(usage, sizes_are_in_powers_of_1024)
{
    make_pair();
    const char *const sizes[][2] = {{"32M", "33554432"},
                                    {"1.5GiB", "1610612736"},
                                    {"2gb", "2147483648"},
                                    {"65536k", "67108864"},
                                    {"30000000", "30000000"}};
    for (size_t s = 0; s < PRG_COUNT_OF(sizes); s++)
        ASSERT_CONTAINS(run_ok("prgraph-info g.prg --memory %s --report -", sizes[s][0]),
                        test_format("\"memory_bytes\": %s,", sizes[s][1]));
}
