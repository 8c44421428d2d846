#include "input/formats/numbered_lists.h"

#include "input/formats/long_rows.h"
#include "input/text/digits.h"
#include "input/text/number.h"
#include "input/text/words.h"

#include <inttypes.h>

typedef struct {
    prg_row_cutter cutter; /* first member, so that a prg_row_cutter * can be cast to this */
    const prg_numbered_lists *layout;
} list_reader;

/* The state of parsing one chunk. */
typedef struct {
    const prg_numbered_lists *layout;
    prg_batch *batch;
    const char *at;
    const char *end;
} list_parser;

static bool at_line_end(list_parser *p)
{
    p->at = prg_skip_blanks(p->at, p->end);
    return p->at == p->end || prg_is_line_end(*p->at);
}

static prg_status skip_number(list_parser *p, const char *what, prg_error *err)
{
    prg_field word = prg_take_word(&p->at, p->end);
    if (prg_is_number(word))
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "expected the %s that the header announces, but found %s; correct the line or "
                    "the header",
                    what, word.length ? prg_quote(word.bytes, word.length).text : "nothing");
}

static prg_status take_successor(list_parser *p, uint64_t source, prg_error *err)
{
    const prg_numbered_lists *layout = p->layout;
    uint64_t target;
    const char *after = prg_take_integer(p->at, &target);
    if (after && (*after == ' ' || *after == '\n') && target - layout->first_node < layout->nodes)
        p->at = after;
    else
        PRG_TRY(prg_parse_node(prg_take_word(&p->at, p->end), layout->first_node, layout->nodes,
                               &target, err));
    double weight = 1;
    if (p->batch->weighted)
        PRG_TRY(prg_parse_weight(prg_take_word(&p->at, p->end), PRG_MARK_POINT, &weight, err));
    else if (layout->edge_weights)
        PRG_TRY(skip_number(p, "edge weight", err));
    return prg_batch_add_numbers(p->batch, source, target, weight, err);
}

static prg_status take_row(list_parser *p, uint64_t row, bool continued, prg_error *err)
{
    const prg_numbered_lists *layout = p->layout;
    if (row >= layout->nodes)
        return at_line_end(p) ? PRG_OK
                              : prg_fail(err, PRG_ERR_INPUT,
                                         "there are more lines than the %" PRIu64
                                         " nodes that the header declares; correct the header, or "
                                         "name another --format",
                                         layout->nodes);
    for (size_t i = 0; !continued && i < layout->node_values; i++)
        PRG_TRY(skip_number(p, "node weight", err));
    while (!at_line_end(p))
        PRG_TRY(take_successor(p, layout->first_node + row, err));
    return PRG_OK;
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    list_reader *reader = context;
    const prg_row_note *note = &reader->cutter.notes[worker];
    list_parser p = {reader->layout, &reader->cutter.batches.lanes[worker], chunk->bytes,
                     chunk->bytes + chunk->length};
    uint64_t row = note->row;
    for (bool continued = note->continued; p.at < p.end; continued = false) {
        const char *line = p.at;
        if ((continued || *line != '%') && take_row(&p, row++, continued, err) != PRG_OK)
            return prg_chunk_locate(chunk, line, err);
        p.at = prg_next_line(p.at, p.end);
    }
    return PRG_OK;
}

static prg_status plan_lists(const prg_file_set *file, prg_numbered_lists *layout, prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_source_peek(file->sources[0], &head, err));
    PRG_TRY(file->format->read_header(&head, layout, err));
    return prg_check_node_count(&head, layout->nodes, err);
}

prg_status prg_numbered_lists_open(prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    prg_numbered_lists layout = {0};
    PRG_TRY(plan_lists(file, &layout, err));
    if (needs->weighted && !layout.edge_weights)
        return prg_fail_unweighted(file, err);
    prg_tell_guess(file, "%s%s", layout.description.message,
                   layout.edge_weights && !needs->weighted ? PRG_WEIGHTS_IGNORED : "");
    needs->least_bytes = prg_long_rows_memory_bytes(file->job);
    return PRG_OK;
}

static prg_status check_counts(const list_reader *reader, const char *name, prg_error *err)
{
    const prg_numbered_lists *layout = reader->layout;
    uint64_t rows = reader->cutter.rows;
    uint64_t entries = reader->cutter.batches.edges;
    bool both_ways = entries % 2 == 0 && entries / 2 == layout->edges;
    /* Editors drop empty lines at the end, so missing lines are accepted if the file lists twice
     * the declared number of edges, as when each is listed both ways. If it lists just the declared
     * number, it could be the first half of such a file. */
    if (rows < layout->nodes && !(layout->counts_edges && both_ways))
        return prg_fail_count(name, "nodes, a line each", layout->nodes, rows, err);
    if (layout->counts_edges && !both_ways && entries != layout->edges)
        return prg_fail_count(name, "edges, each listed once or twice", layout->edges, entries,
                              err);
    return PRG_OK;
}

prg_status prg_numbered_lists_read(prg_file_set *file, prg_consumer *consumer, prg_error *err)
{
    prg_numbered_lists layout = {0};
    PRG_TRY(plan_lists(file, &layout, err));
    list_reader reader = {.cutter = {.dialect = {.delimiter = PRG_BLANKS},
                                     .leading_fields = layout.node_values,
                                     .group_fields = layout.edge_weights ? 2 : 1,
                                     .counts_rows = true,
                                     .batches = {consumer, .weighted = file->options->weighted}},
                          .layout = &layout};
    PRG_TRY(prg_read_long_rows(file, &reader.cutter, parse_chunk, layout.data_offset, err));
    PRG_TRY(check_counts(&reader, prg_source_name(file->sources[0]), err));
    return prg_batches_finish(file, &reader.cutter.batches, layout.first_node, layout.nodes, err);
}
