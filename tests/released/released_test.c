/* Files that earlier releases wrote, which every later one must open. Never change or remake them;
 * for a new format version, add a directory.
 *
 * Between them, the graphs of v1 have every section, codec and form. NAME.edges is what NAME*.prg
 * were made from, and NAME.ranks has NetworkX's ranks for the nodes in it. */
#include "cli/fixtures.h"

#include <math.h>
#include <stdlib.h>

SCRATCH_SUITE(released);

#define V1 SOURCE_DIR "/tests/released/v1/"

/* Of the ranks in "ranks.tsv". */
static void assert_within(double tolerance, const char *name)
{
    const char *ranks = read_file("ranks.tsv", NULL);
    char *rest = read_file(test_format(V1 "%s.ranks", name), NULL);
    double error = 0;
    size_t compared = 0;
    for (char *node; (node = strtok_r(rest, "\t", &rest)); compared++)
        error += fabs(printed_score(ranks, node) - strtod(strtok_r(rest, "\n", &rest), NULL));
    cr_assert(compared > 40 && error <= tolerance, "%s: %g", name, error);
}

Test(released, graphs_verify_list_their_edges_and_rank)
{
    const char *const graphs[][2] = {{"names", "names"},
                                     {"names-sparse", "names"},
                                     {"numbers", "numbers"},
                                     {"numbers-columns", "numbers"},
                                     {"numbers-reordered", "numbers"},
                                     {"scattered", "scattered"}};
    for (size_t g = 0; g < PRG_COUNT_OF(graphs); g++) {
        run_ok("cp '" V1 "%s.prg' g.prg && prgraph-info g.prg --verify && "
               "prgraph-info g.prg --edges | cmp - '" V1 "%s.edges' && "
               "prgraph-run g.prg --tolerance 1e-12 -o ranks.tsv",
               graphs[g][0], graphs[g][1]);
        assert_within(2e-12, graphs[g][1]);
    }
}

Test(released, ranks_in_each_format_serve_as_a_start)
{
    const char *format;
    for (size_t f = 0; (format = (const char *[]){"tsv", "csv", "json", "rankmaniac", NULL}[f]);
         f++) {
        run_ok("cp '" V1 "names.prg' . && prgraph-run names.prg --start '" V1 "names-ranks.%s' "
               "--tolerance 2e-5 --report r.json",
               format);
        cr_assert_str_eq(
            json_query("r.json",
                       "r['nodes'] - r['start_matched'], r['start_unknown'], r['passes']"),
            "0 0 1");
    }
}

Test(released, a_checkpoint_is_resumed)
{
    run_ok("cp -r '" V1 "names.prg' '" V1
           "names-saved' . && chmod -R u+w . && prgraph-run names.prg "
           "--checkpoint names-saved --tolerance 1e-10 -o ranks.tsv --report r.json");
    cr_assert_str_eq(json_query("r.json", "r['resumed_from_pass'] > 5"), "True");
    assert_within(1.1e-10, "names");
}

Test(released, so_are_those_of_two_processes)
{
    require_mpi();
    run_ok("cp -r '" V1 "numbers-columns.prg' '" V1 "numbers-saved' . && chmod -R u+w . && " MPIRUN
           "-n 2 prgraph-run-mpi numbers-columns.prg --checkpoint numbers-saved --max-passes 12 "
           "-o ranks.tsv --report r.json; test $? = 4");
    cr_assert_str_eq(json_query("r.json", "r['resumed_from_pass'], r['passes']"), "11 23");
    assert_within(strtod(json_query("r.json", "r['error_bound']"), NULL), "numbers");
}
