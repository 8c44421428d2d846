/* Teams against one process alone, which the other tests hold to the model's solver. */
#include "job/team.h"
#include "support/graphs.h"
#include "support/model.h"
#include "support/team.h"

#include <stdio.h>
#include <unistd.h>

SCRATCH_SUITE(team);

typedef struct {
    uint64_t random;
    model_graph graph;
    prg_rank_options options;
    bool narrow;
    bool reordered;
    bool seeded;
    bool started;
    uint64_t limit;
    const char *path; /* for all that the leader learns */
    prg_output *output;
    prg_rank_summary summary;
} trial;

static void note(trial *self, const char *format, ...) PRG_PRINTF(2);

static void note(trial *self, const char *format, ...)
{
    char line[512];
    prg_error unused; /* the commit reports it too */
    va_list args;
    va_start(args, format);
    (void)vsnprintf(line, sizeof line, format, args);
    va_end(args);
    (void)prg_output_text(self->output, line, &unused);
}

static bool note_node(void *user, const prg_ranked_node *node)
{
    note(user, "%zu %.*s %a\n", (size_t)node->place, (int)node->name.length, node->name.bytes,
         node->score);
    return node->place < 7;
}

static bool note_group(void *user, uint64_t first_place, uint64_t last_place)
{
    note(user, "unresolved %zu-%zu\n", (size_t)first_place, (size_t)last_place);
    return last_place < 30;
}

static void note_mover(void *user, const prg_mover *mover)
{
    note(user, "%.*s %a %.12g %d\n", (int)mover->name.length, mover->name.bytes, mover->score,
         mover->earlier_score, mover->is_new);
}

static prg_status tell_all(trial *self, prg_ranks *ranks, prg_error *error)
{
    const char *names[] = {self->graph.names[self->graph.nodes - 1], self->graph.names[0],
                           self->graph.names[self->graph.nodes / 2], self->graph.names[0]};
    prg_ranked_node found[PRG_COUNT_OF(names)];
    prg_histogram histogram;
    uint64_t proven;
    PRG_TRY(prg_output_ranks(self->output, PRG_OUTPUT_JSON, ranks, PRG_ALL_NODES, error));
    PRG_TRY(prg_output_ranks(self->output, PRG_OUTPUT_TSV, ranks, self->limit, error));
    PRG_TRY(prg_ranks_each(ranks, PRG_ALL_NODES, note_node, self, error));
    PRG_TRY(prg_ranks_find(ranks, names, PRG_COUNT_OF(names), found, error));
    PRG_TRY(prg_output_places(self->output, PRG_OUTPUT_TSV, found, PRG_COUNT_OF(found), error));
    PRG_TRY(prg_ranks_each_unresolved(ranks, 100, note_group, self, error));
    if (self->started)
        PRG_TRY(prg_ranks_each_mover(ranks, self->options.start, 5, note_mover, self, error));
    PRG_TRY(prg_ranks_count_proven(ranks, &proven, error));
    PRG_TRY(prg_ranks_histogram(ranks, &histogram, error));
    note(self, "%u %a %d %zu\n", self->summary.passes, self->summary.error_bound,
         self->summary.stopped_at_top, (size_t)proven);
    note(self, "%zu %a %a\n", (size_t)histogram.zeros, histogram.lowest, histogram.highest);
    for (size_t bin = 0; bin < PRG_HISTOGRAM_BINS; bin++)
        note(self, "%zu ", (size_t)histogram.counts[bin]);
    return PRG_OK;
}

static prg_status rank_and_tell(trial *self, prg_job *job, prg_graph **graph, prg_ranks **ranks,
                                prg_error *error)
{
    PRG_TRY(prg_graph_open(job, "g.prg", graph, error));
    PRG_TRY(prg_output_open(job, self->path, &self->output, error));
    if (self->seeded)
        PRG_TRY(prg_seeds_load(*graph, NULL, 0, "seeds.tsv", &self->options.seeds, error));
    if (self->started)
        PRG_TRY(prg_start_load(*graph, "start.tsv", &self->options.start, NULL, error));
    PRG_TRY(prg_rank(*graph, &self->options, ranks, error));
    self->summary.size = sizeof self->summary;
    prg_ranks_get_summary(*ranks, &self->summary);
    PRG_TRY(tell_all(self, *ranks, error));
    prg_output *complete = self->output;
    self->output = NULL;
    PRG_TRY(prg_output_commit(complete, error));
    const char *directory = self->options.checkpoint_dir;
    return directory ? prg_checkpoint_clear(job, directory, error) : PRG_OK;
}

static prg_rank_summary leaders_summary;

static prg_status work(void *context, prg_job *job, prg_error *error)
{
    trial own = *(const trial *)context;
    prg_graph *graph = NULL;
    prg_ranks *ranks = NULL;
    /* Members need not agree on the plan. */
    own.options.plan = (prg_plan)((own.options.plan + prg_own_member(job)) % 3);
    prg_status status = rank_and_tell(&own, job, &graph, &ranks, error);
    if (prg_leads(job))
        leaders_summary = own.summary;
    prg_output_discard(own.output);
    prg_ranks_free(ranks);
    prg_node_weights_free(own.options.seeds);
    prg_node_weights_free(own.options.start);
    prg_graph_close(graph);
    return status;
}

static void tune(void *context, prg_job *job)
{
    trial *self = context;
    shrink_working_sizes(job, &self->random);
    job->tuning.sums_of_32_bits = self->narrow;
    job->tuning.exchange_groups = random_below(&self->random, 2) * random_below(&self->random, 6);
    job->tuning.gather_bytes = random_below(&self->random, 400);
}

static void write_weights(trial *self, const char *path, uint64_t one_in)
{
    FILE *file = fopen(path, "w");
    cr_assert(file);
    for (uint32_t node = 0; node < self->graph.nodes; node++)
        if (node == 0 || random_below(&self->random, one_in) == 0)
            (void)fprintf(file, "%s\t%d\n", self->graph.names[node],
                          1 + (int)random_below(&self->random, 1000));
    cr_assert_eq(fclose(file), 0);
}

static void prepare(trial *self, model_graph graph, unsigned column_bits, bool weighted)
{
    prg_convert_options options = {.size = sizeof options,
                                   .format = "edges",
                                   .header = PRG_HEADER_NO,
                                   .weighted = weighted,
                                   .order =
                                       self->reordered ? PRG_ORDER_COMMUNITIES : PRG_ORDER_NAMES};
    self->graph = graph;
    self->options.size = sizeof self->options;
    write_edge_list(&graph, weighted, "edges.tsv");
    write_weights(self, "seeds.tsv", 10);
    write_weights(self, "start.tsv", 2);
    prg_job *job = test_job(32, 1);
    job->tuning.column_bits = column_bits;
    job->tuning.any_order_pays = true;
    job->tuning.block_edges = 10 + random_below(&self->random, 120);
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.tsv"}, 1, "g.prg", &options, NULL, &err));
    end_job(job);
}

static team_plan plan_for(trial *self, unsigned members, const char *path)
{
    self->path = path;
    return (team_plan){
        .members = members, .threads = 1, .tune = tune, .work = work, .context = self};
}

Test(team, any_team_learns_the_very_bytes_that_one_process_does)
{
    for (uint64_t seed = 0; seed < seed_count(45); seed++) {
        trial self = {.random = seed, .reordered = seed % 7 < 3};
        uint64_t *random = &self.random;
        model_graph graph = random_graph(random, 300, seed % 2 ? NAMES_TEXT : NAMES_DENSE);
        /* In half of these, only the member that owns one edge finds a weight that is no count. */
        bool counts = seed % 4 == 1;
        if (counts) {
            draw_whole_weights(&graph, random);
            graph.edges[0].weight += seed % 8 == 1 ? 0 : 0.5;
        }
        prepare(&self, graph, 3 + (unsigned)random_below(random, 5),
                counts || random_below(random, 3) == 0);
        self.narrow = random_below(random, 3) > 0;
        self.seeded = random_below(random, 3) == 0;
        self.started = random_below(random, 3) == 0;
        self.limit = random_below(random, 40);
        self.options.tolerance = seed % 5 ? 1e-5 : 1e-12;
        self.options.plan = (prg_plan)random_below(random, 3);
        self.options.sinks = (prg_sink_rule)random_below(random, 5);
        self.options.stop_top = random_below(random, 3) == 0 ? 1 + random_below(random, 5) : 0;

        ASSERT_OK(run_team(plan_for(&self, 1, "alone")));
        team_plan plan = plan_for(&self, (unsigned[]){2, 3, 5, 4, 7, 2}[seed % 6], "together");
        plan.threads = 1 + (seed % 4 == 0);
        ASSERT_OK(run_team(plan));
        cr_assert(files_equal("alone", "together"), "seed %zu", (size_t)seed);
    }
}

Test(team, only_partial_sums_for_the_rows_of_others_travel)
{
    /* Two rings of 32 nodes, and one edge from the first to the second: a sum and its row. */
    char *text = "0 40\n";
    for (int node = 0; node < 64; node++)
        text = test_format("%s%d %d\n", text, node, node / 32 * 32 + (node + 1) % 32);
    prg_job *job = test_job(32, 1);
    job->tuning.column_bits = 4;
    convert_text(job, text, NULL, "g.prg");
    prg_graph *graph;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    prg_graph_info info = {.size = sizeof info};
    prg_graph_get_info(graph, &info);
    prg_graph_close(graph);
    end_job(job);

    trial self = {.graph = {.nodes = 1, .names = (char *[]){"0"}},
                  .options = {.size = sizeof self.options, .iterations = 1}};
    team_plan plan = plan_for(&self, 1, "ranks");
    plan.tune = NULL;
    ASSERT_OK(run_team(plan));
    cr_assert(leaders_summary.swept_bytes == info.block_bytes &&
              leaders_summary.exchanged_bytes == 0);
    ASSERT_OK(run_team(plan_for(&self, 2, "ranks")));
    cr_assert_gt(leaders_summary.swept_bytes, info.block_bytes, "one block has rows of both");
    cr_assert_eq(leaders_summary.exchanged_bytes, sizeof(uint64_t) + sizeof(uint16_t));
}

static trial saving_trial(void)
{
    static const double always = 0;
    trial self = {.narrow = true, .limit = 3};
    prepare(&self, sample_graph(NAMES_TEXT), 3, false);
    self.options.tolerance = 1e-3;
    ASSERT_OK(run_team(plan_for(&self, 1, "alone")));
    self.options.checkpoint_dir = "saved";
    self.options.checkpoint_seconds = &always;
    return self;
}

static void tune_alike(void *context, prg_job *job)
{
    job->tuning.sums_of_32_bits = ((const trial *)context)->narrow;
}

/* Returns the names in the checkpoint's directory. */
static char *cut_off(trial *self, unsigned members, uint64_t last_exchange, unsigned victims)
{
    team_plan plan = plan_for(self, members, "together");
    plan.tune = tune_alike;
    plan.last_exchange = last_exchange;
    plan.victims = victims;
    ASSERT_FAILS(run_team(plan), PRG_ERR_IO, "the connection broke");
    cr_assert_neq(access("together", F_OK), 0);
    return access("saved", F_OK) == 0 ? list_directory("saved") : "";
}

static uint32_t finish(trial *self, unsigned members)
{
    ASSERT_OK(run_team(plan_for(self, members, "together")));
    cr_assert(files_equal("alone", "together") && unlink("together") == 0);
    return leaders_summary.resumed_from_pass;
}

/* Some members get past the last exchange and some do not, as when they are killed. */
Test(team, it_resumes_from_the_newest_checkpoint_wherever_it_was_cut_off)
{
    trial self = saving_trial();
    uint32_t newest = 0;
    unsigned half_renamed = 0;
    for (uint64_t last = 1; newest < 2; last++) {
        const char *names = cut_off(&self, 2, last, 1 + (unsigned)(last % 2));
        bool uneven = !strstr(names, "checkpoint.next") != !strstr(names, "checkpoint.1.next");
        half_renamed += uneven;
        uint32_t resumed = finish(&self, 2);
        cr_assert(resumed == newest || resumed == newest + 1, "exchange %zu", (size_t)last);
        cr_assert_str_eq(list_directory("saved"), "");
        newest = resumed;
    }
    cr_assert_geq(half_renamed, 2);
    cr_assert(!strstr(test_notices(), "afresh"), "%s", test_notices());
}

Test(team, checkpoints_that_are_incomplete_or_of_another_team_are_not_used)
{
    trial self = saving_trial();
    (void)cut_off(&self, 3, 70, 7);
    cr_assert_eq(unlink("saved/prgraph.checkpoint.2"), 0);
    (void)unlink("saved/prgraph.checkpoint.2.next");
    cr_assert_eq(finish(&self, 3), 0);
    ASSERT_CONTAINS(test_notices(), "1 of the 3 processes lack their checkpoint of pass");

    ASSERT_CONTAINS(cut_off(&self, 3, 70, 7), "prgraph.checkpoint.2");
    cr_assert_eq(finish(&self, 1), 0);
    ASSERT_CONTAINS(test_notices(), "another number of processes; setting it aside");
    cr_assert_str_eq(list_directory("saved"), "prgraph.checkpoint.unused");
}

static _Atomic int64_t calls_until_fault;

static bool fail_nth(void *context, prg_fault fault)
{
    (void)context;
    return fault < PRG_FAULT_SHORT_TRANSFER && fault != PRG_FAULT_MAP && calls_until_fault-- == 0;
}

static void tune_faulty(void *context, prg_job *job)
{
    tune_alike(context, job);
    job->tuning.spill_all = true;
    if (prg_own_member(job) == ((const trial *)context)->random % 2)
        job->interrupts.inject_fault = fail_nth;
}

Test(team, a_fault_in_one_member_ends_all_and_leaves_nothing)
{
    trial self = {.limit = 3, .started = true, .reordered = true, .options.max_passes = 2};
    prepare(&self, sample_graph(NAMES_TEXT), 4, false);
    ASSERT_OK(run_team(plan_for(&self, 1, "alone")));
    const char *before = list_directory(".");
    uint64_t stride = prg_max(1, 600 / seed_count(60)) | 1;
    for (self.random = 0;; self.random += stride) {
        team_plan plan = plan_for(&self, 2, "together");
        plan.tune = tune_faulty;
        calls_until_fault = (int64_t)self.random / 2;
        prg_status status = run_team(plan);
        cr_assert(status == PRG_OK ? files_equal("alone", "together") : err.message[0] != '\0');
        (void)unlink("together");
        cr_assert_str_eq(list_directory("."), before);
        if (calls_until_fault >= 0)
            break;
    }
    cr_assert_gt(self.random, 100);
}
