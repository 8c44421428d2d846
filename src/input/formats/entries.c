#include "input/formats/entries.h"

#include "input/batch.h"
#include "input/text/digits.h"
#include "input/text/number.h"
#include "input/text/words.h"

typedef struct {
    prg_entries layout;
    prg_batches batches;
} entry_reader;

static prg_status take_node(const prg_entries *layout, const char **at, const char *end,
                            uint64_t *node, prg_error *err)
{
    const char *after = prg_take_integer(*at + (**at == ' '), node);
    if (after && (*after == ' ' || *after == '\n') && *node - 1 < layout->nodes) {
        *at = after;
        return PRG_OK;
    }
    uint64_t first = layout->nodes != PRG_UNDECLARED;
    return prg_parse_node(prg_take_word(at, end), first, layout->nodes, node, err);
}

static prg_status take_values(const prg_entries *layout, const char **at, const char *end,
                              double *weight, prg_error *err)
{
    size_t values = 0;
    if (weight) {
        PRG_TRY(prg_parse_weight(prg_take_word(at, end), PRG_MARK_POINT, weight, err));
        values++;
    }
    while (**at != '\n' && prg_take_word(at, end).length > 0)
        values++;
    if (values >= layout->least_values && values <= layout->most_values)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%zu values follow the two nodes, where the header calls for %zu; correct the "
                    "line or the header",
                    values,
                    values < layout->least_values ? layout->least_values : layout->most_values);
}

/* Parses the line at *at, and adds its edge, if it has one, to the batch. *at does not move past
 * the line end. */
static prg_status take_line(const prg_entries *layout, prg_batch *batch, const char **at,
                            const char *end, prg_error *err)
{
    const char *first = *at = prg_skip_blanks(*at, end);
    if (first == end || prg_is_line_end(*first) ||
        (!prg_is_digit(*first) && *first && strchr(layout->comments, *first)))
        return PRG_OK;
    if (layout->tag && (*first != layout->tag || !prg_is_blank(first[1])))
        return prg_fail(err, PRG_ERR_INPUT,
                        "expected a line that begins with \"%c\", but found %s; correct it",
                        layout->tag, prg_quote_line(first, end).text);
    *at += layout->tag != 0;

    uint64_t source;
    uint64_t target;
    double weight = 1;
    PRG_TRY(take_node(layout, at, end, &source, err));
    PRG_TRY(take_node(layout, at, end, &target, err));
    PRG_TRY(take_values(layout, at, end, batch->weighted ? &weight : NULL, err));
    return prg_batch_add_numbers(batch, source, target, weight, err);
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    entry_reader *reader = context;
    const char *end = chunk->bytes + chunk->length;
    for (const char *at = chunk->bytes; at < end; at = prg_next_line(at, end)) {
        const char *line = at;
        if (take_line(&reader->layout, &reader->batches.lanes[worker], &at, end, err) != PRG_OK)
            return prg_chunk_locate(chunk, line, err);
    }
    return PRG_OK;
}

static prg_status plan_entries(const prg_file_set *file, prg_entries *layout, prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_source_peek(file->sources[0], &head, err));
    PRG_TRY(file->format->read_header(&head, layout, err));
    return layout->nodes == PRG_UNDECLARED ? PRG_OK
                                           : prg_check_node_count(&head, layout->nodes, err);
}

prg_status prg_entries_open(prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    prg_entries layout = {0};
    PRG_TRY(plan_entries(file, &layout, err));
    if (needs->weighted && !layout.has_weights)
        return prg_fail_unweighted(file, err);
    prg_tell_guess(file, "%s%s%s", layout.kind,
                   layout.symmetric ? ", symmetric, so each edge goes both ways" : "",
                   layout.has_weights && !needs->weighted ? PRG_WEIGHTS_IGNORED : "");
    needs->least_bytes = prg_batches_memory_bytes(file->job);
    return PRG_OK;
}

prg_status prg_entries_read(prg_file_set *file, prg_consumer *consumer, prg_error *err)
{
    entry_reader reader = {.batches = {consumer, .weighted = file->options->weighted}};
    const prg_entries *layout = &reader.layout;
    prg_batches *batches = &reader.batches;
    PRG_TRY(plan_entries(file, &reader.layout, err));
    batches->symmetric = layout->symmetric;
    prg_chunk_plan plan = {
        .parse = parse_chunk, .context = &reader, .skip_bytes = layout->data_offset};
    PRG_TRY(prg_batches_read(file, batches, &plan, err));

    bool doubled = layout->may_be_double && batches->edges == 2 * layout->edges;
    if (layout->edges != PRG_UNDECLARED && batches->edges != layout->edges && !doubled)
        return prg_fail_count(prg_source_name(file->sources[0]), "entries", layout->edges,
                              batches->edges, err);
    return prg_batches_finish(file, batches, 1, layout->nodes == PRG_UNDECLARED ? 0 : layout->nodes,
                              err);
}
