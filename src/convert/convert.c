/* convert.c: the stages of a conversion, in order.
 *
 *     read      the intake records the input's edges on tapes      numbering/intake.h
 *     number    nodes are numbered in name order, names written    numbering/numbering.h
 *     order     if asked for, nodes get positions by communities   order/ordering.h
 *     sort      edges are renumbered and sorted into runs          edge_sort.h
 *     write     runs are merged into blocks, a column at a time
 *
 * An input format that numbers the nodes itself (a wiki's SQL or XML dump) skips the intake. The
 * stages use one share of the budget, one after the other. The input's parser runs at the same time
 * as the intake, and so gets a part of that share; the graph file's writer is open throughout, and
 * has a share of its own. */
#include <prgraph/convert.h>

#include "base/options.h"
#include "convert/feed.h"
#include "convert/fingerprint.h"
#include "convert/numbering/numbering.h"
#include "convert/order/ordering.h"
#include "convert/provenance.h"
#include "convert/write_fields.h"
#include "input/footprint.h"
#include "input/input.h"
#include "job/disk.h"
#include "job/progress.h"

#include <assert.h>

typedef struct {
    prg_consumer consumer; /* first member, so that a prg_consumer * can be cast to this */
    prg_job *job;
    prg_budget stages;
    prg_budget reading; /* the share of `stages` for reading the input */
    prg_convert_options options;
    prg_edge_rules rules;
    prg_input *input;      /* the input files; NULL if the edges come from `supplier` */
    prg_supplier supplier; /* the user's callback, for prg_convert_feed */
    prg_writer *writer;
    prg_intake *intake;
    prg_edge_consumer *edges; /* takes numbered edges: `ordering` if asked for, else `sort` */
    prg_ordering ordering;
    prg_edge_sort sort;
    prg_field_spool fields;
    prg_convert_summary summary;
} conversion;

static prg_status add_edges(prg_consumer *consumer, unsigned lane, const prg_edge_batch *edges,
                            prg_error *err)
{
    prg_intake_batch batch = {edges->ends, 2 * edges->count, edges->weights,
                              prg_segment_flags(edges->weights, edges->symmetric)};
    return prg_intake_add(((conversion *)consumer)->intake, lane, &batch, err);
}

static prg_status add_nodes(prg_consumer *consumer, unsigned lane, prg_labels nodes, size_t count,
                            prg_error *err)
{
    prg_intake_batch batch = {nodes, count, NULL, PRG_SEGMENT_NODES};
    return prg_intake_add(((conversion *)consumer)->intake, lane, &batch, err);
}

static prg_status append_node(prg_consumer *consumer, prg_name name, prg_error *err)
{
    return prg_writer_add_name(((conversion *)consumer)->writer, name, err);
}

static prg_status fail_empty(prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT, "the input has no nodes, so there is nothing to rank");
}

static prg_status begin_edges_by_id(prg_consumer *consumer, uint64_t sort_bytes,
                                    uint64_t allowance_bytes, prg_error *err)
{
    conversion *self = (conversion *)consumer;
    if (prg_writer_counts(self->writer)->nodes == 0)
        return fail_empty(err);
    PRG_TRY(prg_writer_end_names(self->writer, 0, err));
    prg_set_allowance(self->job, &self->stages, allowance_bytes);
    return self->edges->begin(self->edges, sort_bytes, err);
}

static prg_status add_edges_by_id(prg_consumer *consumer, unsigned lane, const uint32_t *ends,
                                  size_t count, prg_error *err)
{
    prg_edge_consumer *edges = ((conversion *)consumer)->edges;
    return edges->add(edges, lane, ends, NULL, count, false, err);
}

static prg_status declare_field(prg_consumer *consumer, prg_node_field field, size_t *index,
                                prg_error *err)
{
    return prg_field_spool_declare(&((conversion *)consumer)->fields, field, index, err);
}

static prg_status declare_titles(prg_consumer *consumer, const char *url_pattern, prg_error *err)
{
    (void)err;
    prg_field_spool *fields = &((conversion *)consumer)->fields;
    fields->in_use = true;
    fields->list.head.flags = PRG_NAMES_ARE_TITLES | PRG_MADE_FROM_WIKIS;
    if (url_pattern && strlen(url_pattern) <= PRG_MAX_URL_PATTERN_BYTES)
        (void)stpcpy(fields->list.url_pattern, url_pattern);
    return PRG_OK;
}

static prg_status add_value(prg_consumer *consumer, unsigned lane, uint32_t node, size_t field,
                            prg_name value, prg_error *err)
{
    prg_value_row row = {node, PRG_USERS_PRECEDENCE + 1, 1, &field, &value};
    return prg_field_spool_add_values(&((conversion *)consumer)->fields, lane, &row, err);
}

static prg_status add_alias(prg_consumer *consumer, unsigned lane, uint32_t node, prg_name alias,
                            prg_error *err)
{
    return prg_field_spool_add_alias(&((conversion *)consumer)->fields, lane, node, alias, err);
}

static prg_status set_property(prg_consumer *consumer, const char *key, const char *value,
                               prg_error *err)
{
    conversion *self = (conversion *)consumer;
    prg_summarize_property(&self->summary, (prg_property){key, value});
    return prg_writer_set_property(self->writer, key, value, err);
}

static void add_count(prg_consumer *consumer, const char *key, uint64_t amount)
{
    prg_convert_summary *summary = &((conversion *)consumer)->summary;
    size_t i = 0;
    while (i < summary->counts_used && strcmp(summary->counts[i].key, key) != 0)
        i++;
    assert(i < PRG_MAX_COUNTS);
    summary->counts_used = prg_max(summary->counts_used, i + 1);
    summary->counts[i] = (prg_count){key, summary->counts[i].value + amount};
}

static prg_status check_paths(const char *const *inputs, size_t input_count, const char *nodes_path,
                              const char *graph_path, prg_error *err)
{
    if (input_count == 0)
        return prg_fail(err, PRG_ERR_USAGE, "no input file was given");
    for (size_t i = 0; i <= input_count && strcmp(graph_path, "-") != 0; i++) {
        const char *path = i < input_count ? inputs[i] : nodes_path;
        if (path && prg_same_file(path, graph_path))
            return prg_fail(err, PRG_ERR_USAGE,
                            "%s is both an input and the output; choose another name for the graph",
                            graph_path);
    }
    return PRG_OK;
}

static prg_status settle_rules(conversion *self, prg_input_needs needs, prg_error *err)
{
    const prg_convert_options *options = &self->options;
    if ((unsigned)options->duplicates > PRG_DUPLICATES_SUM ||
        (unsigned)options->self_loops > PRG_SELF_LOOPS_DROP)
        return prg_fail(err, PRG_ERR_USAGE, "unknown rule for duplicates or self-loops");
    if ((unsigned)options->order > PRG_ORDER_COMMUNITIES)
        return prg_fail(err, PRG_ERR_USAGE, "unknown order for the nodes");
    if (options->fill_ids && needs.by_id)
        return prg_fail(err, PRG_ERR_USAGE, "--fill-ids is for integer ids, and a wiki has titles");
    self->rules =
        (prg_edge_rules){.weighted = needs.weighted,
                         .sum_duplicates = options->duplicates == PRG_DUPLICATES_DEFAULT
                                               ? needs.weighted
                                               : options->duplicates == PRG_DUPLICATES_SUM,
                         .undirected = options->undirected,
                         .drop_self_loops = options->self_loops == PRG_SELF_LOOPS_DEFAULT
                                                ? needs.drops_self_loops
                                                : options->self_loops == PRG_SELF_LOOPS_DROP};
    return PRG_OK;
}

/* Warns if the disk looks too small, by low estimates from the size of the input. An edge between
 * short ids takes about 16 bytes as text, 8 while it is sorted and 2.4 in the graph; a compressed
 * input needs more. A wiki's dump needs less, since links are only a small part of it. */
static void warn_of_small_disk(prg_job *job, const char *const *inputs, size_t input_count,
                               const char *graph_path, bool wiki)
{
    uint64_t input_bytes = 0;
    prg_file_stamp stamp;
    for (size_t i = 0; i < input_count; i++)
        input_bytes += prg_stamp_file(inputs[i], &stamp) ? stamp.bytes : 0;
    prg_expect_file(job, graph_path, input_bytes / (wiki ? 64 : 8));
    prg_expect_working_set(job, input_bytes / (wiki ? 16 : 4));
}

static prg_status read_input(conversion *self, prg_input_needs needs, prg_error *err)
{
    prg_job *job = self->job;
    uint64_t own_bytes =
        needs.by_id ? PRG_WRITER_NAMING_BYTES : job->threads * PRG_INTAKE_LANE_BYTES;
    uint64_t least_bytes = own_bytes + needs.least_bytes;
    uint64_t missing_bytes = prg_excess(least_bytes, prg_budget_left(&self->stages));
    if (missing_bytes > 0)
        return prg_fail_short_of_memory(&self->stages, prg_raise_for_reading(missing_bytes),
                                        "this input", err);
    if (!needs.by_id)
        prg_set_sort_allowance(job, &self->stages, least_bytes);

    uint64_t spare = prg_excess(prg_budget_left(&self->stages), least_bytes);
    uint64_t input_extra = spare;
    if (!needs.by_id) {
        input_extra = prg_min(prg_excess(needs.wanted_bytes, needs.least_bytes), spare / 3);
        PRG_TRY(prg_intake_create(job, &self->stages, own_bytes + spare - input_extra,
                                  self->options.fill_ids, &self->intake, err));
    }
    self->reading.limit_bytes = self->reading.used_bytes + needs.least_bytes + input_extra;
    if (!self->input)
        return prg_feed_read(job, &self->reading, self->supplier, needs.weighted, &self->consumer,
                             err);
    PRG_TRY(prg_input_read(self->input, &self->consumer, err));
    prg_input_close(self->input);
    self->input = NULL;
    return PRG_OK;
}

static prg_status number_nodes(conversion *self, prg_error *err)
{
    prg_intake_totals totals = prg_intake_sum_up(self->intake);
    if (totals.plain_bytes == 0 && !totals.has_slots)
        return fail_empty(err);
    PRG_TRY((prg_bitmap_suits(self->intake) ? prg_number_by_bitmap : prg_number_by_sorting)(
        self->intake, self->writer, self->edges, err));
    prg_intake_destroy(self->intake);
    self->intake = NULL;
    return PRG_OK;
}

static prg_status write_graph(conversion *self, prg_error *err)
{
    PRG_TRY(prg_edge_sort_write(&self->sort, "writing", err));
    add_count(&self->consumer, "duplicate_edges", self->sort.duplicates);
    if (self->rules.drop_self_loops)
        add_count(&self->consumer, "self_loops_dropped", self->sort.self_loops_dropped);
    prg_edge_sort_close(&self->sort);
    prg_writer_end_edges(self->writer);
    PRG_TRY(prg_write_fields(&self->fields, &self->stages, self->writer, err));

    const prg_counts *counts = prg_writer_counts(self->writer);
    self->summary.nodes = counts->nodes;
    self->summary.edges = counts->edges;
    self->summary.sinks = counts->sinks;
    self->summary.block_bytes = counts->block_bytes;
    if (counts->edges == 0)
        prg_warn(self->job, "the graph has no edges, so its ranks will say nothing");
    PRG_TRY(prg_record_warnings(self->writer, &self->job->reporter.warnings, err));
    return prg_writer_commit(self->writer, &self->summary.file_bytes, err);
}

static prg_status run_stages(conversion *self, prg_input_needs needs, prg_error *err)
{
    bool ordered = self->options.order == PRG_ORDER_COMMUNITIES;
    prg_edge_sort_init(&self->sort, self->job, &self->stages, prg_writer_columns(self->writer),
                       self->rules);
    prg_ordering_init(&self->ordering, self->writer, &self->sort);
    self->edges = ordered ? &self->ordering.consumer : &self->sort.consumer;

    PRG_TRY(prg_field_spool_open(&self->fields, self->job, &self->job->budget, needs.by_id, err));
    PRG_TRY(read_input(self, needs, err));
    if (self->intake)
        PRG_TRY(number_nodes(self, err));
    if (ordered)
        PRG_TRY(prg_order_nodes(&self->ordering, err));
    prg_ordering_close(&self->ordering);
    PRG_TRY(write_graph(self, err));
    prg_phase_end(self->job);
    return PRG_OK;
}

static prg_status open_writer(conversion *self, const char *graph_path, prg_error *err)
{
    prg_budget *whole = &self->job->budget;
    PRG_TRY(prg_writer_open(self->job, whole, graph_path, &self->writer, err));
    self->stages = prg_budget_share(whole, prg_budget_left(whole));
    /* read_input sets this share's limit, once the input's needs are known. */
    self->reading = prg_budget_share(&self->stages, PRG_NO_LIMIT);
    return PRG_OK;
}

static prg_status convert_files(conversion *self, const char *const *inputs, size_t input_count,
                                const char *graph_path, prg_error *err)
{
    PRG_TRY(check_paths(inputs, input_count, self->options.nodes_path, graph_path, err));
    prg_fingerprint fingerprint = prg_fingerprint_of(inputs, input_count, &self->options);
    if (self->options.if_changed)
        PRG_TRY(prg_check_unchanged(self->job, graph_path, fingerprint, &self->summary, err));
    if (self->summary.skipped)
        return PRG_OK;

    PRG_TRY(open_writer(self, graph_path, err));
    PRG_TRY(prg_input_open(self->job, &self->reading, inputs, input_count, &self->options,
                           &self->input, err));
    /* A file that was replaced just before it was opened is not the one in the fingerprint. */
    prg_fingerprint opened = prg_fingerprint_of(inputs, input_count, &self->options);
    if (fingerprint.text[0] && strcmp(fingerprint.text, opened.text) == 0)
        PRG_TRY(prg_writer_set_property(self->writer, PRG_FINGERPRINT_KEY, fingerprint.text, err));
    prg_input_needs needs = prg_input_get_needs(self->input);
    PRG_TRY(settle_rules(self, needs, err));
    warn_of_small_disk(self->job, inputs, input_count, graph_path, needs.by_id);
    return run_stages(self, needs, err);
}

static prg_status convert_feed(conversion *self, const char *graph_path, prg_error *err)
{
    prg_input_needs needs;
    PRG_TRY(prg_feed_get_needs(&self->options, &needs, err));
    PRG_TRY(settle_rules(self, needs, err));
    PRG_TRY(open_writer(self, graph_path, err));
    return run_stages(self, needs, err);
}

static prg_status begin(conversion *self, prg_job *job, const prg_convert_options *options,
                        prg_error *err)
{
    *self = (conversion){.consumer = {.add_edges = add_edges,
                                      .add_nodes = add_nodes,
                                      .append_node = append_node,
                                      .begin_edges_by_id = begin_edges_by_id,
                                      .add_edges_by_id = add_edges_by_id,
                                      .declare_field = declare_field,
                                      .declare_titles = declare_titles,
                                      .add_value = add_value,
                                      .add_alias = add_alias,
                                      .set_property = set_property,
                                      .add_count = add_count},
                         .job = job};
    job->reporter.warnings.count = 0;
    return prg_import_options(&self->options, sizeof self->options, options, err);
}

static prg_status end(conversion *self, prg_status status, prg_convert_summary *summary)
{
    prg_edge_sort_close(&self->sort);
    prg_ordering_close(&self->ordering);
    prg_intake_destroy(self->intake);
    prg_field_spool_close(&self->fields);
    prg_input_close(self->input);
    prg_writer_discard(self->writer);
    prg_budget_close(&self->reading);
    prg_budget_close(&self->stages);
    if (status == PRG_OK)
        prg_struct_export(summary, &self->summary, sizeof self->summary);
    return status;
}

prg_status prg_convert(prg_job *job, const char *const *inputs, size_t input_count,
                       const char *graph_path, const prg_convert_options *options,
                       prg_convert_summary *summary, prg_error *err)
{
    conversion self;
    PRG_TRY(begin(&self, job, options, err));
    prg_input_paths paths = {inputs, input_count, self.options.nodes_path};
    uint64_t path_bytes;
    PRG_TRY(prg_charge_paths(job, paths, &path_bytes, err));
    prg_status status = convert_files(&self, inputs, input_count, graph_path, err);
    prg_refund(&job->budget, path_bytes);
    return end(&self, status, summary);
}

prg_status prg_convert_feed(prg_job *job, prg_supply_fn *supply, void *user, const char *graph_path,
                            const prg_convert_options *options, prg_convert_summary *summary,
                            prg_error *err)
{
    conversion self;
    PRG_TRY(begin(&self, job, options, err));
    self.supplier = (prg_supplier){supply, user};
    return end(&self, convert_feed(&self, graph_path, err), summary);
}
