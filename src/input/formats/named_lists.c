#include "input/formats/named_lists.h"

#include "base/text.h"
#include "input/formats/long_rows.h"
#include "input/text/digits.h"
#include "input/text/number.h"

typedef struct {
    prg_row_cutter cutter; /* first member, so that a prg_row_cutter * can be cast to this */
    const prg_named_lists *layout;
} list_reader;

/* The state of parsing one chunk. */
typedef struct {
    const prg_named_lists *layout;
    prg_batch *batch;
    prg_scanner scanner;
    const char *place; /* the start of the field scanned last, for an error's line number */
    prg_name source;
    size_t values_left;
} list_parser;

static prg_field trimmed(const char *at, const char *end)
{
    at = prg_skip_blanks(at, end);
    while (end > at && prg_is_blank(end[-1]))
        end--;
    return (prg_field){at, (size_t)(end - at), PRG_UNQUOTED};
}

/* Sets p->source to the name in the row's first field. *rest is set to what follows the name's
 * terminator in that field, which may be nothing. */
static prg_status take_source(list_parser *p, prg_field first, prg_field *rest, prg_error *err)
{
    const prg_named_lists *layout = p->layout;
    const char *end = first.bytes + first.length;
    size_t label_bytes = strlen(layout->label);
    if (first.length < label_bytes || memcmp(first.bytes, layout->label, label_bytes) != 0)
        return prg_fail(err, PRG_ERR_INPUT, "expected %s, but found %s; correct the line",
                        layout->label, prg_quote(first.bytes, first.length).text);
    const char *name = first.bytes + label_bytes;
    const char *mark = layout->name_terminator
                           ? memrchr(name, layout->name_terminator, (size_t)(end - name))
                           : NULL;
    *rest = trimmed(mark ? mark + 1 : end, end);
    if (mark || label_bytes > 0)
        first = trimmed(name, mark ? mark : end);
    return prg_field_name(&layout->dialect, first, &p->batch->name_buffers[0], &p->source, err);
}

static prg_status take_successor(list_parser *p, prg_field field, prg_error *err)
{
    if (field.length == 0) /* spreadsheets pad short rows with empty fields */
        return PRG_OK;
    if (p->values_left > 0) {
        p->values_left--;
        return prg_is_number(field)
                   ? PRG_OK
                   : prg_fail(err, PRG_ERR_INPUT,
                              "the start value %s is not a number; correct the line",
                              prg_quote(field.bytes, field.length).text);
    }
    prg_name target;
    PRG_TRY(prg_field_name(&p->layout->dialect, field, &p->batch->name_buffers[1], &target, err));
    return prg_batch_add_edge(p->batch, p->source, target, 1, err);
}

/* The fast path: adds an edge for each integer successor, for as long as the integer is followed by
 * the delimiter and another digit. */
static prg_status take_integer_successors(list_parser *p, uint64_t source, prg_error *err)
{
    char gap = p->layout->dialect.delimiter;
    for (;;) {
        uint64_t target;
        const char *at = prg_take_integer(p->scanner.at, &target);
        if (!at || *at != gap || !prg_is_digit(at[1]))
            return PRG_OK;
        PRG_TRY(prg_batch_add_numbers(p->batch, source, target, 1, err));
        p->scanner.at = at + 1;
    }
}

static prg_status scan_field(list_parser *p, prg_field *field, prg_error *err)
{
    p->place = p->scanner.at;
    prg_scan scan = prg_scan_field(&p->scanner, field);
    return scan == PRG_SCAN_OK ? PRG_OK : prg_fail_scan(scan, err);
}

static prg_status take_successors(list_parser *p, prg_error *err)
{
    uint64_t source;
    bool numbered = prg_parse_decimal(p->source.bytes, p->source.length, &source);
    while (!p->scanner.row_ended) {
        if (numbered && p->values_left == 0)
            PRG_TRY(take_integer_successors(p, source, err));
        prg_field field;
        PRG_TRY(scan_field(p, &field, err));
        PRG_TRY(take_successor(p, field, err));
    }
    if (p->values_left > 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "the name must be followed by %zu start values; correct the line",
                        p->layout->start_values);
    return PRG_OK;
}

static prg_status take_row(list_parser *p, prg_error *err)
{
    if (prg_at_comment(&p->scanner)) {
        prg_skip_comment(&p->scanner, &p->batch->name_buffers[0].spelling);
        return PRG_OK;
    }
    prg_field first;
    PRG_TRY(scan_field(p, &first, err));
    for (prg_field next = first; first.length == 0 && next.length == 0;) {
        if (p->scanner.row_ended)
            return PRG_OK;
        PRG_TRY(scan_field(p, &next, err));
    }
    prg_field rest;
    PRG_TRY(take_source(p, first, &rest, err));
    PRG_TRY(prg_batch_add_node(p->batch, p->source, err));
    p->values_left = p->layout->start_values;
    PRG_TRY(take_successor(p, rest, err));
    return take_successors(p, err);
}

static prg_status continue_row(list_parser *p, const prg_row_note *note, prg_error *err)
{
    prg_field rest;
    prg_spelling before = p->batch->name_buffers[0].spelling;
    PRG_TRY(take_source(p, note->first, &rest, err));
    /* Undo the name's effect on the statistics: the chunk in which its row began counted it. */
    p->batch->name_buffers[0].spelling = before;
    return take_successors(p, err);
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    list_reader *reader = context;
    const prg_row_note *note = &reader->cutter.notes[worker];
    list_parser p = {
        .layout = reader->layout,
        .batch = &reader->cutter.batches.lanes[worker],
        .place = chunk->bytes,
        .scanner = {&reader->layout->dialect, chunk->bytes, chunk->bytes + chunk->length, false}};
    if (note->continued && continue_row(&p, note, err) != PRG_OK)
        return prg_chunk_locate(chunk, p.place, err);
    while (p.scanner.at < p.scanner.end)
        if (take_row(&p, err) != PRG_OK)
            return prg_chunk_locate(chunk, p.place, err);
    return PRG_OK;
}

prg_status prg_named_lists_open(const prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    needs->least_bytes = prg_long_rows_memory_bytes(file->job);
    return needs->weighted ? prg_fail_unweighted(file, err) : PRG_OK;
}

prg_status prg_named_lists_read(const prg_file_set *file, const prg_named_lists *layout,
                                prg_consumer *consumer, prg_error *err)
{
    list_reader reader = {.cutter = {.dialect = layout->dialect,
                                     .leading_fields = 1 + layout->start_values,
                                     .group_fields = 1,
                                     .batches.consumer = consumer},
                          .layout = layout};
    PRG_TRY(prg_read_long_rows(file, &reader.cutter, parse_chunk, layout->data_offset, err));
    return prg_batches_finish(file, &reader.cutter.batches, 0, 0, err);
}
