/* Movers and the histogram, on a graph of several slices whose scores have a closed form. */
#include "support/graphs.h"

#include <stdio.h>

#define NODES 10000

SCRATCH_SUITE(movers);

typedef struct {
    prg_job *job;
    prg_graph *graph;
    prg_node_weights *jump;
    prg_ranks *ranks;
} fixture;

/* Without damping, the scores are the seeds' weights over their sum. */
static fixture rank_by_weights(double (*weight_of)(unsigned node))
{
    FILE *out = fopen("jump", "w");
    for (unsigned node = 0; node < NODES; node++)
        (void)fprintf(out, "%u\t%.17g\n", node, weight_of(node));
    (void)fclose(out);
    fixture made = {.job = test_job(32, 1)};
    made.job->tuning.spill_all = true;
    convert_text(made.job, "0 9999\n",
                 &(prg_convert_options){sizeof(prg_convert_options), .fill_ids = true}, "g.prg");
    ASSERT_OK(prg_graph_open(made.job, "g.prg", &made.graph, &err));
    ASSERT_OK(prg_seeds_load(made.graph, NULL, 0, "jump", &made.jump, &err));
    prg_rank_options options = {sizeof options, .damping = &(double){0}, .seeds = made.jump};
    ASSERT_OK(prg_rank(made.graph, &options, &made.ranks, &err));
    return made;
}

static void end(fixture made)
{
    prg_ranks_free(made.ranks);
    prg_node_weights_free(made.jump);
    prg_graph_close(made.graph);
    end_job(made.job);
}

static double one(unsigned node)
{
    (void)node;
    return 1;
}

static void list_mover(void *user, const prg_mover *mover)
{
    char **list = user;
    *list = test_format("%s%.*s:%.2f%s ", *list, (int)mover->name.length, mover->name.bytes,
                        mover->earlier_score * NODES, mover->is_new ? "new" : "");
}

Test(movers, are_the_largest_gains_and_then_the_largest_losses)
{
    fixture made = rank_by_weights(one);
    /* The changes cancel, so the others stay as they were. Node 4096 is new. */
    double earlier[NODES] = {[0] = -2, [17] = 1, [4095] = 3, [5000] = -3, [8192] = 2, [9999] = -1};
    FILE *out = fopen("start", "w");
    for (unsigned node = NODES; node-- > 0;)
        if (node != 4096)
            (void)fprintf(out, "%u\t%g\n", node, 4 + earlier[node]);
    (void)fclose(out);

    prg_node_weights *start;
    ASSERT_OK(prg_start_load(made.graph, "start", &start, NULL, &err));
    char *list = "";
    ASSERT_OK(prg_ranks_each_mover(made.ranks, start, 3, list_mover, &list, &err));
    cr_assert_str_eq(list, "4096:0.00new 5000:0.25 0:0.50 4095:1.75 8192:1.50 17:1.25 ");
    ASSERT_FAILS(prg_ranks_each_mover(made.ranks, start, 0, list_mover, &list, &err), PRG_ERR_USAGE,
                 "ask for 1 to");
    prg_node_weights_free(start);
    end(made);
}

static double four_levels(unsigned node)
{
    return node == 9000 ? 1e4 : node % 100 == 1 ? 150 : node % 2 ? 1 : 0;
}

Test(movers, the_histogram_counts_every_node_once)
{
    fixture made = rank_by_weights(four_levels);
    prg_histogram histogram;
    ASSERT_OK(prg_ranks_histogram(made.ranks, &histogram, &err));
    /* Ten bins to a power of ten, and log10(150) is 2.18. */
    const uint64_t expected[PRG_HISTOGRAM_BINS] = {[0] = 4900, [21] = 100, [39] = 1};
    cr_assert(memcmp(histogram.counts, expected, sizeof expected) == 0);
    cr_assert_eq(histogram.zeros, 4999);
    cr_assert_float_eq(histogram.lowest, 1 / 29900.0, 1e-12);
    cr_assert_float_eq(histogram.highest, 1e4 / 29900, 1e-9);
    end(made);
}
