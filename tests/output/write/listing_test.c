#include "support/programs.h"

#include <stdio.h>

SCRATCH_SUITE(listing);

static void convert(const char *input, bool weighted)
{
    prg_convert_options options = {
        .size = sizeof options, .delimiter = '\t', .header = PRG_HEADER_NO, .weighted = weighted};
    prg_job *job = test_job(64, 1);
    ASSERT_OK(prg_convert(job, &input, 1, "g.prg", &options, NULL, &err));
    end_job(job);
}

static char *list(prg_status write(prg_output *, prg_graph *, prg_error *), prg_tuning tuning)
{
    prg_job *job = test_job(20, 1);
    job->tuning = tuning;
    prg_graph *graph;
    prg_output *output;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    ASSERT_OK(prg_output_open(job, "out", &output, &err));
    ASSERT_OK(write(output, graph, &err));
    ASSERT_OK(prg_output_commit(output, &err));
    prg_graph_close(graph);
    end_job(job);
    return read_file("out", NULL);
}

Test(listing, integers_go_by_value_and_weights_read_back)
{
    write_text("in", "10\t9\t0.1\n9\t10\t3\n9\t2\t0.30000000000000004\n");
    convert("in", true);
    cr_assert_str_eq(list(prg_output_nodes, (prg_tuning){0}), "2\n9\n10\n");
    cr_assert_str_eq(list(prg_output_edges, (prg_tuning){0}),
                     "9\t2\t0.30000000000000004\n9\t10\t3\n10\t9\t0.1\n");
}

Test(listing, awkward_names_survive_a_round_trip)
{
    const char *edges = "\" lead\"\t\"#hash\"\n"
                        "\"\\\"quoted\\\"\"\tback\\slash\n"
                        "\"a\\tb\\r\\n\"\tsay \"no\"\n";
    write_text("in", edges);
    convert("in", false);
    cr_assert_str_eq(list(prg_output_edges, (prg_tuning){0}), edges);
}

Test(listing, random_edges_match_sort_through_many_runs)
{
    FILE *file = fopen("in", "w");
    cr_assert(file);
    uint64_t state = 1;
    for (int i = 0; i < 20000; i++)
        (void)fprintf(file, "n%d\tn%d\n", (int)random_below(&state, 3000),
                      (int)random_below(&state, 3000));
    cr_assert_eq(fclose(file), 0);
    convert("in", false);
    list(prg_output_edges, (prg_tuning){.sort_run_items = 500, .fan_in = 4, .spill_all = true});
    run_ok("LC_ALL=C sort -u in | cmp - out");
    list(prg_output_nodes, (prg_tuning){0});
    run_ok("tr '\\t' '\\n' < in | LC_ALL=C sort -u | cmp - out");
}
