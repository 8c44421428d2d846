/* Tables of random graphs, against rows that are worked out here from the edges and the scores. */
#include "job/team.h"
#include "support/graphs.h"
#include "support/inject.h"
#include "support/programs.h"
#include "support/team.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

SCRATCH_SUITE(rank_table);

enum { MOST_NODES = 300, NAMED_ROWS = 3 };

static const char *const all_fields[] = {"place", "name",       "out_degree", "label",
                                         "year",  "importance", "in_degree",  "score"};

typedef struct {
    unsigned nodes;
    unsigned in_degrees[MOST_NODES];
    unsigned out_degrees[MOST_NODES];
    bool listed[MOST_NODES];
    const double *scores;

    prg_tuning tuning;
    bool has_list;
    prg_row_order order;
    uint64_t limit;
    prg_compression compression;
    const char *names[NAMED_ROWS];
} sample;

static const char *label_of(unsigned node)
{
    return node % 3 == 1 ? "" : test_format("site%u", node);
}

/* Makes g.prg, in which node i is named by the number i, and only.txt. */
static void make_graph(sample *self, uint64_t *random)
{
    FILE *edges = fopen("edges.txt", "w");
    FILE *labels = fopen("labels.tsv", "w");
    FILE *only = fopen("only.txt", "w");
    cr_assert(edges && labels && only);
    uint64_t share_listed = random_below(random, 5);
    (void)fputs("name\tlabel\tyear\n", labels);
    (void)fputs("999\n", only);
    for (unsigned source = 0; source < self->nodes; source++) {
        (void)fprintf(labels, "%u\t%s\t%d\n", source, label_of(source), (int)source - 7);
        self->listed[source] = random_below(random, 4) < share_listed;
        if (self->listed[source])
            (void)fprintf(only, "%u\n", source);
        for (unsigned target = 0; target < self->nodes; target++) {
            if (source + target > 0 && random_below(random, 4 + 2 * target) > 0)
                continue;
            (void)fprintf(edges, "%u %u %u\n", source, target, 1 + target % 5);
            self->out_degrees[source]++;
            self->in_degrees[target]++;
        }
    }
    cr_assert(fclose(edges) == 0 && fclose(labels) == 0 && fclose(only) == 0);

    prg_job *job = test_job(32, 1);
    job->tuning = (prg_tuning){.column_bits = 4, .block_edges = 7, .any_order_pays = true};
    prg_convert_options options = {.size = sizeof options,
                                   .format = "edges",
                                   .weighted = random_below(random, 2),
                                   .order = (prg_node_order)random_below(random, 2),
                                   .labels = {(const char *[]){"labels.tsv"}, 1}};
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.txt"}, 1, "g.prg", &options, NULL, &err));
    self->scores = rank_file(job, "g.prg", NULL).scores;
    end_job(job);
}

static unsigned place_of(const sample *self, unsigned node)
{
    unsigned place = 1;
    for (unsigned other = 0; other < self->nodes; other++)
        place += self->scores[other] > self->scores[node] ||
                 (self->scores[other] == self->scores[node] && other < node);
    return place;
}

static char *put_expected_row(const sample *self, unsigned node, char *out)
{
    double lowest = 1;
    double highest = 0;
    for (unsigned other = 0; other < self->nodes; other++) {
        lowest = fmin(lowest, self->scores[other]);
        highest = fmax(highest, self->scores[other]);
    }
    double score = self->scores[node];
    double importance = lowest == highest ? 1 : log(score / lowest) / log(highest / lowest);
    return out + sprintf(out, "%u\t%u\t%u\t%s\t%d\t%#.17g\t%u\t%#.17g\n", place_of(self, node),
                         node, self->out_degrees[node], label_of(node), (int)node - 7, importance,
                         self->in_degrees[node], score);
}

static const char *expected_text(const sample *self)
{
    const char *header = "place\tname\tout_degree\tlabel\tyear\timportance\tin_degree\tscore\n";
    unsigned in_order[MOST_NODES];
    for (unsigned node = 0; node < self->nodes; node++)
        in_order[self->order == PRG_ROWS_BY_NAME ? node : place_of(self, node) - 1] = node;

    char *text = test_alloc((size_t)128 * (MOST_NODES + NAMED_ROWS + 2));
    char *end = stpcpy(text, header);
    for (uint64_t at = 0, rows = 0; at < self->nodes && rows < self->limit; at++) {
        if (!self->has_list || self->listed[in_order[at]]) {
            end = put_expected_row(self, in_order[at], end);
            rows++;
        }
    }
    end = stpcpy(end, header);
    for (size_t i = 0; i < NAMED_ROWS; i++)
        end = put_expected_row(self, (unsigned)strtoul(self->names[i], NULL, 10), end);
    return text;
}

typedef struct {
    prg_graph *graph;
    prg_ranks *ranks;
    prg_table_options options;
    prg_table *table;
    prg_output *output;
} attempt;

static prg_status prepare(const sample *self, attempt *own, prg_job *job, prg_error *error)
{
    own->options = (prg_table_options){
        .size = sizeof own->options, .fields = all_fields, .field_count = PRG_COUNT_OF(all_fields)};
    PRG_TRY(prg_graph_open(job, "g.prg", &own->graph, error));
    if (self->has_list)
        PRG_TRY(prg_node_list_load(own->graph, "only.txt", PRG_UNKNOWN_SKIP, &own->options.only,
                                   NULL, error));
    return prg_rank(own->graph, NULL, &own->ranks, error);
}

static prg_status write_rows(const sample *self, attempt *own, prg_job *job, prg_error *error)
{
    PRG_TRY(prg_table_open(own->ranks, &own->options, &own->table, error));
    PRG_TRY(prg_output_open_compressed(job, "out", self->compression, &own->output, error));
    PRG_TRY(prg_output_table(own->output, own->table, self->order, self->limit, error));
    return prg_output_named_rows(own->output, own->table, self->names, NAMED_ROWS, error);
}

static prg_status write_table(const sample *self, attempt *own, prg_job *job, prg_error *error)
{
    own->table = NULL;
    own->output = NULL;
    prg_status status = write_rows(self, own, job, error);
    if (status == PRG_OK)
        status = prg_output_commit(own->output, error);
    else
        prg_output_discard(own->output);
    prg_table_close(own->table);
    return status;
}

static void end_attempt(const attempt *own)
{
    prg_node_weights_free(own->options.only);
    prg_ranks_free(own->ranks);
    prg_graph_close(own->graph);
}

static prg_status rank_and_write(void *context, prg_job *job, prg_error *error)
{
    const sample *self = context;
    attempt own = {0};
    prg_status status = prepare(self, &own, job, error);
    job->tuning = self->tuning;
    if (status == PRG_OK)
        status = write_table(self, &own, job, error);
    end_attempt(&own);
    return status;
}

static const char *written_text(const sample *self)
{
    if (self->compression == PRG_UNCOMPRESSED)
        return read_file("out", NULL);
    return run_ok("%s -dc < out", self->compression == PRG_GZIP ? "gzip" : "zstd");
}

Test(rank_table, matches_a_plain_computation_for_any_team_order_subset_and_limit)
{
    for (uint64_t seed = 0; seed < seed_count(60); seed++) {
        uint64_t random = seed;
        sample self = {.nodes = 1 + (unsigned)random_below(&random, seed % 4 ? MOST_NODES : 20)};
        make_graph(&self, &random);
        self.tuning.sort_run_items = random_below(&random, 2) * 9;
        self.tuning.band_ranges = random_below(&random, 3);
        self.tuning.gather_bytes = random_below(&random, 2) * 100;
        self.tuning.spill_all = random_below(&random, 2);
        self.has_list = random_below(&random, 2);
        self.order = (prg_row_order)random_below(&random, 2);
        self.limit = random_below(&random, 2) ? PRG_ALL_NODES : random_below(&random, self.nodes);
        self.compression = (prg_compression)random_below(&random, 3);
        for (size_t i = 0; i < NAMED_ROWS; i++)
            self.names[i] = test_format("%u", (unsigned)random_below(&random, self.nodes));

        ASSERT_OK(run_team((team_plan){.members = 1 + (unsigned)random_below(&random, 3),
                                       .threads = 1 + (unsigned)random_below(&random, 2),
                                       .work = rank_and_write,
                                       .context = &self}));
        cr_assert_str_eq(written_text(&self), expected_text(&self), "seed %zu", (size_t)seed);
    }
}

Test(rank_table, any_failure_leaves_the_old_file_and_no_leak)
{
    uint64_t random = 3;
    sample self = {.nodes = 20,
                   .has_list = true,
                   .order = PRG_ROWS_BY_NAME,
                   .limit = PRG_ALL_NODES,
                   .compression = PRG_GZIP,
                   .names = {"3", "19", "3"}};
    make_graph(&self, &random);
    prg_job *job = test_job(32, 1);
    attempt own = {0};
    ASSERT_OK(prepare(&self, &own, job, &err));
    job->tuning.spill_all = true;
    write_text("out", "old");
    for (unsigned nth = 0;; nth++) {
        const injection *faults = inject(job, 0, FAULT(ALLOCATE) | FAULT(READ) | FAULT(WRITE), nth);
        if (write_table(&self, &own, job, &err) == PRG_OK) {
            cr_assert(nth > 0 && !has_fired(faults));
            break;
        }
        cr_assert_str_eq(read_file("out", NULL), "old");
    }
    cr_assert_str_eq(written_text(&self), expected_text(&self));
    end_attempt(&own);
    end_job(job);
}

Test(rank_table, the_released_calls_ignore_labels_and_suffixes)
{
    uint64_t random = 1;
    sample self = {.nodes = 1};
    make_graph(&self, &random);
    prg_job *job = test_job(32, 1);
    attempt own = {0};
    prg_ranked_node found;
    ASSERT_OK(prepare(&self, &own, job, &err));
    ASSERT_OK(prg_output_open(job, "out.gz", &own.output, &err));
    ASSERT_OK(prg_output_ranks(own.output, PRG_OUTPUT_TSV, own.ranks, PRG_ALL_NODES, &err));
    ASSERT_OK(prg_ranks_find(own.ranks, (const char *[]){"site0"}, 1, &found, &err));
    ASSERT_OK(prg_output_places(own.output, PRG_OUTPUT_TSV, &found, 1, &err));
    ASSERT_OK(prg_output_commit(own.output, &err));
    cr_assert_str_eq(read_file("out.gz", NULL),
                     test_format("0\t%#.17g\nsite0\t%#.17g\t1\n", self.scores[0], self.scores[0]));
    end_attempt(&own);
    end_job(job);
}
