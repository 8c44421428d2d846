/* Random graphs and problems against the model's solver. PRGRAPH_TEST_SEEDS runs more of them. */
#include "rank/rank.h"
#include "support/graphs.h"
#include "support/kernels.h"
#include "support/model.h"

#include <math.h>
#include <stdio.h>

SCRATCH_SUITE(rank_property);

typedef struct {
    uint64_t seed;
    uint64_t random;
    model_graph graph;
    model_problem problem;
    prg_rank_options options;
    bool sums_of_32_bits;
    double *start;
} trial;

typedef struct {
    const model_graph *graph;
    double *scores;
    prg_rank_summary summary;
} outcome;

static void convert_randomly(trial *self)
{
    uint64_t *random = &self->random;
    model_graph given = random_graph(random, 300, (name_style)random_below(random, NAME_STYLES));
    prg_convert_options options = {.size = sizeof options,
                                   .format = "edges",
                                   .header = PRG_HEADER_NO,
                                   .weighted = random_below(random, 3) == 0,
                                   .undirected = random_below(random, 6) == 0,
                                   .duplicates = (prg_duplicate_rule)(random_below(random, 4) % 3),
                                   .self_loops = (prg_self_loop_rule)random_below(random, 3),
                                   .order =
                                       self->seed % 3 ? PRG_ORDER_NAMES : PRG_ORDER_COMMUNITIES};
    if (self->seed % 5 == 4) {
        draw_whole_weights(&given, random);
        options.weighted = true;
    }
    write_edge_list(&given, options.weighted, "edges.tsv");
    self->graph = apply_options(&given, &options);

    prg_job *job = test_job(32, 1);
    job->tuning.any_order_pays = true;
    job->tuning.column_bits = random_below(random, 8) ? 3 + (unsigned)random_below(random, 4) : 0;
    job->tuning.block_edges = random_below(random, 8) ? 10 + random_below(random, 120) : 0;
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.tsv"}, 1, "g.prg", &options, NULL, &err));
    end_job(job);
}

static void pose_randomly(trial *self)
{
    uint64_t *random = &self->random;
    self->sums_of_32_bits = random_below(random, 3) > 0;
    self->problem = (model_problem){
        .damping = (double[]){0.85, 0.85, 0.85, 0.85, 0.5, 0.1, 0, 0.9}[random_below(random, 8)],
        .sinks = (prg_sink_rule)random_below(random, 5),
        .ignore_weights = random_below(random, 5) == 0};
    self->options = (prg_rank_options){
        .size = sizeof self->options,
        .damping = &self->problem.damping,
        .tolerance = (double[]){1e-2, 1e-6, 1e-9, 1e-12, 1e-12}[random_below(random, 5)],
        .max_passes = random_below(random, 6) == 0 ? 1 + (uint32_t)random_below(random, 12) : 0,
        .sinks = self->problem.sinks,
        .scale_by_nodes = random_below(random, 6) == 0,
        .ignore_weights = self->problem.ignore_weights};
    self->options.stop_top = random_below(random, 5) == 0 ? 1 + random_below(random, 5) : 0;
    if (random_below(random, 4) == 0) { /* any start is allowed, however poor */
        self->start = test_alloc(self->graph.nodes * sizeof *self->start);
        for (uint32_t node = 0; node < self->graph.nodes; node++)
            self->start[node] = node == 0 ? 1 : (double)random_below(random, 4);
    }
    if (random_below(random, 3) > 0)
        return;

    double *jump = test_alloc(self->graph.nodes * sizeof *jump);
    FILE *file = fopen("seeds.tsv", "w");
    cr_assert(file);
    for (uint64_t left = 1 + random_below(random, 20); left > 0; left--) {
        uint64_t node = random_below(random, self->graph.nodes);
        double weight = (double)(1 + random_below(random, 100)) / 8;
        jump[node] += weight;
        (void)fprintf(file, "%s\t%g\n", self->graph.names[node], weight);
    }
    cr_assert_eq(fclose(file), 0);
    self->problem.jump = jump;
}

static bool note_score(void *user, const prg_ranked_node *node)
{
    outcome *result = user;
    result->scores[model_node_named(result->graph, node->name)] = node->score;
    return true;
}

/* The variant decides the plan and the kernel, so that each trial sees both plans. */
static outcome rank_randomly(trial *self, uint64_t variant)
{
    uint64_t *random = &self->random;
    prg_job *job = test_job((unsigned[]){20, 32, 64}[random_below(random, 3)],
                            1 + (unsigned)random_below(random, 4));
    shrink_working_sizes(job, random);
    const prg_kernel *kernel = testable_kernel(variant % testable_kernels());
    job->tuning.sums_of_32_bits = self->sums_of_32_bits;
    self->options.plan = variant % 2 ? PRG_PLAN_COLUMNS : PRG_PLAN_ROWS;

    prg_graph *graph;
    prg_ranks *ranks;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    if (self->problem.jump)
        ASSERT_OK(prg_seeds_load(graph, NULL, 0, "seeds.tsv", &self->options.seeds, &err));
    self->options.start = self->start ? weights_from(graph, self->start) : NULL;
    if (prg_rank_with_kernel(graph, &self->options, kernel, &ranks, &err) != PRG_OK)
        cr_assert_fail("seed %zu: %s", (size_t)self->seed, err.message);

    outcome result = {&self->graph,
                      test_alloc(self->graph.nodes * sizeof(double)),
                      {.size = sizeof result.summary}};
    ASSERT_OK(prg_ranks_each(ranks, PRG_ALL_NODES, note_score, &result, &err));
    prg_ranks_get_summary(ranks, &result.summary);
    cr_assert(result.summary.plan == self->options.plan && result.summary.kernel == kernel->name);
    uint64_t proven;
    ASSERT_OK(prg_ranks_count_proven(ranks, &proven, &err));
    cr_assert_eq(result.summary.stopped_at_top,
                 self->options.stop_top > 0 &&
                     proven >= prg_min(self->options.stop_top, self->graph.nodes),
                 "seed %zu", (size_t)self->seed);
    prg_ranks_free(ranks);
    prg_node_weights_free(self->options.start);
    prg_node_weights_free(self->options.seeds);
    prg_graph_close(graph);
    end_job(job);
    return result;
}

static double distance(const trial *self, const outcome *result, const long double *expected)
{
    long double scale = self->options.scale_by_nodes ? self->graph.nodes : 1;
    long double sum = 0;
    for (uint32_t node = 0; node < self->graph.nodes; node++)
        sum += result->scores[node] < 0 ? INFINITY
                                        : fabsl(result->scores[node] / scale - expected[node]);
    return (double)sum;
}

static outcome rank_in_two_ways(trial *self)
{
    outcome first = rank_randomly(self, self->seed);
    outcome second = rank_randomly(self, self->seed + 1);
    cr_assert(memcmp(first.scores, second.scores, self->graph.nodes * sizeof(double)) == 0 &&
                  first.summary.error_bound == second.summary.error_bound &&
                  first.summary.passes == second.summary.passes,
              "seed %zu: the bits differ", (size_t)self->seed);

    model_problem to_the_end = self->problem;
    to_the_end.steps = 0;
    double error = distance(self, &first, model_ranks(&self->graph, to_the_end));
    cr_assert_leq(error, first.summary.error_bound, "seed %zu: the error is %g, the bound %g",
                  (size_t)self->seed, error, first.summary.error_bound);
    cr_assert_eq(first.summary.converged, first.summary.error_bound <= self->options.tolerance);
    return first;
}

Test(rank_property, the_error_is_within_the_bound_and_the_bits_never_vary)
{
    for (uint64_t seed = 0; seed < seed_count(120); seed++) {
        trial self = {.seed = seed, .random = seed};
        convert_randomly(&self);
        pose_randomly(&self);
        prg_rank_summary summary = rank_in_two_ways(&self).summary;
        if (self.options.max_passes > 0)
            cr_assert_leq(summary.passes, self.options.max_passes, "seed %zu", (size_t)seed);
        else
            cr_assert(summary.converged || summary.stopped_at_top, "seed %zu: %g", (size_t)seed,
                      summary.error_bound);
    }
}

Test(rank_property, iterations_are_plain_power_steps)
{
    for (uint64_t seed = 0; seed < seed_count(40); seed++) {
        trial self = {.seed = seed, .random = ~seed};
        convert_randomly(&self);
        pose_randomly(&self);
        self.options.max_passes = 0;
        self.options.stop_top = 0;
        self.start = NULL;
        self.options.iterations = self.problem.steps = 1 + (uint32_t)random_below(&self.random, 20);
        outcome result = rank_in_two_ways(&self);
        cr_assert_eq(result.summary.passes, self.problem.steps);
        double error = distance(&self, &result, model_ranks(&self.graph, self.problem));
        cr_assert_lt(error, 1e-14, "seed %zu: %g", (size_t)seed, error);
    }
}
