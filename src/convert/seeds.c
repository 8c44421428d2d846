/* Seeds are sorted as the graph's names are. One walk through both then finds every node, and the
 * weights come out in the order of the nodes, with repeats side by side. */
#include "store/node_weights.h"

#include "base/job.h"
#include "base/sum.h"
#include "input/text/name_list.h"
#include "sort/merge.h"
#include "store/graph.h"
#include "store/name_order.h"
#include "store/near_names.h"

#include <inttypes.h>
#include <math.h>

#define NO_LINE UINT64_MAX
#define NOT_FROM_FILE 0
#define AMPLE_SORT_BYTES (256 * PRG_MIB)

/* Follows the name's key in a sort record. */
typedef struct {
    uint64_t line;
    double weight;
} seed_tail;

typedef struct {
    prg_graph *graph;
    prg_source *source;
    prg_name_reader *names;
    prg_sorter *sorter;
    prg_merge *merge;
    prg_node_weights *seeds;

    /* Of the names that the graph lacks, the one that was given first. */
    uint64_t unknown_line;
    size_t unknown_length;
    char unknown[PRG_MAX_NAME_BYTES];

    uint8_t record[PRG_MAX_NAME_KEY_BYTES + sizeof(seed_tail)];
} seed_loader;

static void note_unknown(seed_loader *loader, prg_name name, uint64_t line)
{
    if (line >= loader->unknown_line)
        return;
    loader->unknown_line = line;
    loader->unknown_length = name.length;
    memcpy(loader->unknown, name.bytes, name.length);
}

static prg_status name_exists(void *context, prg_name name, bool *exists, prg_error *err)
{
    uint32_t node;
    PRG_TRY(prg_node_named(((seed_loader *)context)->names, name, &node, err));
    *exists = node != PRG_NO_NODE;
    return PRG_OK;
}

static prg_status add_seed(void *context, const prg_list_entry *entry, prg_error *err)
{
    seed_loader *loader = context;
    bool by_value = loader->graph->info.integer_names;
    if (by_value && !prg_name_is_integer(entry->name)) {
        note_unknown(loader, entry->name, entry->line);
        return PRG_OK;
    }
    seed_tail tail = {entry->line, entry->number};
    size_t key_bytes = prg_name_to_key(entry->name, by_value, loader->record);
    memcpy(loader->record + key_bytes, &tail, sizeof tail);
    return prg_sorter_add_record(loader->sorter, 0, loader->record, key_bytes + sizeof tail, err);
}

static prg_status add_named_seed(seed_loader *loader, const char *text, prg_error *err)
{
    prg_list_entry entry = {{text, strlen(text)}, 1, NOT_FROM_FILE};
    bool exists = false;
    if (entry.name.length <= PRG_MAX_NAME_BYTES)
        PRG_TRY(name_exists(loader, entry.name, &exists, err));
    if (exists)
        return add_seed(loader, &entry, err);
    prg_status status =
        prg_fail_unknown_name(loader->graph, loader->names, entry.name, PRG_ERR_INPUT, err);
    if (status == PRG_ERR_INPUT)
        prg_error_prepend(err, "--seed: ");
    return status;
}

static prg_status sort_seeds(seed_loader *loader, const char *const *names, size_t name_count,
                             prg_error *err)
{
    prg_job *job = loader->graph->job;
    uint64_t reading_bytes =
        loader->source ? prg_name_list_memory_bytes() + prg_source_memory_bytes(loader->source) : 0;
    uint64_t least_bytes = reading_bytes + PRG_SORTER_LANE_BYTES + PRG_MERGE_LEAST_BYTES;
    PRG_TRY(prg_require_memory(job, least_bytes, "reading the seeds", err));
    prg_sort_plan plan = {.kind = PRG_SORT_RECORDS,
                          .lanes = 1,
                          .memory_bytes = prg_clamp((prg_memory_free(job) - reading_bytes) / 2,
                                                    PRG_SORTER_LANE_BYTES, AMPLE_SORT_BYTES)};
    PRG_TRY(prg_sorter_create(job, &plan, &loader->sorter, err));

    for (size_t i = 0; i < name_count; i++)
        PRG_TRY(add_named_seed(loader, names[i], err));
    if (loader->source) {
        prg_list_reader reader = {
            .wants_numbers = true, .exists = name_exists, .take = add_seed, .context = loader};
        prg_phase_begin(job, "reading seeds", PRG_UNIT_BYTES,
                        prg_source_stored_bytes(loader->source));
        PRG_TRY(prg_name_list_read(job, loader->source, &reader, err));
    }
    return prg_sorter_finish(loader->sorter, err);
}

static prg_status write_weight(seed_loader *loader, uint32_t node, prg_sum weight, prg_sum *total,
                               prg_error *err)
{
    if (node == PRG_NO_NODE)
        return PRG_OK;
    prg_node_weight entry = {node, prg_sum_total(weight)};
    prg_sum_add(total, entry.weight);
    return prg_tape_write(loader->seeds->entries, &entry, sizeof entry, err);
}

static prg_status find_nodes(seed_loader *loader, prg_error *err)
{
    prg_job *job = loader->graph->job;
    PRG_TRY(prg_merge_open(loader->sorter, prg_memory_free(job), &loader->merge, err));
    PRG_TRY(prg_merge_seek(loader->merge, 0, err));
    uint32_t current = PRG_NO_NODE;
    prg_sum weight = {0};
    prg_sum total = {0};
    for (;;) {
        const uint8_t *record;
        size_t bytes;
        PRG_TRY(prg_check_cancelled(job, err));
        PRG_TRY(prg_merge_read_record(loader->merge, &record, &bytes, err));
        if (!record)
            break;
        seed_tail tail;
        memcpy(&tail, record + bytes - sizeof tail, sizeof tail);
        prg_name name =
            prg_name_in_key(record, bytes - sizeof tail, loader->graph->info.integer_names);
        uint32_t node;
        PRG_TRY(prg_node_named(loader->names, name, &node, err));
        if (node == PRG_NO_NODE)
            note_unknown(loader, name, tail.line);
        if (node != current) {
            PRG_TRY(write_weight(loader, current, weight, &total, err));
            current = node;
            weight = (prg_sum){0};
        }
        prg_sum_add(&weight, tail.weight);
    }
    PRG_TRY(write_weight(loader, current, weight, &total, err));
    loader->seeds->total = prg_sum_total(total);
    prg_merge_close(loader->merge);
    loader->merge = NULL;
    return PRG_OK;
}

/* Seeds that were given by name exist and weigh 1, so whatever is wrong is in the file. */
static prg_status check_file(const seed_loader *loader, prg_error *err)
{
    const char *file_name = prg_source_name(loader->source);
    if (loader->unknown_line != NO_LINE) {
        prg_name name = {loader->unknown, loader->unknown_length};
        prg_status status =
            prg_fail_unknown_name(loader->graph, loader->names, name, PRG_ERR_INPUT, err);
        if (status == PRG_ERR_INPUT)
            prg_error_prepend(err, "%s: line %" PRIu64 ": ", file_name, loader->unknown_line);
        return status;
    }
    if (loader->seeds->total == 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the weights are all zero; give at least one seed a weight above 0",
                        file_name);
    if (!isfinite(loader->seeds->total))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the sum of the weights is out of range; scale them down", file_name);
    return PRG_OK;
}

static prg_status load(seed_loader *loader, const char *const *names, size_t name_count,
                       const char *path, prg_error *err)
{
    prg_job *job = loader->graph->job;
    if (path)
        PRG_TRY(prg_name_list_open(job, path, &loader->source, err));
    if (!(loader->seeds = prg_alloc(job, sizeof *loader->seeds, err)))
        return PRG_ERR_MEMORY;
    loader->seeds->graph = loader->graph;
    PRG_TRY(prg_tape_create(job, &loader->seeds->entries, err));
    PRG_TRY(prg_name_reader_open(loader->graph, &loader->names, err));

    PRG_TRY(sort_seeds(loader, names, name_count, err));
    PRG_TRY(find_nodes(loader, err));
    prg_phase_end(job);
    return path ? check_file(loader, err) : PRG_OK;
}

prg_status prg_seeds_load(prg_graph *graph, const char *const *names, size_t name_count,
                          const char *path, prg_node_weights **seeds, prg_error *err)
{
    *seeds = NULL;
    if (name_count == 0 && !path)
        return prg_fail(err, PRG_ERR_USAGE, "no seed is given; name a node, or a file of them");
    seed_loader *loader = prg_alloc(graph->job, sizeof *loader, err);
    if (!loader)
        return PRG_ERR_MEMORY;
    loader->graph = graph;
    loader->unknown_line = NO_LINE;

    /* A few seeds need no temporary file, and many must leave the memory to the solver. */
    prg_spill_allow(graph->job, prg_min(prg_memory_free(graph->job) / 16, 16 * PRG_MIB));
    prg_status status = load(loader, names, name_count, path, err);
    prg_merge_close(loader->merge);
    prg_sorter_destroy(loader->sorter);
    prg_name_reader_close(loader->names);
    prg_source_close(loader->source);
    if (status == PRG_OK)
        *seeds = loader->seeds;
    else
        prg_node_weights_free(loader->seeds);
    prg_free(loader);
    prg_spill_allow(graph->job, 0);
    return status;
}

void prg_node_weights_free(prg_node_weights *weights)
{
    if (!weights)
        return;
    prg_tape_destroy(weights->entries);
    prg_free(weights);
}
