/* Graphs whose weights are counts, or nearly so, against the model's solver. The property tests
 * have small ones; these are large enough to get the arithmetic that a user's would. */
#include "rank/solver/problem.h"
#include "store/graph.h"
#include "support/graphs.h"
#include "support/model.h"
#include "support/reseal.h"

#include <math.h>

SCRATCH_SUITE(whole_weights);

/* Node n has edges to 0, and to the `degree` - 1 nodes from 3n + 1 on. All weigh `weight`. */
static model_graph regular_graph(uint32_t nodes, uint32_t degree, double weight)
{
    model_graph graph = {nodes, 0, test_alloc((size_t)nodes * degree * sizeof(model_edge)),
                         test_alloc(nodes * sizeof(char *))};
    for (uint32_t node = 0; node < nodes; node++) {
        graph.names[node] = test_format("%u", node);
        for (uint32_t k = 0; k < degree; k++)
            graph.edges[graph.edge_count++] =
                (model_edge){node, k == 0 ? 0 : 1 + (3 * node + k) % (nodes - 1), weight};
    }
    return graph;
}

static void convert(const model_graph *graph)
{
    prg_job *job = test_job(64, 1);
    job->tuning.column_bits = 9;
    write_edge_list(graph, true, "edges.tsv");
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.tsv"}, 1, "g.prg",
                          &(prg_convert_options){sizeof(prg_convert_options), .weighted = true,
                                                 .self_loops = PRG_SELF_LOOPS_KEEP},
                          NULL, &err));
    end_job(job);
}

static const prg_arithmetic *arithmetic_chosen(void)
{
    prg_job *job = test_job(32, 2);
    prg_graph *graph;
    prg_problem problem;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    ASSERT_OK(prg_pose_problem(graph, &(prg_rank_options){0}, &problem, &err));
    ASSERT_OK(prg_suit_arithmetic_to_weights(&problem, &job->budget, &err));
    prg_graph_close(graph);
    end_job(job);
    return problem.arithmetic;
}

/* With the blocks kept in memory, and again with them read in each pass. */
static void assert_ranks_right(const model_graph *graph, const prg_arithmetic *arithmetic)
{
    convert(graph);
    cr_assert_eq(arithmetic_chosen(), arithmetic);
    ranking results[2];
    for (unsigned run = 0; run < 2; run++) {
        prg_job *job = test_job(64, 1 + run);
        job->tuning.spill_all = run;
        results[run] = rank_file(job, "g.prg",
                                 &(prg_rank_options){sizeof(prg_rank_options), .tolerance = 1e-12});
        end_job(job);
    }
    cr_assert(memcmp(results[0].scores, results[1].scores, graph->nodes * sizeof(double)) == 0);

    const long double *expected = model_ranks(graph, (model_problem){.damping = 0.85});
    long double error = 0;
    for (uint32_t node = 0; node < graph->nodes; node++)
        error += fabsl(results[0].scores[node] - expected[node]);
    cr_assert(results[0].summary.converged && error <= results[0].summary.error_bound, "%Lg",
              error);
}

Test(whole_weights, a_row_that_gets_every_heaviest_edge_does_not_overflow)
{
    model_graph graph = regular_graph(7000, 10, 1);
    for (size_t e = 0; e < graph.edge_count; e += 10)
        graph.edges[e].weight = e % 7000 == 0 ? 8191 : 2 + (double)(e % 251);
    assert_ranks_right(&graph, &prg_fixed32_whole);
}

Test(whole_weights, a_few_above_255_are_kept_in_memory_and_a_clump_of_them_is_not_lost)
{
    model_graph graph = regular_graph(7000, 10, 1);
    for (size_t e = 0; e < graph.edge_count; e += e < 300 ? 1 : 701)
        graph.edges[e].weight = 250 + (double)(e % 90);
    assert_ranks_right(&graph, &prg_fixed32_whole);
}

Test(whole_weights, a_total_beyond_32_bit_sums_gets_64)
{
    model_graph graph = regular_graph(2700, 100, 8191);
    for (size_t e = 0; e < graph.edge_count; e += 53)
        graph.edges[e].weight = 1;
    assert_ranks_right(&graph, &prg_fixed64_whole);
}

Test(whole_weights, so_do_heavy_counts_in_a_small_graph)
{
    model_graph graph = regular_graph(7000, 10, 17);
    assert_ranks_right(&graph, &prg_fixed64_whole);
}

Test(whole_weights, two_halves_in_the_last_column_are_not_taken_for_whole)
{
    model_graph graph = regular_graph(20000, 4, 2);
    graph.edges[graph.edge_count - 1].weight = 1.5;
    graph.edges[graph.edge_count - 2].weight = 2.5;
    assert_ranks_right(&graph, &prg_fixed64_weighted);
}

Test(whole_weights, out_weights_that_do_not_match_are_an_error)
{
    model_graph graph = regular_graph(7000, 10, 3);
    convert(&graph);
    /* The top planes of a column's out-weights, which are all 30. They become 28. */
    const uint8_t planes[] = {2, 0, 2, 0x3E, 2, 0x40};
    size_t size;
    uint8_t *bytes = (uint8_t *)read_file("g.prg", &size);
    uint8_t *found = memmem(bytes, size, planes, sizeof planes);
    cr_assert(found);
    found[3] = 0x3C;
    reseal_graph(bytes, size, bytes);
    write_bytes("g.prg", bytes, size);

    prg_job *job = test_job(32, 1);
    ASSERT_FAILS(try_ranking(job, "g.prg", NULL, &(ranking){0}), PRG_ERR_CORRUPT,
                 "degrees do not match");
    end_job(job);
}
