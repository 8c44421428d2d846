/* Comparing with a baseline. Without damping the scores are the seeds' weights over their sum, so
 * both rankings can be chosen freely. The model here sorts, and compares every pair of nodes. */
#include "job/team.h"
#include "support/graphs.h"
#include "support/inject.h"
#include "support/model.h"
#include "support/programs.h"
#include "support/team.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

SCRATCH_SUITE(compare);

#define ABSENT (-1.0)
#define MOST_LISTED (4 * PRG_MAX_MOVERS)

/* Nodes are named by their index. Those that have a weight now come first, and are the graph. */
typedef struct {
    size_t count;
    size_t nodes;
    double *now;
    double *before;
} history;

typedef struct {
    prg_compare_options options;
    prg_rank_options rank;
    uint64_t random;
    prg_compare_summary summary;
    size_t count;
    prg_change changes[MOST_LISTED];
    size_t names[MOST_LISTED];
} outcome;

static history history_of(size_t nodes, size_t gone)
{
    history made = {nodes + gone, nodes, test_alloc((nodes + gone) * sizeof(double)),
                    test_alloc((nodes + gone) * sizeof(double))};
    for (size_t i = 0; i < made.count; i++) {
        made.now[i] = i < nodes ? 1 : ABSENT;
        made.before[i] = 1;
    }
    return made;
}

static void write_scores(const char *path, const double *scores, size_t count, double scale)
{
    FILE *out = fopen(path, "w");
    for (size_t i = count; i-- > 0;)
        if (scores[i] != ABSENT)
            (void)fprintf(out, "%zu\t%.17g\n", i, scores[i] * scale);
    cr_assert_eq(fclose(out), 0);
}

static void write_files(history given, double scale, prg_node_order order)
{
    write_scores("now", given.now, given.count, 1);
    write_scores("before", given.before, given.count, scale);
    prg_job *job = test_job(32, 1);
    job->tuning.column_bits = given.nodes < 1000 ? 4 : 0;
    job->tuning.any_order_pays = true;
    convert_text(
        job, test_format("0 %zu\n", given.nodes - 1),
        &(prg_convert_options){sizeof(prg_convert_options), .fill_ids = true, .order = order},
        "g.prg");
    end_job(job);
}

static void keep_change(void *user, const prg_change *change)
{
    outcome *self = user;
    self->names[self->count] = 0;
    for (size_t at = 0; at < change->name.length; at++)
        self->names[self->count] = self->names[self->count] * 10 + (change->name.bytes[at] & 15);
    self->changes[self->count++] = *change;
}

static prg_status rank_and_compare(void *context, prg_job *job, prg_error *error)
{
    outcome *self = context;
    prg_rank_options rank = self->rank;
    rank.size = sizeof rank;
    rank.damping = &(double){0};
    prg_graph *graph = NULL;
    prg_baseline *baseline = NULL;
    prg_ranks *ranks = NULL;
    prg_status status = prg_graph_open(job, "g.prg", &graph, error);
    if (status == PRG_OK)
        status = prg_seeds_load(graph, NULL, 0, "now", &rank.seeds, error);
    if (status == PRG_OK)
        status = prg_baseline_load(graph, "before", &baseline, NULL, error);
    if (status == PRG_OK)
        status = prg_rank(graph, &rank, &ranks, error);
    if (status == PRG_OK)
        status = prg_ranks_compare(ranks, baseline, &self->options, keep_change, self,
                                   prg_leads(job) ? &self->summary : NULL, error);
    prg_ranks_free(ranks);
    prg_baseline_free(baseline);
    prg_node_weights_free(rank.seeds);
    prg_graph_close(graph);
    return status;
}

static outcome *new_outcome(void)
{
    outcome *self = test_alloc(sizeof *self);
    self->options.size = sizeof self->options;
    self->summary.size = sizeof self->summary;
    return self;
}

static prg_status run_alone(outcome *self)
{
    return run_team(
        (team_plan){.members = 1, .threads = 1, .work = rank_and_compare, .context = self});
}

/* Each node as its kind, its name, and its old and new places; "=" and a count follow a tie. */
static char *listing(const outcome *self)
{
    char *text = "";
    for (size_t i = 0; i < self->count; i++) {
        const prg_change *c = &self->changes[i];
        text = test_format("%s%s %zu %zu%s%.0zu>%zu%s%.0zu, ", text,
                           (const char *[]){"up", "down", "came", "went"}[c->kind], self->names[i],
                           (size_t)c->earlier_place, c->earlier_ties ? "=" : "",
                           (size_t)c->earlier_ties, (size_t)c->place, c->ties ? "=" : "",
                           (size_t)c->ties);
    }
    return text;
}

static char *compared(history given, double scale)
{
    outcome *self = new_outcome();
    self->options.limit = 2;
    write_files(given, scale, PRG_ORDER_NAMES);
    ASSERT_OK(run_alone(self));
    return listing(self);
}

Test(compare, dilution_moves_nobody_at_any_scale)
{
    history given = history_of(50, 1);
    for (size_t i = 0; i < 49; i++)
        given.now[i] = given.before[i] = 100.0 / (double)(i + 1);
    given.before[49] = ABSENT;
    given.now[49] = 400;
    given.before[50] = 150;
    const double scales[] = {1, 1e-9, 1e306, 1e-315, 1e-323};
    for (size_t s = 0; s < PRG_COUNT_OF(scales); s++)
        cr_assert_str_eq(compared(given, scales[s]), "came 49 0>1, went 50 1>0, ", "%g", scales[s]);
}

/* A ring, with nodes that only link into it. When more of those come, the ring keeps its scores. */
Test(compare, nodes_without_in_links_do_not_move_as_others_come_and_go)
{
    run_ok("for u in {0..999}; do echo p$u p$(((u + 1) %% 1000)); done > few;"
           "for u in {0..499}; do echo l$u p$u; done >> few; cp few many;"
           "for u in {0..999..4}; do echo new$u p$u; done >> many;"
           "for g in few many; do prgraph-convert $g -o $g.prg; prgraph-run $g.prg -o $g.tsv; done;"
           "prgraph-run many.prg --start few.tsv --report grown.json;"
           "prgraph-run few.prg --start many.tsv --report shrunk.json");
    cr_assert_str_eq(
        json_query(
            "grown.json",
            "r['movers']['came_count'], [m for m in r['movers']['down'] if m['name'][0] == 'l']"),
        "250 []");
    cr_assert_str_eq(
        json_query(
            "shrunk.json",
            "r['movers']['went_count'], [m for m in r['movers']['up'] if m['name'][0] == 'l']"),
        "250 []");
}

Test(compare, a_leader_that_gains_much_pushes_nobody_down)
{
    history given = history_of(20, 0);
    given.before[7] = 30;
    given.now[7] = 300;
    cr_assert_str_eq(compared(given, 1), "up 7 1>1, ");
}

Test(compare, changes_near_the_top_come_before_leaps_over_ties)
{
    history given = history_of(20000, 0);
    for (size_t i = 10000; i < 10100; i++)
        given.now[i] = 3;
    given.before[5] = 1000;
    given.now[5] = 1100;
    given.before[6] = 1050;
    given.now[6] = 1060; /* too little */
    given.before[4096] = 500;
    given.now[4096] = 1;
    cr_assert_str_eq(compared(given, 1),
                     "up 5 2>1, up 10000 4=19996>3=99, down 4096 3>103=19897, ");
}

Test(compare, nodes_with_next_to_no_score_neither_move_nor_set_the_drift)
{
    history given = history_of(1000, 0);
    for (size_t i = 10; i < 1000; i++) {
        given.before[i] = 1e-12;
        given.now[i] = 1e-7;
    }
    cr_assert_str_eq(compared(given, 1), "");
}

Test(compare, rankings_with_nothing_in_common)
{
    history given = {3, 2, (double[]){3, 1, ABSENT}, (double[]){ABSENT, ABSENT, 1}};
    cr_assert_str_eq(compared(given, 1), "came 0 0>1, came 1 0>2, went 2 1>0, ");
    given.before = (double[]){0, ABSENT, 0};
    cr_assert_str_eq(compared(given, 1), "up 0 1=1>1, came 1 0>2, went 2 1=1>0, ");
    given = (history){2, 2, (double[]){1, 1e-9}, (double[]){0, 1}};
    cr_assert_str_eq(compared(given, 1), "up 0 2>1, down 1 1>2, ");
}

Test(compare, options_set_what_counts_as_a_change)
{
    history given = history_of(10, 0);
    given.now[3] = 1.02;
    write_files(given, 1, PRG_ORDER_NAMES);
    outcome *self = new_outcome();
    self->options.least_change = 0.01;
    ASSERT_OK(run_alone(self));
    cr_assert_eq(self->summary.up, 1);
    self->options.earlier_error = 0.0021; /* the node gained 0.02 / 10.02 */
    ASSERT_OK(run_alone(self));
    cr_assert_eq(self->summary.up, 0);

    self->options.earlier_error = NAN;
    ASSERT_FAILS(run_alone(self), PRG_ERR_USAGE, "must not be negative");
    self->options.limit = PRG_MAX_MOVERS + 1;
    ASSERT_FAILS(run_alone(self), PRG_ERR_USAGE, "at most 1000");
}

static double total_of(history given, const double *scores)
{
    double total = 0;
    for (size_t i = 0; i < given.nodes; i++)
        total += fmax(scores[i], 0);
    return total;
}

/* The least ratio that has half of the weight at or below it. */
static double model_drift(history given)
{
    double *weights = test_alloc(given.nodes * sizeof *weights);
    double half = 0;
    for (size_t i = 0; i < given.nodes; i++) {
        weights[i] = fmin(fmin(given.now[i] / total_of(given, given.now), 0.001),
                          fmax(given.before[i], 0) / total_of(given, given.before));
        half += weights[i] / 2;
    }
    double drift = INFINITY;
    for (size_t i = 0; i < given.nodes; i++) {
        double below = 0;
        for (size_t j = 0; j < given.nodes; j++)
            if (weights[j] > 0 && given.now[j] / given.before[j] <= given.now[i] / given.before[i])
                below += weights[j];
        if (weights[i] > 0 && below >= half * (1 - 1e-12))
            drift = fmin(drift, given.now[i] / given.before[i]);
    }
    return drift;
}

static void assert_place(history given, const double *scores, size_t node, uint64_t place,
                         uint64_t ties)
{
    uint64_t above = 0;
    uint64_t equal = 0;
    for (size_t i = 0; i < given.count; i++) {
        above += scores[i] > scores[node];
        equal += scores[i] == scores[node];
    }
    cr_assert(scores[node] == ABSENT ? place == 0 && ties == 0
                                     : place == above + 1 && ties == equal - 1);
}

/* What orders a node in the list of this kind, or ABSENT if it does not belong there. */
static double merit_of(history given, double drift, prg_change_kind kind, size_t node)
{
    double now = given.now[node];
    double before = given.before[node];
    if (now == ABSENT || before == ABSENT)
        return kind == (now == ABSENT ? PRG_CHANGE_WENT : PRG_CHANGE_CAME) ? fmax(now, before)
                                                                           : ABSENT;
    double gain = (now - before * drift) * (kind == PRG_CHANGE_UP ? 1 : -1);
    double lowest = INFINITY;
    for (size_t i = 0; i < given.nodes; i++)
        lowest = fmin(lowest, given.now[i]);
    double earlier_nodes = 0;
    for (size_t i = 0; i < given.count; i++)
        earlier_nodes += given.before[i] != ABSENT;
    double earlier_jump = lowest * fmin((double)given.nodes / earlier_nodes, 2);
    double jump = fmax(0, kind == PRG_CHANGE_UP ? lowest - earlier_jump : earlier_jump - lowest);
    bool counts = gain - jump > 0.05 * before * drift && gain > 1e-6 * total_of(given, given.now);
    return kind <= PRG_CHANGE_DOWN && counts ? gain : ABSENT;
}

static void assert_as_modelled(history given, double scale, const outcome *found)
{
    double drift = model_drift(given);
    double unit =
        (found->rank.scale_by_nodes ? (double)given.nodes : 1) / total_of(given, given.now);
    cr_assert_float_eq(found->summary.drift * scale / unit / drift, 1, 1e-9);
    const uint64_t totals[] = {found->summary.up, found->summary.down, found->summary.came,
                               found->summary.went};
    size_t at = 0;
    for (prg_change_kind kind = 0; kind <= PRG_CHANGE_WENT; kind++) {
        double *merits = test_alloc(given.count * sizeof *merits);
        size_t total = 0;
        for (size_t i = 0; i < given.count; i++)
            total += (merits[i] = merit_of(given, drift, kind, i)) != ABSENT;
        cr_assert_eq(totals[kind], total);
        for (size_t n = 0; n < prg_min(total, found->options.limit); n++, at++) {
            size_t best = 0;
            for (size_t i = 0; i < given.count; i++)
                best = merits[i] > merits[best] ? i : best;
            merits[best] = ABSENT;
            const prg_change *c = &found->changes[at];
            cr_assert(c->kind == kind && found->names[at] == best, "row %zu", at);
            cr_assert_float_eq(c->score / unit, fmax(given.now[best], 0), 1e-6);
            cr_assert_eq(c->earlier_score, fmax(given.before[best], 0) * scale);
            assert_place(given, given.now, best, c->place, c->ties);
            assert_place(given, given.before, best, c->earlier_place, c->earlier_ties);
            if (kind <= PRG_CHANGE_DOWN && given.before[best] > 0)
                cr_assert_float_eq(c->factor * drift * given.before[best], given.now[best], 1e-6);
        }
    }
    cr_assert_eq(found->count, at);
}

/* From a few levels, so that there are ties; they span enough for some weights not to be capped. */
static void draw_scores(double *scores, size_t count, uint64_t *random)
{
    double levels[40] = {0};
    for (size_t i = 1; i < PRG_COUNT_OF(levels); i++)
        levels[i] = exp((double)random_below(random, 1 << 30) * 0x1p-27);
    for (size_t i = 0; i < count; i++)
        scores[i] = levels[i == 0 ? 1 : random_below(random, PRG_COUNT_OF(levels))];
}

static void tune(void *context, prg_job *job)
{
    shrink_working_sizes(job, &((outcome *)context)->random);
}

Test(compare, any_team_plan_and_order_agrees_with_the_model)
{
    for (uint64_t seed = 0; seed < seed_count(36); seed++) {
        outcome *self = new_outcome();
        uint64_t *random = &self->random;
        *random = seed;
        history given = history_of(20 + random_below(random, 200), random_below(random, 60));
        draw_scores(given.now, given.nodes, random);
        draw_scores(given.before, given.count, random);
        for (size_t i = 1; i < given.nodes; i++)
            if (random_below(random, 8) == 0)
                given.before[i] = ABSENT;
        double scale = (double[]){1, 0x1p-900, 0x1p1011}[seed % 3];
        write_files(given, scale, seed % 2 ? PRG_ORDER_COMMUNITIES : PRG_ORDER_NAMES);

        self->options.limit = seed % 5 ? 1 + random_below(random, 30) : PRG_MAX_MOVERS;
        self->rank = (prg_rank_options){.tolerance = 1e-12,
                                        .plan = (prg_plan)random_below(random, 3),
                                        .scale_by_nodes = random_below(random, 2)};
        ASSERT_OK(run_team((team_plan){1 + (unsigned)random_below(random, 4), 1 + (seed % 4 == 0),
                                       tune, rank_and_compare, self, 0, 0}));
        assert_as_modelled(given, scale, self);
    }
}

Test(compare, any_failure_ends_in_an_error_and_no_leak)
{
    history given = {5, 4, (double[]){1, 1, 2, 4, ABSENT}, (double[]){1, 1, ABSENT, 1, 3}};
    write_files(given, 1, PRG_ORDER_NAMES);
    for (unsigned nth = 0, fired = true; fired; nth++) {
        prg_job *job = test_job(32, 1);
        job->tuning.spill_all = true;
        injection *faults = inject(job, 0, FAULT(ALLOCATE) | FAULT(READ) | FAULT(WRITE), nth);
        outcome *self = new_outcome();
        prg_status status = rank_and_compare(self, job, &err);
        fired = has_fired(faults);
        cr_assert(status == PRG_OK || fired);
        if (status == PRG_OK)
            cr_assert_str_eq(listing(self), "up 3 2=2>1, came 2 0>2, went 4 1>0, ");
        end_job(job);
    }
}
