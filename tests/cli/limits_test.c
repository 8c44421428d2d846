/* The budget, the threads and the open files. */
#include "cli/fixtures.h"

#include <stdlib.h>

SCRATCH_SUITE(limits);

Test(limits, threads_change_no_byte)
{
    write_random_edges("in.txt", "n", 140000, 300000);
    for (unsigned threads = 1; threads <= 4; threads *= 2)
        run_ok("t=%u; prgraph-convert in.txt -o $t.prg --threads $t --memory 64M &&"
               " prgraph-run $t.prg -o $t.tsv --threads $t --memory 64M &&"
               " cmp 1.prg $t.prg && cmp 1.tsv $t.tsv",
               threads);
    cr_assert_eq(count_lines(read_file("4.tsv", NULL)), 140000);
}

static void assert_within_24m(const char *command)
{
    command_result result = run_command("ulimit -n 32; %s --memory 24M --report r.json", command);
    ASSERT_EXITS(result, 0, "spilled");
    cr_assert_leq(result.peak_rss_bytes, 24 * PRG_MIB, "%s: %s", command, result.err);
    double reported = strtod(json_query("r.json", "r['peak_rss_bytes']"), NULL);
    cr_assert_float_eq(reported, (double)result.peak_rss_bytes, 2.0 * PRG_MIB);
}

Test(limits, a_graph_larger_than_the_budget_stays_within_it)
{
    skip_if_sanitized();
    /* The names take 40 MB, and two vectors of ranks 24 MB. */
    write_random_edges("in.txt", "a_rather_long_name_", 1500000, 1500000);
    assert_within_24m("prgraph-convert in.txt -o g.prg");
    assert_within_24m("prgraph-run g.prg --iterations 3 --plan rows -o rows.tsv");
    assert_within_24m("prgraph-run g.prg --iterations 3 --plan columns -o columns.tsv");
    assert_within_24m("prgraph-info g.prg --edges > edges.tsv");
    cr_assert_str_eq(run_ok("wc -l < rows.tsv; wc -l < columns.tsv"), "1500000\n1500000\n");
    run_ok("test $(wc -c < edges.tsv) = $(wc -c < in.txt)");
    cr_assert_str_eq(list_directory("."), "columns.tsv edges.tsv g.prg in.txt r.json rows.tsv");
}

Test(limits, a_small_graph_takes_little_of_a_large_budget)
{
    skip_if_sanitized();
    write_text("in.txt", "1 18446744073709551615\n");
    command_result result = run_command("prgraph-convert in.txt -o g.prg --memory 64G &&"
                                        " prgraph-run g.prg -o out --memory 64G &&"
                                        " prgraph-info g.prg --edges --memory 64G");
    ASSERT_EXITS(result, 0, "");
    cr_assert_lt(result.peak_rss_bytes, 20 * PRG_MIB);
}

Test(limits, many_inputs_need_few_open_files)
{
    run_ok("for i in {1..100}; do echo $i 0 > $i.txt; done");
    const char *ranks = run_ok("ulimit -n 32; prgraph-convert *.txt -o g.prg --threads 8 &&"
                               " prgraph-run g.prg -o - --threads 8");
    cr_assert_eq(count_lines(ranks), 101);
}
