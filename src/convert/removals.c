#include "convert/removals.h"

#include "base/text.h"
#include "input/input.h"

typedef struct {
    prg_consumer consumer; /* first member, so that a prg_consumer * can be cast to this */
    pthread_mutex_t lock;
    prg_guests *guests;
} removal_reader;

static prg_status mention(prg_guests *guests, prg_labels ends, size_t index, prg_error *err)
{
    char digits[PRG_MAX_DECIMAL_BYTES];
    prg_name name = ends.names
                        ? ends.names[index]
                        : (prg_name){digits, prg_format_decimal(ends.numbers[index], digits)};
    return prg_guests_add(guests, PRG_MENTIONED_GUEST, name, err);
}

static prg_status mention_all(prg_guests *guests, const prg_edge_batch *edges, prg_error *err)
{
    for (size_t end = 0; end < 2 * edges->count; end += edges->symmetric ? 1 : 2) {
        PRG_TRY(mention(guests, edges->ends, end, err));
        PRG_TRY(mention(guests, edges->ends, end ^ 1, err));
    }
    return PRG_OK;
}

static prg_status add_edges(prg_consumer *consumer, unsigned lane, const prg_edge_batch *edges,
                            prg_error *err)
{
    (void)lane;
    removal_reader *self = (removal_reader *)consumer;
    pthread_mutex_lock(&self->lock);
    prg_status status = mention_all(self->guests, edges, err);
    pthread_mutex_unlock(&self->lock);
    return status;
}

/* Only the edges of such a file matter. */

static prg_status ignore_nodes(prg_consumer *consumer, unsigned lane, prg_labels nodes,
                               size_t count, prg_error *err)
{
    (void)consumer, (void)lane, (void)nodes, (void)count, (void)err;
    return PRG_OK;
}

static prg_status ignore_property(prg_consumer *consumer, const char *key, const char *value,
                                  prg_error *err)
{
    (void)consumer, (void)key, (void)value, (void)err;
    return PRG_OK;
}

static void ignore_count(prg_consumer *consumer, const char *key, uint64_t amount)
{
    (void)consumer, (void)key, (void)amount;
}

static prg_status read_edges(prg_input *input, const char *first_path, prg_budget *budget,
                             prg_guests *guests, prg_error *err)
{
    prg_input_needs needs = prg_input_get_needs(input);
    prg_path_list graphs = prg_input_graph_files(input);
    if (needs.by_id || graphs.count > 0)
        return prg_fail(
            err, PRG_ERR_USAGE,
            "%s: --remove takes a list of edges; prgraph-info --edges makes one of a graph",
            graphs.count > 0 ? graphs.paths[0] : first_path);
    PRG_TRY(prg_require_memory(budget, needs.least_bytes, "reading the edges to remove", err));
    removal_reader reader = {{.add_edges = add_edges,
                              .add_nodes = ignore_nodes,
                              .set_property = ignore_property,
                              .add_count = ignore_count},
                             PTHREAD_MUTEX_INITIALIZER,
                             guests};
    return prg_input_read(input, &reader.consumer, err);
}

/* Copies the choice of columns less any third, since an edge is removed whatever it weighs. */
static prg_status choose_ends(const char *columns, prg_budget *budget, char **ends, prg_error *err)
{
    if (!columns)
        return PRG_OK;
    *ends = prg_copy_string(budget, columns, err);
    if (!*ends)
        return PRG_ERR_MEMORY;
    char *comma = strchr(*ends, ',');
    if (comma)
        *strchrnul(comma + 1, ',') = '\0';
    return PRG_OK;
}

prg_status prg_read_removals(prg_path_list files, const prg_convert_options *options,
                             prg_budget *budget, prg_guests *guests, prg_error *err)
{
    char *columns = NULL;
    PRG_TRY(choose_ends(options->columns, budget, &columns, err));
    prg_convert_options reading = {.size = sizeof reading,
                                   .format = options->format,
                                   .columns = columns,
                                   .delimiter = options->delimiter,
                                   .header = options->header};
    prg_input *input;
    prg_status status = prg_input_open_changes(guests->job, budget, files, &reading, &input, err);
    if (status == PRG_OK)
        status = read_edges(input, files.paths[0], budget, guests, err);
    prg_input_close(input);
    prg_free(columns);
    return status;
}

prg_status prg_pass_removals(const prg_guests *guests, const uint32_t *positions,
                             prg_edge_sort *sort, prg_error *err)
{
    PRG_TRY(prg_edge_sort_begin_removals(sort, err));
    prg_guest_cursor cursor = {.guests = guests, .next = guests->node_guests};
    while (cursor.next < guests->count) {
        uint64_t words[2];
        PRG_TRY(prg_guest_read(&cursor, &words[0], err));
        PRG_TRY(prg_guest_read(&cursor, &words[1], err));
        uint32_t source = (uint32_t)words[0];
        uint32_t destination = (uint32_t)words[1];
        if (source == PRG_NO_NODE || destination == PRG_NO_NODE)
            sort->removals_not_found++;
        else if (positions)
            PRG_TRY(prg_edge_sort_remove(sort, positions[source], positions[destination], err));
        else
            PRG_TRY(prg_edge_sort_remove(sort, source, destination, err));
    }
    return PRG_OK;
}
