/* convert.c: a conversion as a whole: its files and options, and the graphs that it builds.
 *
 * Mostly that is one graph (build.h). But --key needs the fields of each input before it can name
 * the nodes, and a wiki's dump, which numbers its nodes itself, can take in no others. Such inputs
 * are first built into temporary graphs, which the last build then reads like any graph file. */
#include <prgraph/convert.h>

#include "base/options.h"
#include "convert/build.h"
#include "convert/fingerprint.h"
#include "convert/provenance.h"
#include "input/footprint.h"
#include "job/disk.h"
#include "job/progress.h"

typedef struct {
    prg_job *job;
    prg_convert_options
        options; /* in it, `node_lists` are files, and take the place of nodes_path */
    const char **given_node_lists;
    prg_file_list files[PRG_FILE_ROLES];
    uint64_t path_bytes; /* charged for the caller's list of inputs */

    prg_budget stages;
    prg_budget reading;
    prg_writer *writer;
    prg_input *input;
    prg_graph_inputs graphs;
    prg_convert_summary summary;
} conversion;

static prg_status check_options(const prg_convert_options *options, prg_error *err)
{
    if ((unsigned)options->duplicates > PRG_DUPLICATES_SUM ||
        (unsigned)options->self_loops > PRG_SELF_LOOPS_DROP)
        return prg_fail(err, PRG_ERR_USAGE, "unknown rule for duplicates or self-loops");
    if ((unsigned)options->order > PRG_ORDER_COMMUNITIES)
        return prg_fail(err, PRG_ERR_USAGE, "unknown order for the nodes");
    return PRG_OK;
}

static prg_status list_files(conversion *self, prg_path_list inputs, prg_error *err)
{
    prg_convert_options *options = &self->options;
    prg_path_list nodes = options->node_lists;
    if (options->nodes_path) {
        const char **both;
        PRG_TRY_ALLOC(both, &self->job->budget, (nodes.count + 1) * sizeof *both, err);
        both[0] = options->nodes_path;
        for (size_t i = 0; i < nodes.count; i++)
            both[i + 1] = nodes.paths[i];
        self->given_node_lists = both;
        nodes = (prg_path_list){both, nodes.count + 1};
    }
    const prg_path_list given[] = {[PRG_INPUT_FILES] = inputs,
                                   [PRG_NODE_FILES] = nodes,
                                   [PRG_LABEL_FILES] = options->labels,
                                   [PRG_REMOVAL_FILES] = options->removals};
    for (size_t role = 0; role < PRG_FILE_ROLES; role++)
        PRG_TRY(prg_file_list_open(&self->job->io, given[role], &self->files[role], err));
    options->nodes_path = NULL;
    options->node_lists = self->files[PRG_NODE_FILES].files;
    return PRG_OK;
}

static prg_status check_paths(const conversion *self, const char *graph_path, prg_error *err)
{
    size_t dashes = 0;
    for (size_t role = 0; role < PRG_FILE_ROLES; role++) {
        prg_path_list files = self->files[role].files;
        for (size_t f = 0; f < files.count; f++) {
            dashes += strcmp(files.paths[f], "-") == 0;
            if (strcmp(graph_path, "-") != 0 && prg_same_file(files.paths[f], graph_path))
                return prg_fail(
                    err, PRG_ERR_USAGE,
                    "%s is both an input and the output; choose another name for the graph",
                    graph_path);
        }
    }
    if (dashes > 1)
        return prg_fail(err, PRG_ERR_USAGE, "standard input can be read only once; give - once");
    return PRG_OK;
}

/* Warns if the disk looks too small, by low estimates from the size of the input. An edge between
 * short ids takes about 16 bytes as text, 8 while it is sorted and 2.4 in the graph; a compressed
 * input needs more. A wiki's dump needs less, since links are only a small part of it. */
static void warn_of_small_disk(const conversion *self, const char *graph_path)
{
    prg_path_list inputs = self->files[PRG_INPUT_FILES].files;
    bool wiki = prg_input_get_needs(self->input).by_id;
    uint64_t input_bytes = 0;
    prg_file_stamp stamp;
    for (size_t i = 0; i < inputs.count; i++)
        input_bytes += prg_stamp_file(inputs.paths[i], &stamp) ? stamp.bytes : 0;

    /* A graph file's edges are known. Some may merge or be left out, so only half of them count. */
    uint64_t graph_bytes = 0;
    uint64_t graph_edges = 0;
    for (size_t g = 0; g < self->graphs.count; g++) {
        graph_bytes += self->graphs.graphs[g].info.file_bytes;
        graph_edges += self->graphs.graphs[g].info.edges;
    }
    input_bytes = prg_excess(input_bytes, graph_bytes);
    prg_expect_file(self->job, graph_path, input_bytes / (wiki ? 64 : 8) + graph_bytes / 2);
    prg_expect_working_set(self->job,
                           input_bytes / (wiki ? 16 : 4) + graph_edges / 2 * sizeof(uint64_t));
}

static prg_status open_writer(conversion *self, const char *graph_path, prg_error *err)
{
    prg_budget *whole = &self->job->budget;
    PRG_TRY(prg_writer_open(self->job, whole, graph_path, &self->writer, err));
    /* Each build sets the limits of these shares, once it knows the input's needs. */
    self->stages = prg_budget_share(whole, PRG_NO_LIMIT);
    self->reading = prg_budget_share(&self->stages, PRG_NO_LIMIT);
    return PRG_OK;
}

static prg_build_plan plan_for(conversion *self, const prg_convert_options *options)
{
    return (prg_build_plan){.job = self->job,
                            .stages = &self->stages,
                            .reading = &self->reading,
                            .options = options,
                            .writer = self->writer,
                            .summary = &self->summary,
                            .input = &self->input,
                            .needs = self->input ? prg_input_get_needs(self->input)
                                                 : (prg_input_needs){0}};
}

/* Whether the input's current bundle must become a graph of its own. */
static bool needs_temporary_graph(const conversion *self)
{
    if (!self->input || !prg_input_bundle_name(self->input))
        return false;
    bool has_guests = self->graphs.count > 0 || self->options.labels.count > 0 ||
                      self->options.removals.count > 0;
    return self->options.key || (prg_input_get_needs(self->input).by_id && has_guests);
}

/* Builds the current bundle into a graph, as the input has it, and adds that to self->graphs. Edge
 * files take the labels with them, since --key may name a field of those. */
static prg_status build_temporary_graph(conversion *self, const prg_file_list **labels,
                                        prg_error *err)
{
    const prg_convert_options *given = &self->options;
    bool is_wiki = prg_input_get_needs(self->input).by_id;
    prg_convert_options options = {.duplicates =
                                       given->key ? PRG_DUPLICATES_COLLAPSE : given->duplicates,
                                   .self_loops = given->self_loops,
                                   .fill_ids = given->fill_ids};

    prg_build_plan plan = plan_for(self, &options);
    if (!is_wiki && given->labels.count == 0)
        return prg_fail(
            err, PRG_ERR_INPUT,
            "%s: --key needs the field %s, but this input has no fields; --labels gives it some",
            prg_input_bundle_name(self->input), prg_quote(given->key, strlen(given->key)).text);
    if (!is_wiki) {
        plan.labels = *labels;
        *labels = NULL;
        self->options.fill_ids = false;
    }

    prg_graph *graph = NULL;
    prg_status status = prg_writer_open_temporary(
        self->job, &self->job->budget, prg_input_bundle_name(self->input), &plan.writer, err);
    if (status == PRG_OK)
        status = prg_build_graph(&plan, err);
    if (status == PRG_OK)
        status = prg_writer_commit_temporary(plan.writer, &graph, err);
    prg_writer_discard(plan.writer);
    PRG_TRY(status);
    self->summary.wiki[0] = self->summary.date[0] = '\0';
    return prg_graph_inputs_add_temporary(&self->graphs, graph, err);
}

static prg_status build_last_graph(conversion *self, const prg_build_plan *plan, prg_error *err)
{
    PRG_TRY(prg_build_graph(plan, err));
    const prg_counts *counts = prg_writer_counts(self->writer);
    self->summary.nodes = counts->nodes;
    self->summary.edges = counts->edges;
    self->summary.sinks = counts->sinks;
    self->summary.block_bytes = counts->block_bytes;
    if (counts->edges == 0)
        prg_warn(self->job, "the graph has no edges, so its ranks will say nothing");
    PRG_TRY(prg_graph_inputs_repeat_warnings(&self->graphs, err));
    PRG_TRY(prg_record_warnings(self->writer, &self->job->reporter.warnings, err));
    return prg_writer_commit(self->writer, &self->summary.file_bytes, err);
}

static prg_status build_graphs(conversion *self, prg_error *err)
{
    const prg_file_list *labels = &self->files[PRG_LABEL_FILES];
    while (needs_temporary_graph(self))
        PRG_TRY(build_temporary_graph(self, &labels, err));
    PRG_TRY(prg_graph_inputs_sort(&self->graphs, err));

    prg_build_plan plan = plan_for(self, &self->options);
    plan.graphs = &self->graphs;
    plan.labels = labels;
    plan.removals = self->files[PRG_REMOVAL_FILES].files;
    return build_last_graph(self, &plan, err);
}

static prg_status open_inputs(conversion *self, prg_error *err)
{
    const prg_convert_options *options = &self->options;
    prg_path_list inputs = self->files[PRG_INPUT_FILES].files;
    PRG_TRY(prg_input_open(self->job, &self->reading, inputs.paths, inputs.count, options,
                           &self->input, err));
    if (options->fill_ids && prg_input_get_needs(self->input).by_id)
        return prg_fail(err, PRG_ERR_USAGE, "--fill-ids is for integer ids, and a wiki has titles");

    prg_path_list graphs = prg_input_graph_files(self->input);
    self->graphs = (prg_graph_inputs){.job = self->job, .key = options->key};
    for (size_t g = 0; g < graphs.count; g++) {
        prg_status status = prg_graph_inputs_add_file(&self->graphs, graphs.paths[g], err);
        if (status == PRG_ERR_INPUT && options->labels.count > 0)
            prg_error_append(err, "; to use a field of --labels, add those in a step before");
        PRG_TRY(status);
        if (options->weighted && !self->graphs.graphs[g].info.weighted)
            return prg_fail(
                err, PRG_ERR_INPUT,
                "%s: the weights are missing: this graph has none; leave out --weighted",
                graphs.paths[g]);
    }
    return PRG_OK;
}

static prg_status convert_files(conversion *self, prg_path_list inputs, const char *graph_path,
                                prg_error *err)
{
    if (inputs.count == 0)
        return prg_fail(err, PRG_ERR_USAGE, "no input file was given");
    PRG_TRY(list_files(self, inputs, err));
    uint64_t path_bytes;
    PRG_TRY(prg_charge_paths(self->job, (prg_input_paths){inputs, self->options.node_lists},
                             &path_bytes, err));
    self->path_bytes = path_bytes;
    PRG_TRY(check_paths(self, graph_path, err));
    prg_fingerprint fingerprint = prg_fingerprint_of(self->files, &self->options);
    if (self->options.if_changed)
        PRG_TRY(prg_check_unchanged(self->job, graph_path, fingerprint, &self->summary, err));
    if (self->summary.skipped)
        return PRG_OK;

    PRG_TRY(open_writer(self, graph_path, err));
    PRG_TRY(open_inputs(self, err));
    /* A file that was replaced just before it was opened is not the one in the fingerprint. */
    prg_fingerprint opened = prg_fingerprint_of(self->files, &self->options);
    if (fingerprint.text[0] && strcmp(fingerprint.text, opened.text) == 0)
        PRG_TRY(prg_writer_set_property(self->writer, PRG_FINGERPRINT_KEY, fingerprint.text, err));
    warn_of_small_disk(self, graph_path);
    return build_graphs(self, err);
}

static prg_status convert_feed(conversion *self, prg_supplier supplier, const char *graph_path,
                               prg_error *err)
{
    prg_input_needs needs;
    PRG_TRY(prg_feed_get_needs(&self->options, &needs, err));
    PRG_TRY(list_files(self, (prg_path_list){0}, err));
    PRG_TRY(check_paths(self, graph_path, err));
    PRG_TRY(open_writer(self, graph_path, err));
    prg_build_plan plan = plan_for(self, &self->options);
    plan.supplier = supplier;
    plan.needs = needs;
    plan.labels = &self->files[PRG_LABEL_FILES];
    plan.removals = self->files[PRG_REMOVAL_FILES].files;
    return build_last_graph(self, &plan, err);
}

static prg_status begin(conversion *self, prg_job *job, const prg_convert_options *options,
                        prg_error *err)
{
    *self = (conversion){.job = job};
    job->reporter.warnings.count = 0;
    PRG_TRY(prg_import_options(&self->options, sizeof self->options, options, err));
    return check_options(&self->options, err);
}

static prg_status end(conversion *self, prg_status status, prg_convert_summary *summary)
{
    prg_graph_inputs_close(&self->graphs);
    prg_input_close(self->input);
    prg_writer_discard(self->writer);
    prg_budget_close(&self->reading);
    prg_budget_close(&self->stages);
    for (size_t role = 0; role < PRG_FILE_ROLES; role++)
        prg_file_list_close(&self->files[role]);
    prg_free(self->given_node_lists);
    prg_refund(&self->job->budget, self->path_bytes);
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
    return end(&self, convert_files(&self, (prg_path_list){inputs, input_count}, graph_path, err),
               summary);
}

prg_status prg_convert_feed(prg_job *job, prg_supply_fn *supply, void *user, const char *graph_path,
                            const prg_convert_options *options, prg_convert_summary *summary,
                            prg_error *err)
{
    conversion self;
    PRG_TRY(begin(&self, job, options, err));
    return end(&self, convert_feed(&self, (prg_supplier){supply, user}, graph_path, err), summary);
}
