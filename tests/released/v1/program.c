/* A program written against release 0.1.0, which every later library must run. Never change it.
 *
 * It calls every function, works in the current directory, and stops at the first wrong result.
 * Expected ranks are solved by hand from the equation in docs/definitions.md. */
#include <prgraph/convert.h>
#include <prgraph/feed.h>
#include <prgraph/graph.h>
#include <prgraph/job.h>
#include <prgraph/node_weights.h>
#include <prgraph/output.h>
#include <prgraph/prgraph.h>
#include <prgraph/rank.h>
#include <prgraph/status.h>
#include <prgraph/team.h>

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == PRG_OK)
#define FAILS(call, expected) CHECK((call) == (expected) && err.status == (expected))
#define NEAR(value, expected) CHECK(fabs((value) - (expected)) < 1e-9)

/* A struct with its size set, and bytes behind it that the library must neither read nor write. */
#define FENCE UINT64_C(0xA5A5A5A5A5A5A5A5)
#define FENCED(type, name)                                                                         \
    struct {                                                                                       \
        type it;                                                                                   \
        uint64_t fence;                                                                            \
    }(name) = {{.size = sizeof(type)}, FENCE}

static _Thread_local prg_error err;
static const double half = 0.5;

static void check(bool holds, const char *condition, int line)
{
    if (holds)
        return;
    (void)fprintf(stderr, "program.c:%d: %s (last error: %s)\n", line, condition, err.message);
    _Exit(EXIT_FAILURE);
}

static bool same(const char *text, const char *other)
{
    return text && strcmp(text, other) == 0;
}

static bool is_named(prg_name name, const char *text)
{
    return name.length == strlen(text) && memcmp(name.bytes, text, name.length) == 0;
}

static void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static const char *read_file(const char *path)
{
    static char text[4096];
    FILE *file = fopen(path, "r");
    CHECK(file != NULL);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    CHECK(fclose(file) == 0);
    return text;
}

static uint64_t file_bytes(const char *path)
{
    struct stat file;
    CHECK(stat(path, &file) == 0);
    return (uint64_t)file.st_size;
}

/* Jobs */

typedef struct {
    prg_job *job;
    unsigned notices;
    bool saw_bytes;
    bool cancels;
    prg_progress last_pass;
} watcher;

static watcher seen;

static void on_progress(void *user, const prg_progress *progress)
{
    CHECK(user == &seen && progress->phase[0] != '\0');
    if (progress->unit == PRG_UNIT_BYTES && same(progress->phase, "reading"))
        seen.saw_bytes = true;
    if (progress->unit == PRG_UNIT_PASSES)
        seen.last_pass = *progress;
    if (seen.cancels)
        prg_job_cancel(seen.job);
}

static void on_notice(void *user, const char *message)
{
    CHECK(user == &seen && message[0] != '\0');
    seen.notices++;
}

static prg_job *start_job(void)
{
    prg_job *job;
    FENCED(prg_job_options, options);
    options.it.memory_bytes = 1;
    FAILS(prg_job_create(&options.it, &job, &err), PRG_ERR_MEMORY);

    options.it = (prg_job_options){.size = sizeof options.it,
                                   .memory_bytes = PRG_MIN_MEMORY_BYTES,
                                   .threads = 1,
                                   .temp_dir = ".",
                                   .on_progress = on_progress,
                                   .on_notice = on_notice,
                                   .user = &seen,
                                   .drop_cache = true};
    OK(prg_job_create(&options.it, &job, &err));
    CHECK(prg_job_memory_bytes(job) == PRG_MIN_MEMORY_BYTES && prg_job_threads(job) == 1);
    CHECK(prg_job_spilled_bytes(job) == 0);
    seen.job = job;
    return job;
}

/* Converting */

static prg_convert_summary convert(prg_job *job, const char *text, prg_convert_options options)
{
    if (text)
        write_file("in.txt", text);
    options.size = sizeof options;
    FENCED(prg_convert_summary, summary);
    OK(prg_convert(job, (const char *[]){"in.txt"}, 1, "g.prg", &options, &summary.it, &err));
    CHECK(summary.fence == FENCE && summary.it.size == sizeof summary.it);
    return summary.it;
}

static prg_graph *open_graph(prg_job *job, const char *path)
{
    prg_graph *graph;
    OK(prg_graph_open(job, path, &graph, &err));
    return graph;
}

static prg_graph_info info_of(const prg_graph *graph)
{
    FENCED(prg_graph_info, info);
    prg_graph_get_info(graph, &info.it);
    CHECK(info.fence == FENCE);
    return info.it;
}

static prg_output *open_output(prg_job *job)
{
    prg_output *output;
    OK(prg_output_open(job, "out.txt", &output, &err));
    return output;
}

static const char *committed(prg_output *output)
{
    OK(prg_output_commit(output, &err));
    return read_file("out.txt");
}

/* The nodes of g.prg, an empty line, and its edges. */
static const char *listing(prg_job *job)
{
    prg_graph *graph = open_graph(job, "g.prg");
    prg_output *output = open_output(job);
    OK(prg_output_nodes(output, graph, &err));
    OK(prg_output_text(output, "\n", &err));
    OK(prg_output_edges(output, graph, &err));
    prg_graph_close(graph);
    return committed(output);
}

static uint64_t count_of(const prg_convert_summary *summary, const char *key)
{
    CHECK(summary->counts_used <= PRG_MAX_COUNTS);
    for (size_t c = 0; c < summary->counts_used; c++)
        if (same(summary->counts[c].key, key))
            return summary->counts[c].value;
    return UINT64_MAX;
}

static void use_convert_options(prg_job *job)
{
    write_file("nodes.txt", "7\n");
    const struct {
        const char *text;
        prg_convert_options options;
        const char *listing;
    } cases[] = {
        {"1 2\n1 2\n2 2\n", {0}, "1\n2\n\n1\t2\n2\t2\n"},
        {"1 2\n2 2\n", {.self_loops = PRG_SELF_LOOPS_KEEP}, "1\n2\n\n1\t2\n2\t2\n"},
        {"1 2\n2 2\n", {.self_loops = PRG_SELF_LOOPS_DROP}, "1\n2\n\n1\t2\n"},
        {"1 2\n1 2\n", {.duplicates = PRG_DUPLICATES_SUM}, "1\n2\n\n1\t2\t2\n"},
        {"1 2 3\n1 2 4\n", {.weighted = true}, "1\n2\n\n1\t2\t7\n"},
        {"1 2 3\n1 2 4\n",
         {.weighted = true, .duplicates = PRG_DUPLICATES_COLLAPSE},
         "1\n2\n\n1\t2\t4\n"},
        {"1 2\n", {.undirected = true}, "1\n2\n\n1\t2\n2\t1\n"},
        {"1 2\n", {.fill_ids = true}, "0\n1\n2\n\n1\t2\n"},
        {"1 2\n", {.nodes_path = "nodes.txt"}, "1\n2\n7\n\n1\t2\n"},
        {"1 2\n", {.columns = "2,1"}, "1\n2\n\n2\t1\n"},
        {"1 2 3\n", {.format = "adjacency"}, "1\n2\n3\n\n1\t2\n1\t3\n"},
        {"a b:c\n", {.delimiter = ':', .header = PRG_HEADER_NO}, "a b\nc\n\na b\tc\n"},
        {"a b\nc d\n", {.header = PRG_HEADER_YES}, "c\nd\n\nc\td\n"},
        {"source,target\n1,2\n", {.header = PRG_HEADER_GUESS}, "1\n2\n\n1\t2\n"},
        {"source,target\n", {.header = PRG_HEADER_NO}, "source\ntarget\n\nsource\ttarget\n"},
        {"1 2\n", {.order = PRG_ORDER_COMMUNITIES}, "1\n2\n\n1\t2\n"}};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        convert(job, cases[c].text, cases[c].options);
        check(same(listing(job), cases[c].listing), cases[c].listing, __LINE__);
    }
    CHECK(seen.saw_bytes);

    CHECK(!convert(job, "1 2\n", (prg_convert_options){.if_changed = true}).skipped);
    CHECK(convert(job, NULL, (prg_convert_options){.if_changed = true}).skipped);
}

static void describe_graphs(prg_job *job)
{
    prg_convert_summary made =
        convert(job, "1 1\n1 2\n1 3\n1 4\n2 3\n2 3\n2 3\n2 3\n", (prg_convert_options){0});
    CHECK(made.nodes == 4 && made.edges == 5 && made.sinks == 2);
    CHECK(count_of(&made, "duplicate_edges") == 3);
    CHECK(made.file_bytes == file_bytes("g.prg") && made.block_bytes < made.file_bytes);

    prg_graph *graph = open_graph(job, "g.prg");
    OK(prg_graph_verify(graph, &err));
    prg_graph_info info = info_of(graph);
    CHECK(info.nodes == 4 && info.edges == 5 && info.sinks == 2 && info.self_loops == 1);
    CHECK(info.format_version >= 1 && info.columns == 1 && info.blocks == 1);
    CHECK(info.file_bytes == made.file_bytes && info.block_bytes == made.block_bytes);
    CHECK(info.integer_names && !info.weighted && !info.reordered);
    prg_graph_close(graph);

    convert(job,
            "<mediawiki><siteinfo><dbname>testwiki</dbname></siteinfo>\n"
            "<page><title>A</title><ns>0</ns><revision><text>[[B]]</text></revision></page>\n"
            "<page><title>B</title><ns>0</ns><revision><text>[[B]]</text></revision></page>\n"
            "</mediawiki>\n",
            (prg_convert_options){.self_loops = PRG_SELF_LOOPS_DEFAULT});
    graph = open_graph(job, "g.prg");
    CHECK(info_of(graph).edges == 1 && info_of(graph).identity != info.identity);
    const char *wiki = NULL;
    const prg_property *property;
    for (size_t p = 0; (property = prg_graph_property(graph, p)); p++)
        if (same(property->key, "wiki"))
            wiki = property->value;
    CHECK(same(wiki, "testwiki"));
    prg_graph_close(graph);
}

static void name_formats(void)
{
    const char *const inputs[] = {"edges",       "binary32",   "binary64", "mtx",      "konect",
                                  "dimacs",      "rankmaniac", "wiki-sql", "wiki-xml", "wiki-html",
                                  "clickstream", "graph-txt",  "metis",    "adjacency"};
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        size_t at = 0;
        while (prg_input_format_name(at) && !same(prg_input_format_name(at), inputs[i]))
            at++;
        check(prg_input_format_name(at) != NULL, inputs[i], __LINE__);
    }
    CHECK(same(prg_output_format_name(PRG_OUTPUT_TSV), "tsv"));
    CHECK(same(prg_output_format_name(PRG_OUTPUT_CSV), "csv"));
    CHECK(same(prg_output_format_name(PRG_OUTPUT_JSON), "json"));
    CHECK(same(prg_output_format_name(PRG_OUTPUT_RANKMANIAC), "rankmaniac"));
    CHECK(!prg_input_format_name(1000) && !prg_output_format_name(1000));
}

static prg_status supply_in_every_way(void *user, prg_feed *feed, prg_error *error)
{
    const double *weights = user;
    OK(prg_feed_edges(feed, (prg_name[]){{"ab", 1}, {"7", 1}}, weights, 1, error));
    OK(prg_feed_edges_by_id(feed, (uint64_t[]){7, 8}, weights + 1, 1, error));
    OK(prg_feed_nodes(feed, (prg_name[]){{"z", 1}}, 1, error));
    return prg_feed_nodes_by_id(feed, (uint64_t[]){9}, 1, error);
}

static prg_status supply_a_name(void *user, prg_feed *feed, prg_error *error)
{
    static char bytes[PRG_MAX_NAME_BYTES];
    memset(bytes, 'x', sizeof bytes);
    prg_name name = {bytes, *(const size_t *)user};
    return prg_feed_edges(feed, (prg_name[]){name, name}, NULL, 1, error);
}

static void feed_graphs(prg_job *job)
{
    prg_convert_options options = {.size = sizeof options, .weighted = true};
    prg_convert_summary summary = {.size = sizeof summary};
    OK(prg_convert_feed(job, supply_in_every_way, (double[]){0.5, 3}, "g.prg", &options, &summary,
                        &err));
    CHECK(summary.nodes == 5 && summary.edges == 2 && summary.sinks == 3);
    CHECK(same(listing(job), "7\n8\n9\na\nz\n\n7\t8\t3\na\t7\t0.5\n"));

    OK(prg_convert_feed(job, supply_a_name, &(size_t){PRG_MAX_NAME_BYTES}, "g.prg", NULL, NULL,
                        &err));
    FAILS(prg_convert_feed(job, supply_a_name, &(size_t){0}, "g.prg", NULL, NULL, &err),
          PRG_ERR_INPUT);
}

/* Ranking */

/* With a damping of 1/2, and to a tight tolerance unless another is given. */
static prg_ranks *rank(prg_graph *graph, prg_rank_options options)
{
    FENCED(prg_rank_options, fenced);
    fenced.it = options;
    fenced.it.size = sizeof options;
    fenced.it.damping = &half;
    if (options.tolerance == 0)
        fenced.it.tolerance = 1e-11;
    prg_ranks *ranks;
    OK(prg_rank(graph, &fenced.it, &ranks, &err));
    return ranks;
}

static prg_rank_summary summary_of(const prg_ranks *ranks)
{
    FENCED(prg_rank_summary, summary);
    prg_ranks_get_summary(ranks, &summary.it);
    CHECK(summary.fence == FENCE);
    return summary.it;
}

static prg_rank_summary solve(prg_graph *graph, prg_rank_options options)
{
    prg_ranks *ranks = rank(graph, options);
    prg_rank_summary summary = summary_of(ranks);
    prg_ranks_free(ranks);
    return summary;
}

static bool scores_are(prg_graph *graph, prg_rank_options options, double a, double b, double c)
{
    prg_ranks *ranks = rank(graph, options);
    prg_ranked_node found[3];
    OK(prg_ranks_find(ranks, (const char *[]){"a", "b", "c"}, 3, found, &err));
    prg_ranks_free(ranks);
    return fabs(found[0].score - a) + fabs(found[1].score - b) + fabs(found[2].score - c) < 1e-9;
}

/* a links to b, c stands alone, and the jump goes to a. No two rules then agree. */
static void use_sink_rules(prg_job *job)
{
    write_file("nodes.txt", "c\n");
    convert(job, "a b\n",
            (prg_convert_options){.header = PRG_HEADER_NO, .nodes_path = "nodes.txt"});
    prg_graph *graph = open_graph(job, "g.prg");
    prg_rank_options options = {0};
    OK(prg_seeds_load(graph, (const char *[]){"a"}, 1, NULL, &options.seeds, &err));
    options.sinks = PRG_SINKS_UNIFORM;
    CHECK(scores_are(graph, options, 4. / 7, 5. / 14, 1. / 14));
    options.sinks = PRG_SINKS_SELF;
    CHECK(scores_are(graph, options, 1. / 2, 1. / 2, 0));
    options.sinks = PRG_SINKS_OTHERS;
    CHECK(scores_are(graph, options, 3. / 5, 8. / 25, 2. / 25));
    options.sinks = PRG_SINKS_DROP;
    CHECK(scores_are(graph, options, 1. / 2, 1. / 4, 0));
    options.sinks = PRG_SINKS_JUMP;
    CHECK(scores_are(graph, options, 2. / 3, 1. / 3, 0));
    prg_node_weights_free(options.seeds);

    write_file("seeds.txt", "c\t3\n");
    OK(prg_seeds_load(graph, (const char *[]){"b"}, 1, "seeds.txt", &options.seeds, &err));
    CHECK(scores_are(graph, options, 0, 1. / 4, 3. / 4));
    prg_ranks *ranks = rank(graph, options);
    prg_histogram histogram;
    OK(prg_ranks_histogram(ranks, &histogram, &err));
    CHECK(histogram.zeros == 1 && histogram.counts[0] == 1);
    CHECK(histogram.counts[PRG_HISTOGRAM_BINS - 1] == 1);
    NEAR(histogram.lowest, 1. / 4);
    NEAR(histogram.highest, 3. / 4);
    prg_ranks_free(ranks);
    prg_node_weights_free(options.seeds);
    prg_graph_close(graph);
}

/* The fork: a gives 3/4 to b and 1/4 to c. With damping d, a has 1 / (3 + d). */
#define FORK_A (2. / 7)
#define FORK_B (11. / 28)
#define FORK_C (9. / 28)

static void use_rank_options(prg_graph *fork)
{
    CHECK(scores_are(fork, (prg_rank_options){.plan = PRG_PLAN_AUTO}, FORK_A, FORK_B, FORK_C));
    CHECK(scores_are(fork, (prg_rank_options){.ignore_weights = true}, 2. / 7, 5. / 14, 5. / 14));
    CHECK(scores_are(fork, (prg_rank_options){.scale_by_nodes = true}, 3 * FORK_A, 3 * FORK_B,
                     3 * FORK_C));
    CHECK(scores_are(fork, (prg_rank_options){.iterations = 1}, 20. / 72, 29. / 72, 23. / 72));
    CHECK(solve(fork, (prg_rank_options){.plan = PRG_PLAN_ROWS}).plan == PRG_PLAN_ROWS);
    CHECK(solve(fork, (prg_rank_options){.plan = PRG_PLAN_COLUMNS}).plan == PRG_PLAN_COLUMNS);
    CHECK(solve(fork, (prg_rank_options){.stop_top = 1}).stopped_at_top);

    prg_rank_summary summary = solve(fork, (prg_rank_options){.max_passes = 1});
    CHECK(summary.passes == 1 && !summary.converged && summary.error_bound > 1e-11);
    CHECK(solve(fork, (prg_rank_options){.max_passes = 1, .tolerance = 0.9}).converged);

    summary = solve(fork, (prg_rank_options){0});
    CHECK(summary.converged && !summary.stopped_at_top && summary.kernel[0] != '\0');
    CHECK(summary.error_bound > 0 && summary.error_bound <= 1e-11 && summary.seconds_per_pass > 0);
    CHECK(summary.serial_share >= 0 && summary.serial_share <= 1);
    CHECK(summary.swept_bytes > 0 && summary.exchanged_bytes == 0);
    CHECK(seen.last_pass.finished && seen.last_pass.done == summary.passes);

    prg_ranks *ranks;
    prg_ranked_node a;
    OK(prg_rank(fork, NULL, &ranks, &err));
    OK(prg_ranks_find(ranks, (const char *[]){"a"}, 1, &a, &err));
    CHECK(fabs(a.score - 1 / 3.85) <= 1e-6 && a.place == 3 && is_named(a.name, "a"));
    prg_ranks_free(ranks);
}

static void use_checkpoints(prg_job *job, prg_graph *fork)
{
    prg_rank_options saving = {.checkpoint_dir = "saved", .checkpoint_seconds = &(double){0}};
    CHECK(solve(fork, saving).resumed_from_pass == 0);
    CHECK(solve(fork, saving).resumed_from_pass > 0);
    CHECK(scores_are(fork, saving, FORK_A, FORK_B, FORK_C));
    OK(prg_checkpoint_clear(job, "saved", &err));
    CHECK(solve(fork, saving).resumed_from_pass == 0);
}

static bool visit_two(void *user, const prg_ranked_node *node)
{
    unsigned *visits = user;
    CHECK(node->place == ++*visits && is_named(node->name, *visits == 1 ? "b" : "c"));
    NEAR(node->score, *visits == 1 ? FORK_B : FORK_C);
    return *visits < 2;
}

static bool visit_tie(void *user, uint64_t first_place, uint64_t last_place)
{
    ++*(unsigned *)user;
    CHECK(first_place == 1 && last_place == 2);
    return true;
}

static void read_ranks(prg_graph *fork)
{
    prg_ranks *ranks = rank(fork, (prg_rank_options){0});
    unsigned visits = 0;
    OK(prg_ranks_each(ranks, PRG_ALL_NODES, visit_two, &visits, &err));
    CHECK(visits == 2);
    visits = 0;
    OK(prg_ranks_each(ranks, 1, visit_two, &visits, &err));
    CHECK(visits == 1);
    uint64_t proven;
    OK(prg_ranks_count_proven(ranks, &proven, &err));
    CHECK(proven == 3);
    prg_ranks_free(ranks);

    ranks = rank(fork, (prg_rank_options){.ignore_weights = true});
    visits = 0;
    OK(prg_ranks_each_unresolved(ranks, 3, visit_tie, &visits, &err));
    OK(prg_ranks_count_proven(ranks, &proven, &err));
    CHECK(visits == 1 && proven == 0);
    prg_ranks_free(ranks);
}

/* a and b were level, so each is taken to have had half of what the two have now. */
static void visit_mover(void *user, const prg_mover *mover)
{
    unsigned visit = (*(unsigned *)user)++;
    CHECK(visit < 3 && is_named(mover->name, (const char *[]){"c", "b", "a"}[visit % 3]));
    CHECK(mover->is_new == (visit == 0));
    NEAR(mover->score, ((double[]){FORK_C, FORK_B, FORK_A}[visit % 3]));
    NEAR(mover->earlier_score, visit == 0 ? 0 : (FORK_A + FORK_B) / 2);
}

static void use_a_start(prg_graph *fork)
{
    write_file("start.tsv", "a\t5\nb\t5\ngone\t1\n");
    prg_node_weights *start;
    FENCED(prg_start_summary, summary);
    seen.notices = 0;
    OK(prg_start_load(fork, "start.tsv", &start, &summary.it, &err));
    CHECK(summary.it.matched == 2 && summary.it.unknown == 1 && summary.fence == FENCE);
    CHECK(seen.notices > 0);

    prg_ranks *ranks = rank(fork, (prg_rank_options){.start = start});
    unsigned visits = 0;
    OK(prg_ranks_each_mover(ranks, start, PRG_MAX_MOVERS, visit_mover, &visits, &err));
    CHECK(visits == 3);
    prg_ranks_free(ranks);
    prg_node_weights_free(start);

    write_file("start.tsv", "a\t1\nb\t0\nc\t0\n");
    OK(prg_start_load(fork, "start.tsv", &start, NULL, &err));
    CHECK(scores_are(fork, (prg_rank_options){.start = start, .iterations = 1}, 4. / 24, 13. / 24,
                     7. / 24));
    prg_node_weights_free(start);
}

/* Writing */

static const char *place_in(prg_job *job, prg_output_format format)
{
    prg_output *output = open_output(job);
    prg_ranked_node node = {.name = {"x", 1}, .score = 0.25, .place = 7};
    OK(prg_output_places(output, format, &node, 1, &err));
    return committed(output);
}

static void write_outputs(prg_job *job, prg_graph *fork)
{
    CHECK(same(place_in(job, PRG_OUTPUT_TSV), "x\t0.25000000000000000\t7\n"));
    CHECK(same(place_in(job, PRG_OUTPUT_CSV), "name,score,place\nx,0.25000000000000000,7\n"));
    CHECK(same(place_in(job, PRG_OUTPUT_RANKMANIAC), "FinalRank:0.25000000000000000\tx\t7\n"));
    CHECK(strstr(place_in(job, PRG_OUTPUT_JSON),
                 "{\"name\": \"x\", \"score\": 0.25000000000000000, \"place\": 7}") != NULL);

    prg_ranks *ranks = rank(fork, (prg_rank_options){0});
    prg_output *output = open_output(job);
    OK(prg_output_ranks(output, PRG_OUTPUT_CSV, ranks, 1, &err));
    const char *text = committed(output);
    const char *beginning = "name,score\nb,";
    CHECK(strncmp(text, beginning, strlen(beginning)) == 0);
    char *rest;
    NEAR(strtod(text + strlen(beginning), &rest), FORK_B);
    CHECK(same(rest, "\n"));
    prg_ranks_free(ranks);

    output = open_output(job);
    OK(prg_output_escaped(output, PRG_OUTPUT_JSON, "a\"b", &err));
    OK(prg_output_escaped(output, PRG_OUTPUT_CSV, "=1", &err));
    CHECK(same(committed(output), "\"a\\\"b\"'=1"));
    output = open_output(job);
    OK(prg_output_text(output, "never seen", &err));
    prg_output_discard(output);
    CHECK(same(read_file("out.txt"), "\"a\\\"b\"'=1"));
}

static void hear_of_a_small_disk(prg_graph *graph)
{
    seen.notices = 0;
    prg_warn_of_small_disk(graph, "ranks.tsv", NULL);
    CHECK(seen.notices == 0);
    struct rlimit usual;
    CHECK(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1, usual.rlim_max}) == 0);
    prg_warn_of_small_disk(graph, "ranks.tsv", NULL);
    CHECK(setrlimit(RLIMIT_FSIZE, &usual) == 0 && seen.notices > 0);
}

/* Failing */

static void meet_failures(prg_job *job, prg_graph *fork)
{
    prg_graph *graph;
    FAILS(prg_graph_open(job, "absent.prg", &graph, &err), PRG_ERR_IO);
    CHECK(err.system_code == ENOENT && strstr(err.message, "absent.prg"));
    FAILS(prg_graph_open(job, "in.txt", &graph, &err), PRG_ERR_CORRUPT);
    OK(prg_graph_check_names(fork, (const char *[]){"a", "c"}, 2, &err));
    FAILS(prg_graph_check_names(fork, (const char *[]){"a", "z"}, 2, &err), PRG_ERR_INPUT);
    const char *const inputs[] = {"in.txt"};
    OK(prg_check_outputs((const char *[]){"out.txt", NULL}, 2, inputs, 1, &err));
    FAILS(prg_check_outputs((const char *[]){"./in.txt"}, 1, inputs, 1, &err), PRG_ERR_USAGE);
    prg_ranks *ranks;
    prg_rank_options options = {.size = sizeof options, .damping = &(double){1}};
    FAILS(prg_rank(fork, &options, &ranks, &err), PRG_ERR_USAGE);

    struct sigaction before, after;
    CHECK(sigaction(SIGBUS, NULL, &before) == 0);
    prg_catch_mapping_faults();
    CHECK(sigaction(SIGBUS, NULL, &after) == 0 && after.sa_sigaction != before.sa_sigaction);

    seen.cancels = true;
    FAILS(prg_rank(fork, NULL, &ranks, &err), PRG_ERR_CANCELLED);
}

/* A graph larger than the budget, ranked by a team of two threads */

enum { HUBS = 16, LEAVES = 200000, MEMBERS = 2 };

/* Every leaf links to every hub. The hubs have the ids from 0. */
static prg_status supply_leaves(void *user, prg_feed *feed, prg_error *error)
{
    (void)user;
    for (uint64_t hub = 0; hub < HUBS; hub++)
        for (uint64_t leaf = HUBS; leaf < HUBS + LEAVES; leaf++)
            OK(prg_feed_edges_by_id(feed, (uint64_t[]){leaf, hub}, NULL, 1, error));
    return PRG_OK;
}

typedef struct {
    unsigned number;
    const char *out;
    const prg_parcel *sent;
    unsigned visits;
} member;

static member members[MEMBERS];
static pthread_barrier_t all_here;

static prg_status exchange(void *user, const void *out, const prg_parcel *sent, void *in,
                           prg_parcel *received, prg_error *error)
{
    (void)error;
    member *self = user;
    self->out = out;
    self->sent = sent;
    (void)pthread_barrier_wait(&all_here);
    for (unsigned m = 0; m < MEMBERS; m++) {
        prg_parcel parcel = members[m].sent[self->number];
        CHECK(parcel.bytes <= received[m].bytes);
        if (parcel.bytes > 0)
            memcpy((char *)in + received[m].offset, members[m].out + parcel.offset, parcel.bytes);
        received[m].bytes = parcel.bytes;
    }
    (void)pthread_barrier_wait(&all_here);
    return PRG_OK;
}

static bool visit_hub_or_leaf(void *user, const prg_ranked_node *node)
{
    ++*(unsigned *)user;
    double leaf = 1 / (HUBS + 1.5 * LEAVES);
    NEAR(node->score, node->place <= HUBS ? leaf * (1 + 0.5 * LEAVES / HUBS) : leaf);
    return true;
}

static void *work_as_member(void *user)
{
    member *self = user;
    FENCED(prg_team, team);
    team.it = (prg_team){.size = sizeof team.it,
                         .members = MEMBERS,
                         .member = self->number,
                         .members_on_host = MEMBERS,
                         .transport_bytes = 1 << 20,
                         .exchange = exchange,
                         .user = self};
    prg_job_options options = {.size = sizeof options, .memory_bytes = 64 << 20, .team = &team.it};
    prg_job *job;
    OK(prg_job_create(&options, &job, &err));
    prg_graph *graph = open_graph(job, "large.prg");
    prg_ranks *ranks = rank(graph, (prg_rank_options){0});
    CHECK(summary_of(ranks).exchanged_bytes > 0);
    OK(prg_ranks_each(ranks, HUBS + 1, visit_hub_or_leaf, &self->visits, &err));
    prg_ranks_free(ranks);
    prg_graph_close(graph);
    prg_job_destroy(job);
    return NULL;
}

static void work_as_a_team(prg_job *job)
{
    OK(prg_convert_feed(job, supply_leaves, NULL, "large.prg", NULL, NULL, &err));
    CHECK(prg_job_spilled_bytes(job) > 0);

    pthread_t second;
    members[1].number = 1;
    CHECK(pthread_barrier_init(&all_here, NULL, MEMBERS) == 0);
    CHECK(pthread_create(&second, NULL, work_as_member, &members[1]) == 0);
    work_as_member(&members[0]);
    CHECK(pthread_join(second, NULL) == 0);
    CHECK(members[0].visits == HUBS + 1 && members[1].visits == 0);
}

int main(void)
{
    prg_job *job = start_job();
    name_formats();
    use_convert_options(job);
    describe_graphs(job);
    feed_graphs(job);
    use_sink_rules(job);
    work_as_a_team(job);

    convert(job, "a b 3\na c 1\n", (prg_convert_options){.weighted = true});
    prg_graph *fork = open_graph(job, "g.prg");
    CHECK(info_of(fork).weighted && !info_of(fork).integer_names);
    use_rank_options(fork);
    use_checkpoints(job, fork);
    read_ranks(fork);
    use_a_start(fork);
    write_outputs(job, fork);
    hear_of_a_small_disk(fork);
    meet_failures(job, fork);
    prg_graph_close(fork);
    prg_job_destroy(job);

    prg_ranks_free(NULL);
    prg_node_weights_free(NULL);
    prg_output_discard(NULL);
    prg_graph_close(NULL);
    prg_job_destroy(NULL);
    return puts("all is as released") < 0;
}
