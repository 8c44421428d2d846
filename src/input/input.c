#include "input/input.h"

#include "input/batch.h"
#include "input/format_table.h"
#include "input/guess/columns.h"
#include "input/guess/foreign.h"
#include "input/lists/name_list.h"
#include "job/progress.h"

struct prg_input {
    prg_job *job;
    prg_budget *budget;
    const prg_convert_options *options;
    prg_source **sources; /* the input files; sources[source_count] is node_list, or NULL */
    size_t source_count;
    prg_file_set *sets; /* one for each source, or a single set of all the sources */
    size_t set_count;
    prg_source *node_list;
    prg_source *first_empty; /* the first empty file; empty files are left out of `sources` */
    size_t empty_count;

    prg_input_needs needs;
    uint64_t source_bytes; /* the largest prg_source_memory_bytes */
    uint64_t growth_bytes; /* the largest prg_source_growth_bytes */
    prg_error last_guess;
};

static prg_status check_options(const char *const *paths, size_t path_count,
                                const prg_convert_options *options, bool *weighted, prg_error *err)
{
    if (path_count == 0)
        return prg_fail(err, PRG_ERR_USAGE, "no input is given; name a file, or - for a pipe");
    size_t dashes = options->nodes_path && strcmp(options->nodes_path, "-") == 0;
    for (size_t i = 0; i < path_count; i++)
        dashes += strcmp(paths[i], "-") == 0;
    if (dashes > 1)
        return prg_fail(err, PRG_ERR_USAGE, "standard input can be read only once; give - once");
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

/* Finds a file's format. On entry *format is the user's choice, or NULL. It is set to NULL if the
 * file is empty. */
static prg_status identify(const prg_input *input, prg_source *source, const prg_format **format,
                           prg_error *err)
{
    const prg_format *given = *format;
    prg_head head;
    PRG_TRY((given && given->binary ? prg_source_peek : prg_peek_text)(source, &head, err));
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

static void leave_out_last_source(prg_input *input)
{
    prg_source **last = &input->sources[--input->source_count];
    if (input->empty_count++ == 0)
        input->first_empty = *last;
    else
        prg_source_close(*last);
    *last = NULL;
}

static prg_status open_sources(prg_input *input, const char *const *paths, size_t path_count,
                               prg_error *err)
{
    const prg_format *given = NULL;
    if (input->options->format)
        PRG_TRY(prg_format_named(input->options->format, &given, err));
    PRG_TRY_ALLOC(input->sources, input->budget, (path_count + 1) * sizeof(prg_source *), err);
    PRG_TRY_ALLOC(input->sets, input->budget, path_count * sizeof *input->sets, err);

    for (size_t i = 0; i < path_count; i++) {
        prg_source **source = &input->sources[input->source_count];
        PRG_TRY(prg_source_open(input->job, input->budget, paths[i], source, err));
        input->source_count++;
        const prg_format *format = given;
        PRG_TRY(identify(input, *source, &format, err));
        prg_source_suspend(*source);
        if (!format) {
            leave_out_last_source(input);
            continue;
        }
        input->sets[input->set_count++] =
            (prg_file_set){.job = input->job,
                           .budget = input->budget,
                           .options = input->options,
                           .format = format,
                           .sources = source,
                           .count = 1,
                           .only_input = path_count == 1 && !input->options->nodes_path,
                           .last_guess = &input->last_guess};
        input->source_bytes = prg_max(input->source_bytes, prg_source_memory_bytes(*source));
        input->growth_bytes = prg_max(input->growth_bytes, prg_source_growth_bytes(*source));
    }
    return PRG_OK;
}

/* If any file's format reads its files together, makes one set of all the files. */
static void group_sources(prg_input *input)
{
    for (size_t i = 0; i < input->set_count; i++) {
        if (input->sets[i].format->together) {
            input->sets[0].format = input->sets[i].format;
            input->sets[0].count = input->source_count;
            input->set_count = 1;
        }
    }
}

static bool reads_together(const prg_input *input)
{
    return input->set_count > 0 && input->sets[0].format->together;
}

/* Gives a notice that empty files were skipped, since cluster jobs often leave some output files
 * empty. Fails if there is no other input, or in a wiki dump, where an empty file is a failed
 * download. */
static prg_status check_empty_files(const prg_input *input, prg_error *err)
{
    if (input->empty_count == 0)
        return PRG_OK;
    const char *name = prg_source_name(input->first_empty);
    if (reads_together(input) || (input->set_count == 0 && !input->options->nodes_path))
        return prg_fail(err, PRG_ERR_INPUT, "%s: the input is empty; check the step that made it",
                        name);
    if (input->empty_count == 1)
        prg_warn(input->job, "%s: skipped: it is empty", name);
    else
        prg_warn(input->job, "%s and %zu more: skipped: they are empty", name,
                 input->empty_count - 1);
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

static prg_status open_set(prg_input *input, prg_file_set *set, prg_error *err)
{
    PRG_TRY(refuse_inapplicable_options(set, err));
    prg_input_needs needs = {.weighted = input->needs.weighted};
    prg_status status = set->format->open(set, &needs, err);
    if (status != PRG_OK && set->count == 1)
        prg_source_check_damage(set->sources[0], err);
    PRG_TRY(status);
    for (size_t i = 0; i < set->count; i++)
        prg_source_suspend(set->sources[i]);

    prg_input_needs *all = &input->needs;
    all->least_bytes = prg_max(all->least_bytes, needs.least_bytes);
    all->wanted_bytes = prg_max(all->wanted_bytes, needs.wanted_bytes);
    all->by_id |= needs.by_id;
    all->drops_self_loops |= needs.drops_self_loops;
    return PRG_OK;
}

static prg_status open_node_list(prg_input *input, prg_error *err)
{
    if (input->needs.by_id)
        return prg_fail(err, PRG_ERR_USAGE,
                        "--nodes does not apply to the format %s, which gives all of its nodes",
                        input->sets[0].format->name);
    PRG_TRY(prg_name_list_open(input->job, input->budget, input->options->nodes_path,
                               &input->node_list, err));
    input->sources[input->source_count] = input->node_list;
    input->source_bytes = prg_max(input->source_bytes, prg_source_memory_bytes(input->node_list));
    input->needs.least_bytes =
        prg_max(input->needs.least_bytes, prg_batches_memory_bytes(input->job));
    return PRG_OK;
}

static prg_status open_all(prg_input *input, const char *const *paths, size_t path_count,
                           prg_error *err)
{
    prg_input_needs *needs = &input->needs;
    PRG_TRY(check_options(paths, path_count, input->options, &needs->weighted, err));
    PRG_TRY(open_sources(input, paths, path_count, err));
    group_sources(input);
    PRG_TRY(check_empty_files(input, err));
    for (size_t i = 0; i < input->set_count; i++)
        PRG_TRY(open_set(input, &input->sets[i], err));
    if (input->options->nodes_path)
        PRG_TRY(open_node_list(input, err));

    needs->wanted_bytes = prg_max(needs->wanted_bytes, needs->least_bytes + input->growth_bytes);
    needs->wanted_bytes += prg_min(input->source_bytes, UINT64_MAX - needs->wanted_bytes);
    needs->least_bytes += input->source_bytes;
    return PRG_OK;
}

prg_status prg_input_open(prg_job *job, prg_budget *budget, const char *const *paths,
                          size_t path_count, const prg_convert_options *options, prg_input **out,
                          prg_error *err)
{
    *out = NULL;
    prg_input *input;
    PRG_TRY_ALLOC(input, budget, sizeof *input, err);
    input->job = job;
    input->budget = budget;
    input->options = options;
    prg_status status = open_all(input, paths, path_count, err);
    if (status == PRG_OK)
        *out = input;
    else
        prg_input_close(input);
    return status;
}

void prg_input_close(prg_input *input)
{
    if (!input)
        return;
    for (size_t i = 0; i < input->set_count; i++)
        prg_free(input->sets[i].state);
    for (size_t i = 0; i < input->source_count; i++)
        prg_source_close(input->sources[i]);
    prg_source_close(input->node_list);
    prg_source_close(input->first_empty);
    prg_free(input->sources);
    prg_free(input->sets);
    prg_free(input);
}

prg_input_needs prg_input_get_needs(const prg_input *input)
{
    return input->needs;
}

static prg_status add_listed_node(void *batch, const prg_list_entry *entry, prg_error *err)
{
    return prg_batch_add_node(batch, entry->name, err);
}

static prg_status read_node_list(prg_input *input, prg_consumer *consumer, prg_error *err)
{
    prg_batch *batch;
    PRG_TRY_ALLOC(batch, input->budget, sizeof *batch, err);
    batch->consumer = consumer;
    prg_list_reader reader = {.take = add_listed_node, .context = batch};
    prg_status status = prg_name_list_read(input->job, input->node_list, &reader, err);
    if (status == PRG_OK)
        status = prg_batch_flush(batch, err);
    prg_free(batch);
    return status;
}

prg_status prg_input_read(prg_input *input, prg_consumer *consumer, prg_error *err)
{
    /* Measure the free memory once, before any file is read: later, the consumer's allocations from
     * the parent budgets could lower it. */
    uint64_t memory_bytes = prg_excess(prg_budget_left(input->budget), input->source_bytes);
    if (!reads_together(input) || input->node_list)
        prg_begin_reading(input->job, input->sources, input->source_count + 1);
    if (input->node_list)
        PRG_TRY(read_node_list(input, consumer, err));
    for (size_t i = 0; i < input->set_count; i++) {
        prg_file_set *set = &input->sets[i];
        set->memory_bytes = memory_bytes;
        PRG_TRY(set->format->read(set, consumer, err));
    }
    prg_phase_end(input->job);
    return PRG_OK;
}
