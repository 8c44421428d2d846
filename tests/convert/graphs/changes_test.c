/* Graph files as input, with further edges, labels, --remove and --reverse. */
#include "input/wiki/dumps.h"
#include "support/contents.h"
#include "support/graphs.h"
#include "support/inject.h"
#include "support/model.h"
#include "support/programs.h"

#include <stdio.h>

SCRATCH_SUITE(changes);
SCRATCH_SUITE(changes_faults);
SCRATCH_SUITE(changes_property);

#define OPTIONS(...) (&(prg_convert_options){.size = sizeof(prg_convert_options), __VA_ARGS__})
#define PATHS(...)                                                                                 \
    ((prg_path_list){(const char *[]){__VA_ARGS__}, PRG_COUNT_OF(((const char *[]){__VA_ARGS__}))})

enum { NAMES = 50 };

/* What the inputs say, by the index of each name. */
typedef struct {
    uint64_t random;
    const char *name_format;
    bool is_node[NAMES];
    const char *labels[NAMES];
    unsigned sums[NAMES][NAMES];
    unsigned largest[NAMES][NAMES];
    bool removed[NAMES][NAMES];
} world;

static char *name_of(const world *self, size_t index)
{
    return test_format(self->name_format, index * 3);
}

static void note_edge(world *self, size_t a, size_t b, unsigned weight)
{
    self->is_node[a] = self->is_node[b] = true;
    self->sums[a][b] += weight;
    self->largest[a][b] = (unsigned)prg_max(self->largest[a][b], weight);
}

/* Distinct edges among some of the names, the first of which always has one. */
static void write_edges(world *self, const char *path, bool weighted)
{
    FILE *file = fopen(path, "w");
    /* This edge has no reverse, so that --undirected mirrors the graph. */
    note_edge(self, 0, NAMES - 6, 1);
    (void)fprintf(file, weighted ? "%s\t%s\t1\n" : "%s\t%s\n", name_of(self, 0),
                  name_of(self, NAMES - 6));
    size_t names = 2 + random_below(&self->random, NAMES - 10);
    for (size_t edge = 0; edge < names * names; edge += 1 + random_below(&self->random, 30)) {
        unsigned weight = weighted ? 1 + (unsigned)random_below(&self->random, 5) : 1;
        note_edge(self, edge / names, edge % names, weight);
        (void)fprintf(file, weighted ? "%s\t%s\t%u\n" : "%s\t%s\n", name_of(self, edge / names),
                      name_of(self, edge % names), weight);
    }
    cr_assert_eq(fclose(file), 0);
}

/* Labels for some names, in no order, over any that they had. Some repeat, and some are shared. */
static void write_labels(world *self, const char *path)
{
    FILE *file = fopen(path, "w");
    for (size_t left = 1 + random_below(&self->random, NAMES), index = 0; left > 0; left--) {
        self->is_node[index] = true;
        self->labels[index] = test_format("%s %zu", path, index / 2);
        (void)fprintf(file, "%s\t%s\n", name_of(self, index), self->labels[index]);
        index = random_below(&self->random, NAMES - 5);
    }
    cr_assert_eq(fclose(file), 0);
}

static void write_removals(world *self, const char *path)
{
    FILE *file = fopen(path, "w");
    for (size_t left = 1 + random_below(&self->random, 600); left > 0; left--) {
        size_t a = random_below(&self->random, 1 + random_below(&self->random, NAMES));
        size_t b = random_below(&self->random, NAMES);
        self->removed[a][b] = true;
        (void)fprintf(file, "%s\t%s\n", name_of(self, a), name_of(self, b));
    }
    (void)fprintf(file, "%s\tnobody\n", name_of(self, 0));
    cr_assert_eq(fclose(file), 0);
}

static void expect_edge(const world *self, const prg_convert_options *options, bool weighted,
                        size_t a, size_t b, line_set *edges)
{
    bool mirror = options->undirected && a != b;
    unsigned sum = self->sums[a][b] + (mirror ? self->sums[b][a] : 0);
    unsigned largest = (unsigned)prg_max(self->largest[a][b], mirror ? self->largest[b][a] : 0);
    bool sums = options->duplicates == PRG_DUPLICATES_SUM ||
                (weighted && options->duplicates == PRG_DUPLICATES_DEFAULT);
    if (sum == 0 || self->removed[a][b] || (mirror && self->removed[b][a]) ||
        (a == b && options->self_loops == PRG_SELF_LOOPS_DROP))
        return;
    add_line(edges, "%s>%s%s", name_of(self, options->reverse ? b : a),
             name_of(self, options->reverse ? a : b),
             sums || weighted ? test_format("*%u", sums ? sum : largest) : "");
}

static graph_contents expected_of(const world *self, const prg_convert_options *options,
                                  bool weighted)
{
    line_set nodes = {0};
    line_set edges = {0};
    line_set aliases = {0};
    for (size_t a = 0; a < NAMES; a++) {
        if (self->labels[a]) {
            add_line(&nodes, "%s label=%s", name_of(self, a), self->labels[a]);
            add_line(&aliases, "%s>%s", self->labels[a], name_of(self, a));
        } else if (self->is_node[a]) {
            add_line(&nodes, "%s", name_of(self, a));
        }
        for (size_t b = 0; b < NAMES; b++)
            expect_edge(self, options, weighted, a, b, &edges);
    }
    return (graph_contents){join_lines(nodes), join_lines(edges), join_lines(aliases)};
}

static void convert_varied(uint64_t *random, prg_path_list inputs,
                           const prg_convert_options *options, const char *path)
{
    prg_job *job =
        test_job(random_below(random, 2) ? 40 : 400, 1 + (unsigned)random_below(random, 3));
    job->tuning = (prg_tuning){.column_bits = (unsigned)random_below(random, 6),
                               .block_edges = random_below(random, 40),
                               .name_block_names = random_below(random, 9),
                               .any_order_pays = true};
    shrink_working_sizes(job, random);
    ASSERT_OK(prg_convert(job, inputs.paths, inputs.count, path, options, NULL, &err));
    end_job(job);
}

Test(changes_property, any_mix_of_inputs_gives_the_graph_of_a_model)
{
    const char *const name_formats[] = {"%zu", "%zu", "%zu000000000", "node_%zu"};
    for (uint64_t seed = 0; seed < seed_count(120); seed++) {
        world *self = test_alloc(sizeof *self);
        uint64_t *random = &self->random;
        *self = (world){seed, .name_format = name_formats[seed % PRG_COUNT_OF(name_formats)]};
        const char *inputs[3];
        size_t count = 0;
        bool weighted = false;
        for (uint64_t graphs = random_below(random, 3); count < graphs; count++) {
            prg_convert_options *old = OPTIONS(.weighted = random_below(random, 3) == 0,
                                               .order = (prg_node_order)random_below(random, 2));
            weighted |= old->weighted;
            write_edges(self, "old.tsv", old->weighted);
            prg_path_list labels = PATHS("old");
            if (count == 0 && random_below(random, 2)) {
                write_labels(self, "old");
                old->labels = labels;
            }
            inputs[count] = test_format("old%zu.prg", count);
            convert_varied(random, PATHS("old.tsv"), old, inputs[count]);
        }
        if (count == 0 || random_below(random, 2))
            write_edges(self, inputs[count++] = "more.tsv", false);

        prg_convert_options *options =
            OPTIONS(.labels = PATHS("new"), .removals = PATHS("gone.tsv"));
        options->duplicates = (prg_duplicate_rule)random_below(random, 3);
        options->self_loops = (prg_self_loop_rule)random_below(random, 3);
        options->undirected = random_below(random, 4) == 0;
        options->reverse = random_below(random, 3) == 0;
        options->order = (prg_node_order)(random_below(random, 4) == 0);
        if ((options->labels.count = random_below(random, 2)))
            write_labels(self, "new");
        if ((options->removals.count = random_below(random, 2)))
            write_removals(self, "gone.tsv");
        convert_varied(random, (prg_path_list){inputs, count}, options, "g.prg");

        graph_contents got = contents_of("g.prg");
        graph_contents expected = expected_of(self, options, weighted);
        cr_assert_str_eq(got.nodes, expected.nodes, "seed %zu:\n%s\n%s", (size_t)seed, got.nodes,
                         expected.nodes);
        cr_assert_str_eq(got.edges, expected.edges, "seed %zu:\n%s\n%s", (size_t)seed, got.edges,
                         expected.edges);
        cr_assert_str_eq(got.aliases, expected.aliases, "seed %zu", (size_t)seed);
    }
}

Test(changes, a_graph_alone_is_copied_to_the_byte)
{
    run_ok("seq 70000 | awk '{ print $1 \"\\t\" $1 * $1 %% 70001 \"\\t\" $1 %% 9 / 4 }' > e && "
           "seq 1 3 70000 | sed 's/.*/&\\thost&.example/' > v && "
           "prgraph-convert -q e --weighted --labels v -o a.prg && prgraph-convert -q a.prg -o "
           "b.prg && "
           "prgraph-convert -q b.prg --reverse -o - > r.prg && "
           "prgraph-convert -q --format prg r.prg --reverse -o c.prg");
    cr_assert(graphs_equal("a.prg", "b.prg") && graphs_equal("a.prg", "c.prg"));
    cr_assert(!graphs_equal("a.prg", "r.prg"));
}

Test(changes, removals_are_counted_and_may_be_none)
{
    run_ok("printf 'to,from\\nb,a\\nc,b\\na,c\\n' > e.csv && printf "
           "'from,to\\na,b\\na,b\\nb,a\\nx,y\\n' > r.csv");
    run_ok("prgraph-convert -q e.csv --columns from,to --remove r.csv -o g.prg --report r.json");
    cr_assert_str_eq(
        json_query("r.json", "r['edges_removed'], r['removals_not_found'], r['duplicate_edges']"),
        "1 2 0");
    cr_assert_str_eq(contents_of("g.prg").edges, "b>c; c>a");
    cr_assert_str_eq(contents_of("g.prg").nodes, "a; b; c");

    ASSERT_EXITS(run_command(": > none && prgraph-convert g.prg none --remove none -o h.prg"), 0,
                 "it is empty");
    cr_assert(graphs_equal("g.prg", "h.prg"));
    ASSERT_EXITS(run_command("echo c b | prgraph-convert g.prg --remove - -o h.prg"), 0,
                 "none of the edges to remove is in the graph");
    ASSERT_EXITS(run_command("prgraph-convert e.csv --remove g.prg -o h.prg"), 2,
                 "g.prg: --remove takes a list");
    ASSERT_EXITS(run_command("prgraph-convert g.prg --remove r.csv -o r.csv"), 2, "r.csv");
}

Test(changes, a_wiki_takes_changes_by_title_with_spaces_too)
{
    write_table("page", PAGE_COLUMNS, "(1,0,'Old_Town',0),(2,0,'Port',0),(3,0,'Harbour',1)");
    write_table("redirect", REDIRECT_COLUMNS, "(3,0,'Port','')");
    write_table("pagelinks", LINK_BY_TITLE_COLUMNS, "(1,0,'Harbour'),(2,0,'Old_Town')");
    write_text("gone.tsv", "Old Town\tPort\n");
    write_text("more.tsv", "New Town\tOld Town\n");
    run_ok("prgraph-convert -q *.sql --remove gone.tsv -o a.prg && prgraph-convert -q a.prg "
           "more.tsv -o b.prg");
    graph_contents got = contents_of("b.prg");
    cr_assert_str_eq(got.edges, "New_Town>Old_Town; Port>Old_Town");
    cr_assert_str_eq(got.aliases, "Harbour>Port");
    ASSERT_CONTAINS(got.nodes,
                    "; Port page_id=2 title=Port url=https://test.wikipedia.org/wiki/Port");
    write_text("v", "id\tlabel\ttitle\nPort\tP\t7\n");
    run_ok("prgraph-convert -q a.prg --labels v -o c.prg && prgraph-convert -q c.prg -o d.prg");
    cr_assert_str_eq(
        run_ok("prgraph-run -q d.prg --sort name --fields title --output-format jsonl -o -"),
        "{\"title\": \"Old Town\"}\n{\"title\": \"7\"}\n");
    ASSERT_CONTAINS(run_ok("prgraph-info b.prg"), "wiki            testwiki\n");
}

Test(changes, a_graph_must_be_a_plain_sound_file_and_passes_its_warnings_on)
{
    run_ok("echo 1 2 > e && : > empty && prgraph-convert -q e empty -o g.prg && gzip -k g.prg");
    ASSERT_EXITS(run_command("prgraph-convert g.prg.gz -o h.prg"), 3,
                 "g.prg.gz: a graph is read many times");
    ASSERT_EXITS(run_command("cat g.prg | prgraph-convert - -o h.prg"), 3, "save it first");
    ASSERT_EXITS(run_command("head -c -1 g.prg > cut.prg; prgraph-convert cut.prg -o h.prg"), 3,
                 "cut.prg: offset");
    ASSERT_EXITS(run_command("prgraph-convert --format prg e -o h.prg"), 3,
                 "e: offset 0: not a graph file");
    ASSERT_EXITS(run_command("prgraph-convert g.prg --weighted -o h.prg"), 3,
                 "g.prg: the weights are missing");
    ASSERT_EXITS(run_command("prgraph-convert g.prg --columns 2,1 -o h.prg"), 2, "no input is one");
    ASSERT_EXITS(run_command("prgraph-convert g.prg --namespaces 14 -o h.prg"), 2,
                 "no input is one");
    ASSERT_EXITS(run_command("prgraph-convert g.prg -o g.prg"), 2, "g.prg");
    ASSERT_CONTAINS(run_ok("prgraph-convert -q g.prg -o h.prg && prgraph-info h.prg"),
                    "as in g.prg: empty: skipped");
}

Test(changes, old_warnings_neither_grow_nor_crowd_out_new_ones)
{
    run_ok("echo 1 2 > e && : > none && prgraph-convert -q e -o 0.prg && for d in {1..12}; do "
           "prgraph-convert -q $((d - 1)).prg none --remove none -o $d.prg; done");
    const char *shown =
        run_ok("echo 2 1 | prgraph-convert -q 12.prg --remove - -o g.prg && prgraph-info g.prg");
    ASSERT_CONTAINS(shown, "warning_1       -: none of the edges to remove");
    ASSERT_CONTAINS(shown, "warning_3       as in 11.prg: none: skipped: it is empty\n");
}

Test(changes, an_undirected_graph_is_not_mirrored_twice)
{
    run_ok("printf 'a b 5\\nb b 2\\n' > e && echo b c 5 > more && "
           "prgraph-convert -q e --weighted --undirected -o u.prg && prgraph-convert -q e "
           "--weighted -o d.prg");
    for (const char *graph = "ud"; *graph; graph++) {
        run_ok("prgraph-convert -q %c.prg more --weighted --undirected -o g.prg", *graph);
        cr_assert_str_eq(contents_of("g.prg").edges, "a>b*5; b>a*5; b>b*2; b>c*5; c>b*5");
    }
}

static void replace_graph(void *user, const prg_progress *progress)
{
    (void)user;
    if (progress->phase && strcmp(progress->phase, "numbering") == 0 && !progress->finished)
        (void)rename("other.prg", "old.prg");
}

Test(changes, a_graph_that_is_replaced_between_its_readings_is_an_error)
{
    prg_job *job = test_job(32, 1);
    convert_text(job, "a b\nb c\n", NULL, "old.prg");
    convert_text(job, "a c\nc b\n", NULL, "other.prg");
    job->reporter.on_progress = replace_graph;
    ASSERT_FAILS(prg_convert(job, (const char *[]){"old.prg"}, 1, "g.prg", NULL, NULL, &err),
                 PRG_ERR_INPUT, "old.prg: the file changed while it was being read");
    end_job(job);
}

static prg_status convert_with_fault(unsigned kind, unsigned nth, const injection **faults)
{
    prg_job *job = test_job(40, 2);
    job->tuning =
        (prg_tuning){.column_bits = 3, .sort_run_items = 40, .band_ranges = 2, .spill_all = true};
    ASSERT_OK(prg_spill_beside(&job->spill, "g.prg", &err));
    job->spill.directory_chosen = true;
    *faults = inject(job, 0, kind, nth);
    write_text("g.prg", "old");
    prg_status status = prg_convert(
        job, (const char *[]){"old.prg", "parts"}, 2, "g.prg",
        OPTIONS(.key = "label", .labels = PATHS("new"), .removals = PATHS("gone.tsv")), NULL, &err);
    end_job(job);
    return status;
}

Test(changes_faults, a_failure_of_any_call_is_reported_and_leaves_the_old_file)
{
    world *self = test_alloc(sizeof *self);
    *self = (world){7, .name_format = "%zu"};
    run_ok("mkdir parts && printf 'new 0\\tnew 1\\n' > gone.tsv");
    write_edges(self, "parts/0", false);
    write_labels(self, "new");
    convert_varied(&self->random, PATHS("parts"),
                   OPTIONS(.labels = PATHS("new"), .order = PRG_ORDER_COMMUNITIES), "old.prg");

    const unsigned kinds[] = {FAULT(ALLOCATE), FAULT(OPEN), FAULT(READ), FAULT(WRITE)};
    for (size_t k = 0; k < PRG_COUNT_OF(kinds); k++) {
        const injection *faults;
        ASSERT_OK(convert_with_fault(kinds[k], UINT_MAX, &faults));
        uint64_t calls = faults->calls;
        uint64_t stride = prg_ceil_div(calls, seed_count(60));
        for (uint64_t n = 0; n < calls; n += stride) {
            prg_status status = convert_with_fault(
                kinds[k], (unsigned)(n + random_below(&self->random, stride)), &faults);
            if (has_fired(faults) && (status != (k == 0 ? PRG_ERR_MEMORY : PRG_ERR_IO) ||
                                      strcmp(read_file("g.prg", NULL), "old") != 0))
                cr_assert_fail("kind %u, call %u gave %d: %s", kinds[k], faults->nth, status,
                               err.message);
        }
    }
    cr_assert_str_eq(list_directory("."), "g.prg gone.tsv new old.prg parts");
}
