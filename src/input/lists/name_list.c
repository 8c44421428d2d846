#include "input/lists/name_list.h"

#include "base/text.h"
#include "input/chunker.h"
#include "input/guess/foreign.h"
#include "input/lists/list_layout.h"
#include "input/lists/rank_header.h"
#include "input/lists/raw_names.h"
#include "input/text/digits.h"
#include "job/progress.h"

#include <inttypes.h>

typedef struct {
    const prg_list_reader *reader;
    prg_list_layout layout;
    prg_dialect typed_dialect; /* for the rows that prgraph did not write */
    prg_name_buffer buffer;
    prg_raw_guess raw;
    uint64_t entries;
    uint64_t nameless_rows;
    uint64_t rows_like_comments;
} list_parser;

uint64_t prg_name_list_memory_bytes(void)
{
    return prg_chunker_memory_bytes(1, PRG_MAX_ROW_BYTES);
}

prg_status prg_name_list_check(prg_source *source, prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_peek_text(source, &head, err));
    return prg_refuse_other_text(&head, err);
}

bool prg_states_row_count(const prg_row *row, uint64_t *count)
{
    static const char *const endings[] = {" row)", " rows)", " row affected)", " rows affected)"};
    const char *digits = row->start + 1;
    const char *end = prg_line_end(row->start, row->end);
    const char *after = digits;
    while (after < end && prg_is_digit(*after))
        after++;
    for (size_t i = 0; i < PRG_COUNT_OF(endings) && row->start[0] == '('; i++)
        if (after + strlen(endings[i]) == end && prg_begins_with(after, end, endings[i]))
            return prg_parse_decimal(digits, (size_t)(after - digits), count);
    return false;
}

static prg_status check_row_count(const list_parser *p, uint64_t count, prg_error *err)
{
    if (count == p->entries)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "this line counts %" PRIu64 " rows, but %" PRIu64
                    " names are above it; remove it if the list was edited",
                    count, p->entries);
}

/* Whether a value in a table of aligned columns may hold a space, as "New York" does, so that the
 * name would be cut, or taken from another column. */
static bool may_be_split_wrongly(const prg_list_layout *layout, const prg_row *row)
{
    if (layout->columns[0] > 0)
        return row->filled != layout->width;
    const char *end = prg_line_end(row->start, row->end);
    const char *second = prg_skip_blanks(row->picked[0].bytes + row->picked[0].length, end);
    size_t characters = 0;
    for (const char *at = row->start; at < second; at++)
        characters += (*at & 0xC0) != 0x80;
    return row->filled > 1 && characters < layout->first_column_width;
}

/* All that lies between the tabs of a line, in that column. */
static prg_field between_tabs(const char *at, const char *line_end, size_t column)
{
    for (const char *tab;; at = tab + 1, column--) {
        tab = memchr(at, '\t', (size_t)(line_end - at));
        if (column == 0)
            return (prg_field){at, (size_t)((tab ? tab : line_end) - at), PRG_UNQUOTED};
        if (!tab)
            return (prg_field){line_end, 0, PRG_UNQUOTED};
    }
}

/* Like prg_scan_row, but every tab ends a field, since a raw value may open a quote and leave it
 * open. The column `raw_column` is taken as it stands. */
static void split_at_tabs(const prg_list_layout *layout, size_t raw_column, prg_scanner *s,
                          prg_row *row)
{
    const char *end = prg_line_end(s->at, s->end);
    *row = (prg_row){.start = s->at, .end = prg_next_line(end, s->end)};
    for (const char *at = row->start; at <= end; at++) {
        prg_field field = between_tabs(at, end, 0);
        prg_scanner within = {s->dialect, at, at + field.length, false};
        at = within.end;
        if (row->fields != raw_column)
            (void)prg_scan_field(&within, &field); /* outside spreadsheets it cannot fail */
        for (size_t i = 0; i < PRG_PICKED_FIELDS; i++)
            if (layout->columns[i] == row->fields)
                row->picked[i] = field;
        row->fields++;
        if (field.length > 0)
            row->filled = row->fields;
    }
    s->at = row->end;
}

/* A comment can be a row only where a score or the header shows that prgraph wrote the file. People
 * type such headers too, so below one, the line must also name a node. */
static prg_status comment_may_be_row(const list_parser *p, const char *at, const char *end,
                                     size_t name_column, bool *may, prg_error *err)
{
    size_t score_column = p->layout.columns[1];
    *may = score_column != PRG_NO_COLUMN && prg_has_score_form(between_tabs(at, end, score_column));
    if (*may || !p->layout.has_rank_header)
        return PRG_OK;
    prg_field name = between_tabs(at, end, name_column);
    return p->reader->exists(p->reader->context, (prg_name){name.bytes, name.length}, may, err);
}

/* Scans the next row of what may be TSV with raw names. Sets *scanned unless the row is to be
 * scanned as in any other list. */
static prg_status scan_own_tsv(list_parser *p, prg_scanner *s, prg_row *row, bool *scanned,
                               prg_error *err)
{
    const prg_list_layout *layout = &p->layout;
    const char *end = prg_line_end(s->at, s->end);
    bool has_tab = memchr(s->at, '\t', (size_t)(end - s->at));
    *scanned = false;
    if (has_tab != (layout->dialect.delimiter == '\t'))
        return PRG_OK;
    size_t column = layout->style == PRG_LIST_FINAL_RANKS ? 1 : layout->columns[0];
    prg_scanner ahead = *s;
    bool like_comment = prg_at_comment(&ahead);
    bool may_be_row = !like_comment;
    if (like_comment)
        PRG_TRY(comment_may_be_row(p, ahead.at, end, column, &may_be_row, err));
    if (!may_be_row)
        return PRG_OK;
    bool may_be_comment = like_comment && column == 0;
    bool raw;
    PRG_TRY(
        prg_judge_tsv_name(&p->raw, between_tabs(s->at, end, column), may_be_comment, &raw, err));
    *scanned = raw || (has_tab && layout->has_rank_header && !may_be_comment);
    p->rows_like_comments += *scanned && like_comment;
    if (*scanned)
        split_at_tabs(layout, raw ? column : PRG_NO_COLUMN, s, row);
    return PRG_OK;
}

/* The same for one column of CSV. A typed line may be a comment, or hold a bare comma or quote. */
static prg_status scan_own_csv_column(list_parser *p, prg_scanner *s, prg_row *row, bool *scanned,
                                      prg_error *err)
{
    prg_scanner ahead = {&p->layout.dialect, s->at, s->end, false};
    bool like_comment = prg_at_comment(s);
    *scanned = prg_scan_row(&ahead, p->layout.columns, row) == PRG_SCAN_OK && row->fields == 1;
    if (*scanned && like_comment) {
        prg_name name = {row->picked[0].bytes, row->picked[0].length};
        PRG_TRY(p->reader->exists(p->reader->context, name, scanned, err));
        p->rows_like_comments += *scanned;
    }
    if (*scanned)
        s->at = ahead.at;
    return PRG_OK;
}

/* Scans the next row. A comment gives an empty one. */
static prg_status scan_row(list_parser *p, prg_scanner *s, prg_row *row, prg_error *err)
{
    bool scanned = false;
    if (p->layout.may_be_raw_tsv)
        PRG_TRY(scan_own_tsv(p, s, row, &scanned, err));
    else if (p->layout.may_be_own_csv_column)
        PRG_TRY(scan_own_csv_column(p, s, row, &scanned, err));
    if (scanned)
        return PRG_OK;
    if (prg_at_comment(s)) {
        prg_skip_comment(s, &p->buffer.spelling);
        row->filled = 0;
        return PRG_OK;
    }
    prg_scan scan = prg_scan_row(s, p->layout.columns, row);
    return scan == PRG_SCAN_OK ? PRG_OK : prg_fail_scan(scan, err);
}

static prg_status parse_name(list_parser *p, prg_field field, prg_name *name, prg_error *err)
{
    if (field.length == 0 && p->layout.names_may_be_missing) {
        p->nameless_rows++;
        return PRG_OK;
    }
    bool raw = true;
    if (p->layout.guards_formulas)
        PRG_TRY(prg_judge_csv_name(&p->raw, field, &raw, err));
    return prg_field_name(&(prg_dialect){.own_csv = !raw}, field, &p->buffer, name, err);
}

/* Parses the next row into *entry. Leaves entry->name empty for a row that is no entry. */
static prg_status parse_row(list_parser *p, prg_scanner *s, prg_list_entry *entry, prg_error *err)
{
    const prg_list_layout *layout = &p->layout;
    prg_row row;
    PRG_TRY(scan_row(p, s, &row, err));
    if (row.filled == 0)
        return PRG_OK;
    uint64_t count;
    if (layout->ruled && prg_states_row_count(&row, &count))
        return check_row_count(p, count, err);
    if (layout->first_column_width > 0 && may_be_split_wrongly(layout, &row))
        return prg_fail(err, PRG_ERR_INPUT,
                        "cannot tell where the name ends in %s; separate the columns by tabs",
                        prg_quote_row(&row).text);
    if (row.filled > layout->width)
        return prg_fail(err, PRG_ERR_INPUT,
                        "expected at most %zu fields separated by %s, but found %zu in %s; put "
                        "quotes around a name that holds the delimiter, or add a header",
                        layout->width, prg_delimiter_words(layout->dialect.delimiter).text,
                        row.filled, prg_quote_row(&row).text);
    prg_list_apply_style(layout->style, row.picked);
    if (p->reader->needs_numbers && row.picked[1].length == 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "expected a name and a score, but found %s; the file may be cut short",
                        prg_quote_row(&row).text);
    if (p->reader->wants_numbers && row.picked[1].length > 0)
        PRG_TRY(prg_parse_wide_weight(row.picked[1], layout->mark, &entry->number, err));
    return parse_name(p, row.picked[0], &entry->name, err);
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    (void)worker;
    list_parser *p = context;
    prg_scanner s = {&p->typed_dialect, chunk->bytes, chunk->bytes + chunk->length, false};
    for (uint64_t line = chunk->line; s.at < s.end;) {
        const char *row = s.at;
        prg_list_entry entry = {.number = 1, .line = line, .field_value = p->layout.field_values};
        if (parse_row(p, &s, &entry, err) != PRG_OK)
            return prg_chunk_locate(chunk, row, err);
        line += prg_count_line_ends(row, (size_t)(s.at - row));
        if (entry.name.length == 0)
            continue;
        p->entries++;
        PRG_TRY(p->reader->take(p->reader->context, &entry, err));
    }
    return PRG_OK;
}

/* Parses the head once in advance, so that all its signs of raw names count from the first row on.
 * A row that is malformed ends this, and is reported when its turn comes. */
static prg_status rehearse(list_parser *p, const prg_head *head, prg_error *err)
{
    prg_scanner s = {&p->typed_dialect, head->bytes + p->layout.data_offset, head->lines_end,
                     false};
    prg_status status = PRG_OK;
    while (s.at < s.end && status == PRG_OK && !prg_is_surely_escaped(&p->raw)) {
        prg_list_entry entry = {0};
        status = parse_row(p, &s, &entry, err);
    }
    p->buffer.spelling = (prg_spelling){0};
    p->nameless_rows = p->rows_like_comments = p->raw.doubts = p->raw.lookups = 0;
    return status == PRG_ERR_INPUT ? PRG_OK : status;
}

prg_status prg_name_list_read(prg_job *job, prg_source *source, const prg_list_reader *reader,
                              prg_error *err)
{
    const char *name = prg_source_name(source);
    list_parser p = {.reader = reader};
    prg_head head;
    PRG_TRY(prg_source_peek(source, &head, err));
    PRG_TRY(prg_plan_list(&head, reader, &p.buffer, &p.layout, err));
    prg_notice(job, "%s: read as %s", name, p.layout.description.message);
    if (p.layout.header_is_node)
        prg_notice(job,
                   "%s: the first line could be a header, but is read as a node, since the graph "
                   "has one of that name; if it is a header, remove it, or write the ranks with "
                   "score among --fields",
                   name);
    p.typed_dialect =
        p.layout.may_be_own_csv_column ? prg_dialect_for(PRG_NO_DELIMITER) : p.layout.dialect;
    p.raw = (prg_raw_guess){.reader = reader,
                            .buffer = &p.buffer,
                            .from_prgraph = reader->needs_numbers || p.layout.has_rank_header};
    if (reader->exists)
        PRG_TRY(rehearse(&p, &head, err));

    prg_chunk_plan plan = {.dialect = p.layout.dialect,
                           .parse = parse_chunk,
                           .context = &p,
                           .workers = 1,
                           .skip_bytes = p.layout.data_offset};
    PRG_TRY(prg_read_chunks(job, source, &plan, err));
    prg_tell_spelling(job, name, p.buffer.spelling);
    if (p.rows_like_comments > 0)
        prg_notice(job,
                   "%s: lines that begin with # (%" PRIu64 " in all) were read as rows; remove "
                   "any that are comments",
                   name, p.rows_like_comments);
    prg_tell_raw_doubts(job, name, &p.raw);
    return prg_end_list(job, source, p.entries, p.nameless_rows, err);
}

prg_status prg_end_list(prg_job *job, const prg_source *source, uint64_t entries,
                        uint64_t nameless_rows, prg_error *err)
{
    if (nameless_rows > 0)
        prg_notice(job,
                   "%s: rows with no value to tell their node by (%" PRIu64 " in all) are left out",
                   prg_source_name(source), nameless_rows);
    if (entries > 0)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: the list is empty: it holds no names; check the step that made it",
                    prg_source_name(source));
}
