/* Nodes with the same in-links and the same chance of a jump, here "twins", must get the same bits.
 * PRGRAPH_TEST_SEEDS runs more random cases. */
#include "base/hash.h"
#include "cli/fixtures.h"
#include "job/team.h"
#include "support/graphs.h"
#include "support/model.h"
#include "support/team.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

SCRATCH_SUITE(ties_property);

#define ADDED_NODES 24
#define MOST_MEMBERS 3

typedef struct {
    uint64_t seed;
    uint64_t random;
    model_graph graph;
    double *links; /* the weight from node s to node d is at d * nodes + s */
    model_problem problem;
    prg_rank_options options;
    bool sums_of_32_bits;
    bool started;
    unsigned column_bits;

    double *scores;
    prg_rank_summary summary;
} trial;

/* Adds nodes that copy the in-links of another node, or have none, and have out-links of their own,
 * or none. */
static model_graph with_twins(model_graph old, uint64_t *random)
{
    size_t room = (ADDED_NODES + 1) * (old.edge_count + 4);
    model_graph graph = {old.nodes + ADDED_NODES, old.edge_count,
                         test_alloc(room * sizeof(model_edge)),
                         test_alloc((old.nodes + ADDED_NODES) * sizeof(char *))};
    memcpy(graph.edges, old.edges, old.edge_count * sizeof(model_edge));
    for (uint32_t node = 0; node < graph.nodes; node++)
        graph.names[node] = test_format("%u", node * 7919 % 1009);

    for (uint32_t node = old.nodes; node < graph.nodes; node++) {
        uint32_t original = old.edges[random_below(random, prg_min(old.edge_count, 6))].destination;
        bool linked_to = random_below(random, 4) > 0;
        for (const model_edge *edge = old.edges; edge < old.edges + old.edge_count; edge++)
            if (linked_to && edge->destination == original)
                graph.edges[graph.edge_count++] = (model_edge){edge->source, node, edge->weight};
        for (uint64_t left = random_below(random, 3) + !linked_to; left > 0; left--)
            graph.edges[graph.edge_count++] = (model_edge){
                node, (uint32_t)random_below(random, old.nodes), (double)(1 + 2 * left)};
    }
    return graph;
}

static void convert_randomly(trial *self)
{
    uint64_t *random = &self->random;
    model_graph given = with_twins(random_graph(random, 150, NAMES_DENSE), random);
    prg_convert_options options = {.size = sizeof options,
                                   .format = "edges",
                                   .header = PRG_HEADER_NO,
                                   .weighted = random_below(random, 3) == 0,
                                   .duplicates = PRG_DUPLICATES_COLLAPSE,
                                   .order = random_below(random, 3) ? PRG_ORDER_NAMES
                                                                    : PRG_ORDER_COMMUNITIES};
    write_edge_list(&given, options.weighted, "edges.tsv");
    self->graph = apply_options(&given, &options);
    size_t nodes = self->graph.nodes;
    self->links = test_alloc(nodes * nodes * sizeof *self->links);
    for (size_t e = 0; e < self->graph.edge_count; e++) {
        model_edge edge = self->graph.edges[e];
        self->links[edge.destination * nodes + edge.source] = edge.weight;
    }

    prg_job *job = test_job(32, 1);
    job->tuning.any_order_pays = true;
    job->tuning.column_bits = self->column_bits = 3 + (unsigned)random_below(random, 4);
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.tsv"}, 1, "g.prg", &options, NULL, &err));
    end_job(job);
}

/* Gives each node a whole number below `limit`, and leaves out those that get 0. */
static double *write_random_weights(trial *self, uint64_t limit, const char *path)
{
    double *weights = test_alloc(self->graph.nodes * sizeof *weights);
    FILE *file = fopen(path, "w");
    cr_assert(file);
    for (uint32_t node = 0; node < self->graph.nodes; node++) {
        weights[node] = node == 0 ? 1 : (double)random_below(&self->random, limit);
        if (weights[node] > 0)
            (void)fprintf(file, "%s\t%g\n", self->graph.names[node], weights[node]);
    }
    cr_assert_eq(fclose(file), 0);
    return weights;
}

static void pose_randomly(trial *self)
{
    uint64_t *random = &self->random;
    self->sums_of_32_bits = random_below(random, 3) > 0;
    self->problem = (model_problem){.damping = random_below(random, 4) ? 0.85 : 0.5,
                                    .sinks = (prg_sink_rule)(self->seed % 5)};
    if (random_below(random, 3) == 0)
        self->problem.jump = write_random_weights(self, 3, "seeds.tsv");
    self->started = random_below(random, 2);
    if (self->started)
        (void)write_random_weights(self, 50, "start.tsv");
    self->options = (prg_rank_options){
        .size = sizeof self->options,
        .damping = &self->problem.damping,
        .tolerance = (double[]){1e-1, 1e-3, 1e-6, 1e-12}[random_below(random, 4)],
        .iterations = random_below(random, 4) == 0 ? 1 + (uint32_t)random_below(random, 20) : 0,
        .plan = random_below(random, 2) ? PRG_PLAN_ROWS : PRG_PLAN_COLUMNS,
        .sinks = self->problem.sinks};
    static const double after_every_pass = 0;
    if (random_below(random, 3) == 0) {
        self->options.checkpoint_dir = "saved";
        self->options.checkpoint_seconds = &after_every_pass;
    }
}

static bool note_score(void *user, const prg_ranked_node *node)
{
    trial *self = user;
    self->scores[model_node_named(&self->graph, node->name)] = node->score;
    return true;
}

static prg_status rank_graph(trial *self, prg_graph *graph, prg_job *job, prg_error *error)
{
    prg_rank_options options = self->options;
    prg_ranks *ranks = NULL;
    prg_status status = PRG_OK;
    if (self->problem.jump)
        status = prg_seeds_load(graph, NULL, 0, "seeds.tsv", &options.seeds, error);
    if (status == PRG_OK && self->started)
        status = prg_start_load(graph, "start.tsv", &options.start, NULL, error);
    if (status == PRG_OK)
        status = prg_rank(graph, &options, &ranks, error);
    if (status == PRG_OK)
        status = prg_ranks_each(ranks, PRG_ALL_NODES, note_score, self, error);
    if (status == PRG_OK && prg_leads(job))
        prg_ranks_get_summary(ranks, &self->summary);
    prg_ranks_free(ranks);
    prg_node_weights_free(options.seeds);
    prg_node_weights_free(options.start);
    return status;
}

static prg_status work(void *context, prg_job *job, prg_error *error)
{
    prg_graph *graph;
    PRG_TRY(prg_graph_open(job, "g.prg", &graph, error));
    prg_status status = rank_graph(context, graph, job, error);
    prg_graph_close(graph);
    return status;
}

static void tune(void *context, prg_job *job)
{
    trial *self = context;
    shrink_working_sizes(job, &self->random);
    job->tuning.sums_of_32_bits = self->sums_of_32_bits;
}

/* Rewrites a checkpoint as version 1 would have had it, by docs/format.md. */
static void make_version_1(const char *path, size_t column_nodes)
{
    enum { STATE_WORDS = 4 + 7 + 7 + 25 + 5 + 5, HISTORY_WORD = 4 + 3 };
    static const size_t state_pieces[] = {4, 7, 1, 1, 1, 1, 1, 1, 1, 25, 5, 5};
    size_t bytes;
    uint8_t *file = (uint8_t *)read_file(path, &bytes);
    uint8_t *at = file;
    uint64_t checksum = 0;
    prg_store64(file + 8, 1);
    for (size_t p = 0; p < PRG_COUNT_OF(state_pieces); at += 8 * state_pieces[p++])
        checksum = prg_hash(at, 8 * state_pieces[p], checksum);

    size_t history_bytes = 2 * prg_load64(file + 8 * HISTORY_WORD);
    for (size_t left = (bytes - 8 * STATE_WORDS - 8) / (16 + 2 * history_bytes); left > 0;) {
        size_t nodes = prg_min(left, column_nodes);
        for (uint8_t *score = at; score < at + 8 * nodes; score += 8)
            prg_store64(score, prg_bits_of(prg_double_of(prg_load64(score)) -
                                           prg_double_of(prg_load64(score + 8 * nodes))));
        const size_t node_bytes[] = {8, 8, history_bytes, history_bytes};
        for (size_t p = 0; p < 4 && node_bytes[p] > 0; at += nodes * node_bytes[p++])
            checksum = prg_hash(at, nodes * node_bytes[p], checksum);
        left -= nodes;
    }
    prg_store64(at, checksum);
    write_bytes(path, file, bytes);
}

static const char *const checkpoints[MOST_MEMBERS] = {
    "saved/prgraph.checkpoint", "saved/prgraph.checkpoint.1", "saved/prgraph.checkpoint.2"};

/* With checkpoints it ranks twice, and the second run resumes from the last that the first saved.
 */
static void rank_randomly(trial *self)
{
    team_plan plan = {.members = 1 + (unsigned)random_below(&self->random, MOST_MEMBERS),
                      .threads = 1 + (unsigned)random_below(&self->random, 2),
                      .tune = tune,
                      .work = work,
                      .context = self};
    self->scores = test_alloc(self->graph.nodes * sizeof *self->scores);
    self->summary.size = sizeof self->summary;
    ASSERT_OK(run_team(plan));
    if (!prg_path_exists(checkpoints[0]))
        return;

    bool old = random_below(&self->random, 2);
    for (unsigned m = 0; old && m < plan.members; m++)
        make_version_1(checkpoints[m], (size_t)1 << self->column_bits);
    ASSERT_OK(run_team(plan));
    cr_assert_gt(self->summary.resumed_from_pass, 0, "seed %zu", (size_t)self->seed);
    for (unsigned m = 0; m < plan.members; m++)
        cr_assert_eq(remove(checkpoints[m]), 0);
}

static bool is_sink(const trial *self, size_t node)
{
    for (size_t to = 0; to < self->graph.nodes; to++)
        if (self->links[to * self->graph.nodes + node] > 0)
            return false;
    return true;
}

/* As docs/definitions.md says under "Ties". */
static bool must_tie(const trial *self, size_t a, size_t b)
{
    size_t nodes = self->graph.nodes;
    const double *jump = self->problem.jump;
    if (memcmp(self->links + a * nodes, self->links + b * nodes, nodes * sizeof(double)) != 0 ||
        (jump && jump[a] != jump[b]))
        return false;
    if (self->problem.sinks != PRG_SINKS_SELF && self->problem.sinks != PRG_SINKS_OTHERS)
        return true;
    if (is_sink(self, a) != is_sink(self, b))
        return false;
    return !is_sink(self, a) || !self->started || !self->options.iterations;
}

/* Returns the number of pairs that it compared. */
static uint64_t assert_ties(const trial *self)
{
    uint64_t pairs = 0;
    for (size_t a = 0; a < self->graph.nodes; a++) {
        for (size_t b = 0; b < a; b++) {
            if (!must_tie(self, a, b))
                continue;
            if (self->scores[a] != self->scores[b])
                cr_assert_fail("seed %zu: %s has %a, and %s has %a", (size_t)self->seed,
                               self->graph.names[a], self->scores[a], self->graph.names[b],
                               self->scores[b]);
            pairs++;
        }
    }
    return pairs;
}

static double distance_to_model(const trial *self)
{
    const long double *expected = model_ranks(&self->graph, self->problem);
    long double sum = 0;
    for (size_t node = 0; node < self->graph.nodes; node++)
        sum += fabsl(self->scores[node] - expected[node]);
    return (double)sum;
}

Test(ties_property, twins_get_the_same_bits_and_the_bound_holds)
{
    uint64_t pairs = 0;
    for (uint64_t seed = 0; seed < seed_count(150); seed++) {
        trial self = {.seed = seed, .random = seed};
        convert_randomly(&self);
        pose_randomly(&self);
        rank_randomly(&self);
        pairs += assert_ties(&self);

        double error = distance_to_model(&self);
        cr_assert_leq(error, self.summary.error_bound, "seed %zu: the error is %g, the bound %g",
                      (size_t)seed, error, self.summary.error_bound);
        cr_assert(self.options.iterations || self.summary.converged, "seed %zu", (size_t)seed);
        if (self.options.iterations && !self.started) {
            self.problem.steps = self.options.iterations;
            cr_assert_lt(distance_to_model(&self), 1e-14, "seed %zu", (size_t)seed);
        }
    }
    cr_assert_gt(pairs, 0);
}

SCRATCH_SUITE(ties);

Test(ties, are_listed_by_name)
{
    make_graph("0 1\n1 0\n1 2\n", "");
    write_text("start.tsv", "0\t1\n1\t2\n2\t7\n");
    const char *const options[] = {"", "--iterations 9",
                                   "--start start.tsv --damping 0.5 --max-passes 1"};
    for (size_t o = 0; o < PRG_COUNT_OF(options); o++) {
        const char *ranks = run_command("prgraph-run g.prg %s -o ranks.tsv", options[o]).out;
        cr_assert_eq(printed_score(ranks, "0"), printed_score(ranks, "2"), "%s", ranks);
        cr_assert_str_eq(run_ok("cut -f 1 ranks.tsv | grep -v 1"), "0\n2\n");
    }
}
