/* Scores are made up here, so that ties, skew and gaps are just as each test needs them. */
#include "rank/ranks.h"
#include "support/programs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

SCRATCH_SUITE(ranks);

static prg_job *job;
static prg_ranks ranks;

static void convert_input(void)
{
    const char *input = "in.tsv";
    prg_convert_options options = {
        .size = sizeof options, .format = "edges", .delimiter = '\t', .header = PRG_HEADER_NO};
    prg_job *own_job = test_job(64, 1);
    ASSERT_OK(prg_convert(own_job, &input, 1, "g.prg", &options, NULL, &err));
    end_job(own_job);
}

static void convert_text(const char *text)
{
    write_text("in.tsv", text);
    convert_input();
}

/* Node i is named by the number i. */
static void convert_numbered(size_t nodes)
{
    run_ok("seq -f '%%.0f\t0' 0 %zu > in.tsv", nodes - 1);
    convert_input();
}

static void open_ranks(unsigned memory_mib, unsigned threads, prg_tuning tuning,
                       const double *scores, size_t nodes)
{
    job = test_job(memory_mib, threads);
    job->tuning = tuning;
    ranks = (prg_ranks){.scale = 1};
    ASSERT_OK(prg_graph_open(job, "g.prg", &ranks.graph, &err));
    ASSERT_OK(prg_extent_reserve(&job->spill, &job->budget, nodes * sizeof *scores,
                                 tuning.spill_all ? PRG_ON_DISK : PRG_IN_MEMORY, &ranks.scores,
                                 &err));
    ASSERT_OK(prg_extent_write(&ranks.scores, 0, scores, nodes * sizeof *scores, &err));
}

static void close_ranks(void)
{
    prg_extent_release(&ranks.scores);
    prg_graph_close(ranks.graph);
    end_job(job);
}

static prg_status write_ranks(prg_output_format format, uint64_t limit)
{
    prg_output *output;
    PRG_TRY(prg_output_open(job, "out", &output, &err));
    prg_status status = prg_output_ranks(output, format, &ranks, limit, &err);
    if (status == PRG_OK)
        return prg_output_commit(output, &err);
    prg_output_discard(output);
    return status;
}

static char *ranks_text(prg_output_format format, uint64_t limit)
{
    ASSERT_OK(write_ranks(format, limit));
    return read_file("out", NULL);
}

/* A heavy tail, a large tie and some zeros, as real ranks have. */
static double *skewed_scores(size_t nodes, uint64_t seed)
{
    double *scores = test_alloc(nodes * sizeof *scores);
    for (size_t i = 0; i < nodes; i++) {
        uint64_t kind = random_below(&seed, 10);
        double rare = 1.0 / (double)(1 + random_below(&seed, 1000000));
        scores[i] = kind == 0 ? 0 : kind < 5 ? 2e-6 : rare;
    }
    return scores;
}

typedef struct {
    double score;
    size_t node;
} scored;

static int best_first(const void *one, const void *other)
{
    const scored *a = one;
    const scored *b = other;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return a->node < b->node ? -1 : 1;
}

static scored *sorted_by_libc(const double *scores, size_t nodes)
{
    scored *order = test_alloc(nodes * sizeof *order);
    for (size_t i = 0; i < nodes; i++)
        order[i] = (scored){scores[i], i};
    qsort(order, nodes, sizeof *order, best_first);
    return order;
}

typedef struct {
    const scored *order;
    uint64_t visits;
    uint64_t stop_after;
} tour;

static bool check_visit(void *user, const prg_ranked_node *node)
{
    tour *self = user;
    const scored *expected = &self->order[self->visits++];
    char name[32];
    size_t length = (size_t)snprintf(name, sizeof name, "%zu", expected->node);
    if (node->place != self->visits || node->score != expected->score ||
        prg_compare_bytes(name, length, node->name.bytes, node->name.length) != 0)
        cr_assert_fail("place %zu should go to %s", (size_t)self->visits, name);
    return self->visits != self->stop_after;
}

static void check_limits(const double *scores, size_t nodes, const uint64_t *limits, size_t count)
{
    const scored *order = sorted_by_libc(scores, nodes);
    char *text = test_alloc(nodes * 32 + 1);
    size_t *line_starts = test_alloc((nodes + 1) * sizeof *line_starts);
    for (size_t i = 0; i < nodes; i++)
        line_starts[i + 1] =
            line_starts[i] +
            (size_t)sprintf(text + line_starts[i], "%zu\t%#.17g\n", order[i].node, order[i].score);
    for (size_t i = 0; i < count; i++) {
        size_t rows = prg_min(limits[i], nodes);
        const char *written = ranks_text(PRG_OUTPUT_TSV, limits[i]);
        cr_assert_eq(prg_compare_bytes(written, strlen(written), text, line_starts[rows]), 0,
                     "the best %zu of %zu", rows, nodes);
        tour visitor = {.order = order};
        ASSERT_OK(prg_ranks_each(&ranks, limits[i], check_visit, &visitor, &err));
        cr_assert_eq(visitor.visits, rows);
    }
}

Test(ranks, match_qsort_and_printf_whatever_the_runs_parts_and_threads)
{
    enum { NODES = 3000 };
    convert_numbered(NODES);
    const uint64_t limits[] = {0, 1, 20, NODES - 1, NODES, PRG_ALL_NODES};
    const prg_tuning tunings[] = {
        {0}, {.sort_run_items = 50}, {.sort_run_items = 200, .fan_in = 3, .spill_all = true}};
    for (unsigned t = 0; t < PRG_COUNT_OF(tunings); t++) {
        const double *scores = skewed_scores(NODES, t);
        open_ranks(64, 1 + 2 * t, tunings[t], scores, NODES);
        check_limits(scores, NODES, limits, PRG_COUNT_OF(limits));
        close_ranks();
    }
}

Test(ranks, spill_under_a_small_budget_unless_few_are_wanted)
{
    enum { NODES = 200000 };
    convert_numbered(NODES);
    const double *scores = skewed_scores(NODES, 7);
    open_ranks(21, 2, (prg_tuning){0}, scores, NODES);
    check_limits(scores, NODES, (uint64_t[]){1000, 65536}, 2);
    cr_assert_eq(prg_job_spilled_bytes(job), 0);
    check_limits(scores, NODES, (uint64_t[]){65537, PRG_ALL_NODES}, 2);
    cr_assert_gt(prg_job_spilled_bytes(job), 0);
    close_ranks();
}

Test(ranks, stop_when_the_visitor_says_so)
{
    convert_numbered(100);
    const double *scores = skewed_scores(100, 1);
    open_ranks(32, 1, (prg_tuning){0}, scores, 100);
    tour visitor = {.order = sorted_by_libc(scores, 100), .stop_after = 7};
    ASSERT_OK(prg_ranks_each(&ranks, PRG_ALL_NODES, check_visit, &visitor, &err));
    cr_assert_eq(visitor.visits, 7);
    close_ranks();
}

Test(ranks, come_in_four_formats)
{
    convert_text("=a\tb,c\nb,c\td\n");
    open_ranks(32, 1, (prg_tuning){0}, (double[]){0.25, 0.5, 0x1p-20}, 3);
    cr_assert_str_eq(ranks_text(PRG_OUTPUT_TSV, 3), "b,c\t0.50000000000000000\n"
                                                    "=a\t0.25000000000000000\n"
                                                    "d\t9.5367431640625000e-07\n");
    cr_assert_str_eq(ranks_text(PRG_OUTPUT_CSV, 2), "name,score\n"
                                                    "\"b,c\",0.50000000000000000\n"
                                                    "'=a,0.25000000000000000\n");
    cr_assert_str_eq(ranks_text(PRG_OUTPUT_RANKMANIAC, 1), "FinalRank:0.50000000000000000\tb,c\n");
    ranks_text(PRG_OUTPUT_JSON, 2);
    cr_assert_str_eq(json_query("out", "r"),
                     "[{'name': 'b,c', 'score': 0.5}, {'name': '=a', 'score': 0.25}]");
    ranks_text(PRG_OUTPUT_JSON, 0);
    cr_assert_str_eq(json_query("out", "r"), "[]");
    ASSERT_FAILS(write_ranks(99, 1), PRG_ERR_USAGE, "no output format");
    close_ranks();
}

Test(ranks, json_keeps_every_byte_of_the_longest_name)
{
    char *bytes = test_alloc(PRG_MAX_NAME_BYTES);
    for (size_t i = 0; i < PRG_MAX_NAME_BYTES; i++)
        bytes[i] = (char)(i < 255 ? i + 1 : 0xFF);
    prg_ranked_node node = {{bytes, PRG_MAX_NAME_BYTES}, 1, 4};
    job = test_job(32, 1);
    prg_output *output;
    ASSERT_OK(prg_output_open(job, "out", &output, &err));
    ASSERT_OK(prg_output_places(output, PRG_OUTPUT_JSON, &node, 1, &err));
    ASSERT_OK(prg_output_commit(output, &err));
    end_job(job);
    cr_assert_str_eq(json_query("out",
                                "r[0]['place'], r[0]['name'][64], bytes.fromhex(r[0]['name_hex'])"
                                " == bytes(range(1, 256)).ljust(16384, b'\\xff')"),
                     "4 A True");
}

Test(ranks, the_longest_names_fit_the_least_budget)
{
    enum { NODES = 600 };
    run_ok("seq -f '%%0%d.0f\tx' %d > in.tsv", PRG_MAX_NAME_BYTES, NODES - 1);
    convert_input();
    open_ranks(20, 1, (prg_tuning){0}, test_alloc(NODES * sizeof(double)), NODES);
    ASSERT_OK(write_ranks(PRG_OUTPUT_TSV, NODES - 1));
    run_ok("cmp <(cut -f1 out) <(cut -f1 in.tsv)");
    close_ranks();
}

Test(ranks, give_the_place_of_each_name)
{
    enum { NODES = 9000, ASKED = 40 };
    convert_numbered(NODES);
    const double *scores = skewed_scores(NODES, 3);
    const scored *order = sorted_by_libc(scores, NODES);
    open_ranks(32, 1, (prg_tuning){.spill_all = true}, scores, NODES);

    uint64_t state = 4;
    size_t indexes[ASKED] = {0, NODES - 1, 0};
    const char *names[ASKED];
    for (size_t i = 0; i < ASKED; i++) {
        indexes[i] = i < 3 ? indexes[i] : random_below(&state, NODES);
        names[i] = test_format("%zu", order[indexes[i]].node);
    }
    prg_ranked_node found[ASKED];
    ASSERT_OK(prg_ranks_find(&ranks, names, ASKED, found, &err));
    for (size_t i = 0; i < ASKED; i++)
        cr_assert(found[i].place == indexes[i] + 1 && found[i].score == order[indexes[i]].score);
    close_ranks();
}

static prg_status check_name(const char *name)
{
    return prg_graph_check_names(ranks.graph, &name, 1, &err);
}

Test(ranks, an_unknown_name_gets_near_ones)
{
    convert_text("France\tFranc\nAlbert_Einstein\tUnited_States\nUnited_Stases\tZambia\n");
    open_ranks(32, 1, (prg_tuning){0}, (double[6]){0}, 6);
    ASSERT_OK(check_name("France"));
    ASSERT_FAILS(check_name("france"), PRG_ERR_INPUT,
                 "g.prg: no node is named \"france\"; did you mean \"France\" or \"Franc\"?");
    ASSERT_FAILS(check_name("united states"), PRG_ERR_INPUT,
                 "mean \"United_States\" or \"United_Stases\"?");
    ASSERT_FAILS(check_name("Zabmia"), PRG_ERR_INPUT, "mean \"Zambia\"?");
    ASSERT_FAILS(check_name("einstein"), PRG_ERR_INPUT, "mean \"Albert_Einstein\"?");
    ASSERT_FAILS(check_name("\x1B[2J"), PRG_ERR_INPUT,
                 "\"\\x1B[2J\"; the names run from \"Albert_Einstein\" to \"Zambia\"");
    close_ranks();
}

static uint64_t proven(double bound, double scale)
{
    ranks.summary.error_bound = bound;
    ranks.scale = scale;
    uint64_t places;
    ASSERT_OK(prg_ranks_count_proven(&ranks, &places, &err));
    return places;
}

Test(ranks, a_place_is_proven_by_its_lead_over_the_next)
{
    convert_numbered(4);
    open_ranks(32, 1, (prg_tuning){0}, (double[]){1, 8, 2, 4}, 4);
    cr_assert_eq(proven(0.5, 1), 4);
    cr_assert_eq(proven(1, 1), 2);
    cr_assert_eq(proven(0.5, 4), 1);
    cr_assert_eq(proven(4, 1), 0);
    cr_assert_eq(proven(INFINITY, 1), 0);
    close_ranks();
}

Test(ranks, a_tie_ends_the_proof_however_far_down)
{
    enum { NODES = 2000 };
    convert_numbered(NODES);
    const size_t ties[] = {0, 511, 512, 1500};
    for (size_t t = 0; t < PRG_COUNT_OF(ties); t++) {
        double scores[NODES];
        for (size_t i = 0; i < NODES; i++)
            scores[i] = (double)(NODES - i - (i == ties[t]));
        open_ranks(32, 1, (prg_tuning){0}, scores, NODES);
        cr_assert_eq(proven(0, 1), ties[t]);
        close_ranks();
    }
}

/* The directory is synced only once the new file is in place. */
static bool fail_when_due(void *context, prg_fault fault)
{
    return fault < PRG_FAULT_SHORT_TRANSFER && fault != PRG_FAULT_SYNC_DIRECTORY &&
           atomic_fetch_sub((atomic_int *)context, 1) == 0;
}

Test(ranks, any_failure_leaves_the_old_file_and_no_leak)
{
    enum { NODES = 60 };
    convert_numbered(NODES);
    const double *scores = skewed_scores(NODES, 5);
    write_text("out", "old");
    prg_status status = PRG_ERR_IO;
    for (int calls = 0; status != PRG_OK; calls++) {
        cr_assert_str_eq(read_file("out", NULL), "old");
        open_ranks(32, 2, (prg_tuning){.sort_run_items = 20, .fan_in = 2, .spill_all = true},
                   scores, NODES);
        atomic_int countdown = calls;
        job->interrupts.inject_fault = fail_when_due;
        job->interrupts.fault_context = &countdown;
        status = write_ranks(PRG_OUTPUT_TSV, PRG_ALL_NODES);
        close_ranks();
    }
    cr_assert_str_eq(run_ok("wc -l < out"), "60\n");
    cr_assert_str_eq(list_directory("."), "g.prg in.tsv out");
}
