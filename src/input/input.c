#include "input/input.h"

#include "input/batch.h"
#include "input/bundles.h"
#include "input/footprint.h"
#include "input/format_table.h"
#include "input/guess/columns.h"
#include "input/guess/foreign.h"
#include "input/lists/name_list.h"
#include "job/progress.h"

struct prg_input {
    prg_job *job;
    prg_budget *budget;
    const prg_convert_options *options;
    prg_input_paths paths;
    bool of_changes;            /* opened by prg_input_open_changes */
    bool weighted;              /* the options ask for weights */
    prg_source **sources;       /* one for each path, the lists of nodes included */
    const prg_format **formats; /* one for each file; NULL for an empty one */
    prg_bundles bundles;
    size_t current; /* the bundle to read next */

    prg_footprint footprint;
    uint64_t growth_bytes; /* the largest prg_source_growth_bytes */
    prg_guess_log guesses;
};

static prg_status check_options(prg_input_paths paths, const prg_convert_options *options,
                                bool *weighted, prg_error *err)
{
    if (paths.files.count == 0)
        return prg_fail(err, PRG_ERR_USAGE, "no input is given; name a file, or - for a pipe");
    if (options->delimiter == '"' || prg_is_line_end(options->delimiter) ||
        (options->delimiter & 0x80))
        return prg_fail(err, PRG_ERR_USAGE,
                        "--delimiter must be an ASCII character other than a quote or a line end");
    if ((unsigned)options->header > PRG_HEADER_NO)
        return prg_fail(err, PRG_ERR_USAGE, "--header must be yes or no");

    prg_column_choice choice;
    PRG_TRY(prg_parse_column_choice(options->columns, &choice, err));
    *weighted = options->weighted || choice.count > PRG_WEIGHT_COLUMN;
    return PRG_OK;
}

static prg_status check_graph_file(const prg_source *source, prg_error *err)
{
    const char *compression = prg_source_compression(source);
    if (!compression && !prg_source_is_pipe(source))
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: a graph is read many times, so it must be a plain file; %s it first",
                    prg_source_name(source), compression ? "decompress" : "save");
}

/* Finds a file's format. On entry *format is the user's choice, or NULL. It is set to NULL if the
 * file is empty. */
static prg_status identify(const prg_input *input, prg_source *source, const prg_format **format,
                           prg_error *err)
{
    const prg_format *given = *format;
    prg_head head;
    PRG_TRY(prg_source_peek(source, &head, err));
    if (prg_graph_format.recognises(&head)) {
        *format = &prg_graph_format;
        return check_graph_file(source, err);
    }
    if (!given || !given->binary)
        PRG_TRY(prg_peek_text(source, &head, err));
    if (head.length == 0)
        *format = NULL;
    if (head.length == 0 || given)
        return PRG_OK;

    *format = prg_format_of(&head);
    /* --columns implies an edge list, even if the file was recognised as adjacency lists (the only
     * other format with PRG_TAKES_DELIMITER). */
    if (input->options->columns && ((*format)->takes & PRG_TAKES_DELIMITER))
        *format = &prg_edges_format;
    return *format == &prg_edges_format ? prg_refuse_other_text(&head, err) : PRG_OK;
}

/* Opens an input and looks at its start. `given` is the user's choice of format, or NULL. */
static prg_status open_source(prg_input *input, size_t index, const prg_format *given,
                              prg_error *err)
{
    prg_source *source = input->sources[index];
    prg_status status = prg_source_attach(source, prg_path_at(input->paths, index), err);
    if (status == PRG_OK && index < input->paths.files.count) {
        input->formats[index] = given;
        status = identify(input, source, &input->formats[index], err);
    } else if (status == PRG_OK) {
        status = prg_name_list_check(source, err);
    }
    prg_source_suspend(source);
    prg_footprint_add(&input->footprint, source);
    input->growth_bytes = prg_max(input->growth_bytes, prg_source_growth_bytes(source));
    return status;
}

static prg_status open_sources(prg_input *input, prg_error *err)
{
    const prg_format *given = NULL;
    if (input->options->format)
        PRG_TRY(prg_format_named(input->options->format, &given, err));
    /* A format that no list of edges can have was meant for the other inputs. */
    if (input->of_changes && given && (given == &prg_graph_format || given->origin))
        given = NULL;
    size_t count = prg_path_count(input->paths);
    PRG_TRY(prg_sources_create(input->job, input->budget, count, &input->sources, err));
    PRG_TRY_ALLOC(input->formats, input->budget, count * sizeof(const prg_format *), err);
    for (size_t i = 0; i < input->paths.files.count; i++)
        PRG_TRY(open_source(input, i, given, err));
    return PRG_OK;
}

/* A set of one file. */
static prg_file_set file_at(prg_input *input, size_t index)
{
    return (prg_file_set){.job = input->job,
                          .budget = input->budget,
                          .options = input->options,
                          .format = input->formats[index],
                          .sources = &input->sources[index],
                          .count = 1,
                          .only_input = prg_path_count(input->paths) == 1 && !input->of_changes,
                          .guesses = &input->guesses};
}

/* If any file's format reads its files together, makes one set of all the bundle's files. */
static void group_sources(prg_input *input, prg_bundle *bundle)
{
    for (size_t i = bundle->first; i < bundle->first + bundle->count; i++) {
        const prg_format *format = input->formats[i];
        if (format && format->together && (!bundle->group.format || format->takes_companions)) {
            bundle->group = file_at(input, i);
            bundle->group.sources = input->sources + bundle->first;
            bundle->group.count = bundle->count;
        }
    }
}

/* Gives a notice that empty files were skipped, since cluster jobs often leave some output files
 * empty. Fails if there is no other input, or among wikis, where an empty file is a failed
 * download. */
static prg_status check_empty_files(const prg_input *input, prg_error *err)
{
    const char *name = NULL;
    size_t count = 0;
    bool needs_all = false;
    for (size_t i = 0; i < input->paths.files.count; i++) {
        if (!input->formats[i] && count++ == 0)
            name = prg_source_name(input->sources[i]);
        const prg_format *format = input->formats[i];
        needs_all |=
            format && (format->together || (format == &prg_graph_format && input->options->key));
    }
    if (count == 0)
        return PRG_OK;
    if (needs_all || (count == prg_path_count(input->paths) && !input->of_changes))
        return prg_fail(err, PRG_ERR_INPUT, "%s: the input is empty; check the step that made it",
                        name);
    if (input->of_changes)
        prg_notice(input->job, "%s: it is empty, and so changes nothing", name);
    else if (count == 1)
        prg_warn(input->job, "%s: skipped: it is empty", name);
    else
        prg_warn(input->job, "%s and %zu more: skipped: they are empty", name, count - 1);
    return PRG_OK;
}

static prg_status refuse_inapplicable_options(const prg_file_set *set, prg_error *err)
{
    const prg_convert_options *options = set->options;
    const char *option = NULL;
    if (options->columns && !(set->format->takes & PRG_TAKES_COLUMNS))
        option = "--columns";
    else if ((options->delimiter || options->header) && !(set->format->takes & PRG_TAKES_DELIMITER))
        option = options->delimiter ? "--delimiter" : "--header";
    if (!option)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_USAGE,
                    "%s: %s does not apply to the format %s; leave it out, or say --format edges",
                    prg_source_name(set->sources[0]), option, set->format->name);
}

static prg_status open_set(prg_file_set *set, prg_input_needs *all, prg_error *err)
{
    PRG_TRY(refuse_inapplicable_options(set, err));
    prg_input_needs needs = {.weighted = all->weighted};
    prg_status status = set->format->open(set, &needs, err);
    if (status != PRG_OK && set->count == 1)
        prg_source_check_damage(set->sources[0], err);
    PRG_TRY(status);
    for (size_t i = 0; i < set->count; i++)
        prg_source_suspend(set->sources[i]);

    all->least_bytes = prg_max(all->least_bytes, needs.least_bytes);
    all->wanted_bytes = prg_max(all->wanted_bytes, needs.wanted_bytes);
    all->by_id |= needs.by_id;
    all->drops_self_loops |= needs.drops_self_loops;
    return PRG_OK;
}

static prg_status open_bundle(prg_input *input, prg_bundle *bundle, prg_error *err)
{
    bundle->needs.weighted = input->weighted && bundle->count > 0;
    group_sources(input, bundle);
    if (bundle->group.format)
        return open_set(&bundle->group, &bundle->needs, err);
    for (size_t i = bundle->first; i < bundle->first + bundle->count; i++) {
        prg_file_set file = file_at(input, i);
        if (file.format)
            PRG_TRY(open_set(&file, &bundle->needs, err));
    }
    return PRG_OK;
}

/* The lists of nodes are read with this one. */
static prg_bundle *last_bundle(const prg_input *input)
{
    return &input->bundles.bundles[input->bundles.count - 1];
}

static prg_status open_node_lists(prg_input *input, prg_error *err)
{
    prg_bundle *bundle = last_bundle(input);
    if (bundle->needs.by_id)
        return prg_fail(err, PRG_ERR_USAGE,
                        "--nodes does not apply to the format %s, which gives all of its nodes",
                        bundle->group.format->name);
    bundle->needs.least_bytes =
        prg_max(bundle->needs.least_bytes, prg_batches_memory_bytes(input->job));
    for (size_t i = input->paths.files.count; i < prg_path_count(input->paths); i++)
        PRG_TRY(open_source(input, i, NULL, err));
    return PRG_OK;
}

/* Refuses an option that no file is there for, which would else be ignored. */
static prg_status refuse_idle_options(const prg_input *input, prg_error *err)
{
    const prg_convert_options *options = input->options;
    const prg_bundle *first = input->bundles.bundles;
    if (options->namespaces && !first->needs.by_id)
        return prg_fail(
            err, PRG_ERR_USAGE,
            "--namespaces is for a wiki's SQL or XML dump, and no input is one; leave it out");
    if ((options->columns || options->delimiter || options->header) && first->count == 0 &&
        options->removals.count == 0)
        return prg_fail(
            err, PRG_ERR_USAGE,
            "--columns, --delimiter and --header are for tables of edges, and no input is one; "
            "leave them out");
    return PRG_OK;
}

static prg_status open_all(prg_input *input, prg_error *err)
{
    PRG_TRY(check_options(input->paths, input->options, &input->weighted, err));
    PRG_TRY(open_sources(input, err));
    PRG_TRY(check_empty_files(input, err));
    prg_bundles *bundles = &input->bundles;
    *bundles = (prg_bundles){input->budget, input->sources, input->formats,
                             .file_count = input->paths.files.count};
    PRG_TRY(prg_make_bundles(bundles, input->paths.files.paths, input->options->key != NULL, err));
    for (size_t b = 0; b < bundles->count; b++)
        PRG_TRY(open_bundle(input, &bundles->bundles[b], err));
    if (input->paths.node_lists.count > 0)
        PRG_TRY(open_node_lists(input, err));
    return refuse_idle_options(input, err);
}

static prg_status open_input(prg_input plan, prg_input **out, prg_error *err)
{
    *out = NULL;
    prg_input *input;
    PRG_TRY_ALLOC(input, plan.budget, sizeof *input, err);
    *input = plan;
    prg_status status = open_all(input, err);
    if (status == PRG_OK) {
        *out = input;
        return PRG_OK;
    }
    prg_footprint opened = input->footprint;
    prg_input_close(input);
    return status == PRG_ERR_MEMORY ? prg_refuse_inputs(plan.job, plan.paths, opened, err) : status;
}

prg_status prg_input_open(prg_job *job, prg_budget *budget, const char *const *paths,
                          size_t path_count, const prg_convert_options *options, prg_input **out,
                          prg_error *err)
{
    prg_path_list node_lists = options->node_lists;
    if (node_lists.count == 0 && options->nodes_path)
        node_lists = (prg_path_list){&options->nodes_path, 1};
    return open_input((prg_input){job, budget, options, .paths = {{paths, path_count}, node_lists}},
                      out, err);
}

prg_status prg_input_open_changes(prg_job *job, prg_budget *budget, prg_path_list paths,
                                  const prg_convert_options *options, prg_input **out,
                                  prg_error *err)
{
    return open_input((prg_input){job, budget, options, {.files = paths}, .of_changes = true}, out,
                      err);
}

void prg_input_close(prg_input *input)
{
    if (!input)
        return;
    prg_bundles_close(&input->bundles);
    prg_sources_destroy(input->sources, prg_path_count(input->paths));
    prg_free(input->formats);
    prg_free(input);
}

prg_path_list prg_input_graph_files(const prg_input *input)
{
    return (prg_path_list){input->bundles.graph_paths, input->bundles.graph_count};
}

const char *prg_input_bundle_name(const prg_input *input)
{
    const prg_bundle *bundle = &input->bundles.bundles[input->current];
    return bundle->count > 0 ? prg_source_name(input->sources[bundle->first]) : NULL;
}

bool prg_input_next_bundle(prg_input *input)
{
    return ++input->current < input->bundles.count;
}

prg_input_needs prg_input_get_needs(const prg_input *input)
{
    prg_input_needs needs = input->bundles.bundles[input->current].needs;
    uint64_t source_bytes = input->footprint.reading_bytes;
    needs.wanted_bytes = prg_max(needs.wanted_bytes, needs.least_bytes + input->growth_bytes);
    needs.wanted_bytes += prg_min(source_bytes, UINT64_MAX - needs.wanted_bytes);
    needs.least_bytes += source_bytes;
    return needs;
}

static prg_status add_listed_node(void *batch, const prg_list_entry *entry, prg_error *err)
{
    return prg_batch_add_node(batch, entry->name, err);
}

static prg_status read_node_list(prg_input *input, prg_source *list, prg_consumer *consumer,
                                 prg_error *err)
{
    prg_batch *batch;
    PRG_TRY_ALLOC(batch, input->budget, sizeof *batch, err);
    batch->consumer = consumer;
    prg_list_reader reader = {.take = add_listed_node, .context = batch};

    prg_status status = prg_name_list_read(input->job, list, &reader, err);
    if (status == PRG_OK)
        status = prg_batch_flush(batch, err);
    prg_free(batch);
    prg_source_suspend(list);
    return status;
}

/* Reads a file that was empty at first, so that it is an error if it has been filled since. */
static prg_status read_empty_file(prg_source *source, prg_error *err)
{
    char byte;
    size_t got;
    prg_status status = prg_source_read(source, &byte, sizeof byte, &got, err);
    prg_source_suspend(source);
    return status;
}

static prg_status read_sets(prg_input *input, prg_bundle *bundle, uint64_t memory_bytes,
                            prg_consumer *consumer, prg_error *err)
{
    if (bundle->group.format) {
        bundle->group.memory_bytes = memory_bytes;
        return bundle->group.format->read(&bundle->group, consumer, err);
    }
    for (size_t i = bundle->first; i < bundle->first + bundle->count; i++) {
        prg_file_set file = file_at(input, i);
        file.memory_bytes = memory_bytes;
        PRG_TRY(file.format ? file.format->read(&file, consumer, err)
                            : read_empty_file(input->sources[i], err));
    }
    return PRG_OK;
}

prg_status prg_input_read(prg_input *input, prg_consumer *consumer, prg_error *err)
{
    /* Measure the free memory once, before any file is read: later, the consumer's allocations from
     * the parent budgets could lower it. */
    uint64_t memory_bytes =
        prg_excess(prg_budget_left(input->budget), input->footprint.reading_bytes);
    prg_bundle *bundle = &input->bundles.bundles[input->current];
    size_t lists = bundle == last_bundle(input) ? input->paths.node_lists.count : 0;
    if (bundle->count + lists == 0)
        return PRG_OK;

    /* The lists of nodes follow the last bundle's files. */
    prg_source **sources = input->sources + bundle->first;
    if (!bundle->group.format || lists > 0)
        prg_begin_reading(input->job, sources, bundle->count + lists);
    for (size_t l = 0; l < lists; l++)
        PRG_TRY(read_node_list(input, sources[bundle->count + l], consumer, err));
    PRG_TRY(read_sets(input, bundle, memory_bytes, consumer, err));
    prg_phase_end(input->job);
    return PRG_OK;
}
