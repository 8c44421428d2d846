/* Graphs whose ranks can be written down. */
#include "support/graphs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

SCRATCH_SUITE(closed_form);

#ifdef PRG_SANITIZED
#define HUB_LINKS 300000
#else
#define HUB_LINKS 30000000
#endif

static void convert_pairs(prg_job *job, uint32_t edges, uint32_t (*destination)(uint32_t source),
                          prg_duplicate_rule duplicates)
{
    FILE *file = fopen("edges.bin", "wb");
    cr_assert(file);
    for (uint32_t source = 0; source < edges; source++)
        (void)fwrite_unlocked(((uint32_t[]){source, destination(source)}), 4, 2, file);
    cr_assert_eq(fclose(file), 0);
    prg_convert_options options = {
        .size = sizeof options, .format = "binary32", .duplicates = duplicates};
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.bin"}, 1, "g.prg", &options, NULL, &err));
}

static uint32_t hub;

static uint32_t to_hub(uint32_t source)
{
    (void)source;
    return hub;
}

/* Each of k leaves links to the hub, a sink. So hub = leaf (1 + ak), and all sum to 1. */
static void check_star(uint32_t leaves, prg_duplicate_rule duplicates)
{
    prg_job *job = test_job(1024, 2);
    hub = leaves;
    convert_pairs(job, leaves, to_hub, duplicates);
    ranking result =
        rank_file(job, "g.prg", &(prg_rank_options){sizeof(prg_rank_options), .tolerance = 1e-12});
    cr_assert(result.summary.converged && result.nodes == leaves + 1);

    long double leaf = 1 / (leaves + 1 + 0.85L * leaves);
    long double error = fabsl(result.scores[hub] - leaf * (1 + 0.85L * leaves));
    for (uint32_t node = 0; node < leaves; node++)
        error += fabsl(result.scores[node] - leaf);
    cr_assert_leq(error, result.summary.error_bound, "%Lg > %g", error, result.summary.error_bound);
    end_job(job);
}

Test(closed_form, a_node_with_tens_of_millions_of_in_links_is_within_a_bound_of_1e_12)
{
    check_star(HUB_LINKS, PRG_DUPLICATES_COLLAPSE);
}

/* Half a unit for each of these edges is more than the tolerance, so it takes fine sweeps. */
Test(closed_form, so_is_one_with_millions_of_weighted_in_links)
{
    check_star(HUB_LINKS / 10, PRG_DUPLICATES_SUM);
}

#define RING_NODES 70001

static uint32_t to_next(uint32_t source)
{
    return (source + 1) % RING_NODES;
}

/* Rank travels round from the seed, so no method can beat plain steps. */
Test(closed_form, a_ring_with_one_seed_takes_hardly_more_passes_than_plain_steps)
{
    prg_job *job = test_job(64, 2);
    convert_pairs(job, RING_NODES, to_next, PRG_DUPLICATES_COLLAPSE);
    prg_graph *graph;
    prg_ranks *ranks;
    prg_rank_options options = {.size = sizeof options, .tolerance = 1e-9};
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    ASSERT_OK(prg_seeds_load(graph, (const char *[]){"0"}, 1, NULL, &options.seeds, &err));
    ASSERT_OK(prg_rank(graph, &options, &ranks, &err));

    prg_rank_summary summary = {.size = sizeof summary};
    prg_ranks_get_summary(ranks, &summary);
    /* After k plain steps the residual's norm is 2 a^k. */
    double plain_passes = ceil(log(1e-9 * 0.15 / 0.85 / 2) / log(0.85));
    cr_assert(summary.converged && summary.passes <= 1.05 * plain_passes, "%u", summary.passes);

    prg_ranked_node found[3];
    ASSERT_OK(prg_ranks_find(ranks, (const char *[]){"0", "9", "70000"}, 3, found, &err));
    cr_assert_float_eq(found[0].score, 0.15, 1e-9);
    cr_assert_float_eq(found[1].score, 0.15 * pow(0.85, 9), 1e-9);
    cr_assert_eq(found[2].score, 0);
    prg_ranks_free(ranks);
    prg_node_weights_free(options.seeds);
    prg_graph_close(graph);
    end_job(job);
}

/* Node 1 is a sink, and node 0 gets only jumps and what the sink gives it. */
Test(closed_form, each_rule_for_sinks)
{
    const double a = 0.85;
    const double expected[][2] = {[PRG_SINKS_JUMP] = {1 / (2 + a), (1 + a) / (2 + a)},
                                  [PRG_SINKS_UNIFORM] = {1 / (2 + a), (1 + a) / (2 + a)},
                                  [PRG_SINKS_SELF] = {(1 - a) / 2, (1 + a) / 2},
                                  [PRG_SINKS_OTHERS] = {0.5, 0.5},
                                  [PRG_SINKS_DROP] = {(1 - a) / 2, (1 - a) / 2 * (1 + a)}};
    prg_job *job = test_job(32, 1);
    convert_text(job, "0 1\n", NULL, "g.prg");
    for (prg_sink_rule rule = 0; rule <= PRG_SINKS_DROP; rule++) {
        prg_rank_options options = {.size = sizeof options, .sinks = rule, .tolerance = 1e-12};
        ranking result = rank_file(job, "g.prg", &options);
        cr_assert_float_eq(result.scores[0], expected[rule][0], 1e-12, "rule %d", rule);
        cr_assert_float_eq(result.scores[1], expected[rule][1], 1e-12, "rule %d", rule);
    }
    end_job(job);
}

Test(closed_form, the_floor_that_a_refusal_names_can_be_proven)
{
    prg_job *job = test_job(32, 1);
    /* A cycle of two that a tail feeds swings for as long as the damping lets it. */
    convert_text(job, "0 1\n1 0\n2 0\n3 2\n", NULL, "g.prg");
    const double dampings[] = {0, 0.5, 0.85, 0.99, 0.9999};
    for (const double *a = dampings; a < dampings + PRG_COUNT_OF(dampings); a++) {
        prg_rank_options options = {.size = sizeof options, .damping = a, .tolerance = 1e-16};
        ranking result;
        ASSERT_FAILS(try_ranking(job, "g.prg", &options, &result), PRG_ERR_USAGE, "the floor is ");
        options.tolerance = strtod(strrchr(err.message, ' '), NULL);
        result = rank_file(job, "g.prg", &options);
        cr_assert(result.summary.converged && options.tolerance < 1e-12 / (1 - *a), "damping %g",
                  *a);

        long double jump = (1.0L - *a) / 4;
        long double first = jump * (1 + 2.0L * *a + 1.0L * *a * *a) / (1 - 1.0L * *a * *a);
        long double error =
            fabsl(result.scores[0] - first) + fabsl(result.scores[1] - jump - *a * first) +
            fabsl(result.scores[2] - jump * (1.0L + *a)) + fabsl(result.scores[3] - jump);
        cr_assert_leq(error, result.summary.error_bound, "damping %g: %Lg", *a, error);
    }
    end_job(job);
}

Test(closed_form, options_out_of_range_are_refused)
{
    prg_job *job = test_job(32, 1);
    convert_text(job, "0 1\n", NULL, "g.prg");
    const size_t size = sizeof(prg_rank_options);
    const struct {
        prg_rank_options options;
        const char *message;
    } cases[] = {{{size, .damping = &(double){1}}, "damping must be"},
                 {{size, .damping = &(double){NAN}}, "damping must be"},
                 {{size, .tolerance = -1}, "tolerance must be"},
                 {{size, .sinks = (prg_sink_rule)9}, "rule for sinks"},
                 {{size, .iterations = 3, .max_passes = 3}, "leave out --max-passes"}};
    for (size_t i = 0; i < PRG_COUNT_OF(cases); i++)
        ASSERT_FAILS(try_ranking(job, "g.prg", &cases[i].options, &(ranking){0}), PRG_ERR_USAGE,
                     cases[i].message);
    end_job(job);
}

/* The floors that the first release named, at the dampings where one more rounding would raise
 * them. */
Test(closed_form, a_tolerance_that_was_once_accepted_still_is)
{
    const double floors[][2] = {
        {0.04, 2e-14}, {0.27, 3e-14}, {0.48, 5e-14}, {0.58, 7e-14}, {0.64, 9e-14}};
    prg_job *job = test_job(32, 1);
    convert_text(job, "a\tb\n", NULL, "g.prg");
    for (size_t f = 0; f < PRG_COUNT_OF(floors); f++) {
        ranking result;
        prg_rank_options options = {sizeof options, .damping = &floors[f][0],
                                    .tolerance = floors[f][1]};
        ASSERT_OK(try_ranking(job, "g.prg", &options, &result));
        cr_assert(result.summary.converged);
    }
    end_job(job);
}
