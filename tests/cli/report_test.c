#include "cli/fixtures.h"
#include "input/wiki/dumps.h"

SCRATCH_SUITE(report);

static void assert_report(const char *expression, const char *expected)
{
    const char *found = json_query("r.json", expression);
    cr_assert_str_eq(found, expected, "%s is %s", expression, found);
}

Test(report, of_a_conversion)
{
    make_graph("1 2\n1 2\n2 3\n", "--report r.json");
    assert_report("r['nodes'], r['edges'], r['sinks'], r['duplicate_edges'], r['skipped'],"
                  "r['spilled_bytes'], r['exit_status'], r['error']",
                  "3 2 1 1 False 0 0 None");
    assert_report("r['bits_per_edge'] > 0, 0 < sum(r['phase_seconds'].values()) <= r['seconds']",
                  "True True");
    assert_report("r['file_bytes']", run_ok("stat --printf %%s g.prg"));
}

Test(report, of_a_ranking)
{
    make_graph("1 2\n2 3\n1 3\n", "");
    run_ok("prgraph-run g.prg --plan columns --threads 1 --report r.json");
    assert_report(
        "r['nodes'], r['edges'], r['plan'], r['converged'], r['top_proven'],"
        "r['resumed_from_pass'], r['threads'], r['kernel'] in ('avx512', 'avx2', 'portable')",
        "3 3 columns True 3 0 1 True");
    assert_report("len(r['pass_bounds']) == r['passes'],"
                  "r['pass_bounds'][-1] == r['error_bound'] <= 1e-6,"
                  "0 < r['seconds_per_pass'] <= r['solve_seconds'] <= r['seconds']",
                  "True True True");
}

Test(report, of_passes_that_ran_out)
{
    make_graph("1 2\n2 3\n1 3\n", "");
    ASSERT_EXITS(run_command("prgraph-run g.prg --max-passes 1 --report r.json"), 4, "");
    assert_report("r['passes'], r['converged'], r['exit_status'], 'tolerance' in r['error']",
                  "1 False 4 True");
}

Test(report, gives_the_cause_of_a_failure)
{
    command_result result = run_command("prgraph-convert $'\"a\\xFF' -o g.prg --report r.json");
    ASSERT_EXITS(result, 1, "No such file");
    assert_report("r['exit_status'], r['error']",
                  "1 cannot open \"a\uFFFD: No such file or directory");
    ASSERT_EXITS(run_command("prgraph-run g.prg --memory 1M --report r.json"), 1, "too small");
    assert_report("r['program'], 'too small' in r['error']", "prgraph-run True");
}

Test(report, can_be_all_that_is_printed)
{
    make_pair();
    run_ok("prgraph-run g.prg --top 0 --report - | cat > r.json");
    assert_report("r['nodes']", "2");
}

Test(report, has_the_peak_memory_of_the_program_and_not_of_its_parent)
{
    skip_if_sanitized();
    make_pair();
    command_result result =
        run_command("printf -v ballast %%100000000s; exec prgraph-run g.prg --report r.json");
    cr_assert_gt(result.peak_rss_bytes, 100000000);
    assert_report("1e6 < r['peak_rss_bytes'] < 90e6", "True");
}

Test(report, the_summary_tells_the_counts_that_are_not_zero)
{
    write_text("in.txt", "1 2\n1 2\n1 2\n");
    command_result result = run_command("prgraph-convert in.txt -o g.prg --self-loops drop");
    ASSERT_EXITS(result, 0, "duplicate edges: 2\n");
    cr_assert_null(strstr(result.err, "self loops"));
}

Test(report, lists_the_notices_even_when_quiet)
{
    make_graph("1 2\n", "--quiet --report r.json");
    assert_report("[n[:15] for n in r['notices']], r['wiki'], r['date']",
                  "['in.txt: read as'] None None");
    write_text("start", "1\t1\n");
    run_ok("prgraph-run g.prg --quiet --start start --report r.json");
    assert_report("r['notices'][-1], r['conversion_warnings'], r['wiki']",
                  "start: has no score for 1 of the 2 nodes [] None");
}

/* Each file gives two notices, of which one is a warning. */
Test(report, counts_the_notices_and_warnings_that_it_has_no_room_for)
{
    run_ok("for i in {100..299}; do printf '# Nodes: 2 Edges: 7\\n1 2\\n' > $i.txt; done;"
           "prgraph-convert ???.txt -o g.prg --report r.json 2> log");
    assert_report("len(r['notices']) - 1 + int(r['notices'][-1].split()[1])",
                  run_ok("printf %%d $(grep -c '[0-9].txt' log)"));
    run_ok("prgraph-run g.prg --report r.json");
    assert_report("len(r['conversion_warnings']), r['conversion_warnings'][-1]", "11 and 190 more");
}

static void write_cut_dump(void)
{
    write_table("page", PAGE_COLUMNS, "(1,0,'A',0),(2,0,'B',0)");
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, "(1,0,'B')");
    write_table("redirect", REDIRECT_COLUMNS, "");
    run_ok(
        "for f in *.sql; do mv $f testwiki-20240501-$f; done; sed -i '/Dump completed/d' *links*");
}

Test(report, gives_the_wiki_and_the_warnings_as_long_as_the_graph_lasts)
{
    write_cut_dump();
    const char *convert = "prgraph-convert *.sql -o g.prg --if-changed --report r.json";
    const char *facts = "r['wiki'], r['date'], ['closing line' in n for n in r['%s']].count(True)";
    run_ok("%s", convert);
    assert_report("r['tables_without_closing_line']", "1");
    assert_report(test_format(facts, "notices"), "testwiki 2024-05-01 1");

    run_ok("%s", convert);
    assert_report("r['skipped']", "True");
    assert_report(test_format(facts, "notices"), "testwiki 2024-05-01 1");

    ASSERT_EXITS(run_command("prgraph-run g.prg --report r.json"), 0,
                 "the conversion warned: testwiki-20240501-pagelinks.sql: the closing line");
    assert_report(test_format(facts, "conversion_warnings"), "testwiki 2024-05-01 1");
}
