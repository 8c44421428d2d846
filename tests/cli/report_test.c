#include "cli/fixtures.h"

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
