#include "input/lists/name_list.h"

#include "base/text.h"
#include "input/chunker.h"
#include "input/guess/foreign.h"
#include "input/lists/list_layout.h"
#include "input/text/digits.h"
#include "job/progress.h"

#include <inttypes.h>

typedef struct {
    const prg_list_reader *reader;
    prg_list_layout layout;
    prg_name_buffer buffer;
    uint64_t entries;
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

/* Whether the row is an SQL client's "(12 rows)" or "(1 row affected)". Sets *count if so. */
static bool states_row_count(const prg_row *row, uint64_t *count)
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

/* Parses the next row into *entry. Leaves entry->name empty for a row that is no entry. */
static prg_status parse_row(list_parser *p, prg_scanner *s, prg_list_entry *entry, prg_error *err)
{
    const prg_list_layout *layout = &p->layout;
    if (prg_at_comment(s)) {
        prg_skip_comment(s, &p->buffer.spelling);
        return PRG_OK;
    }
    prg_row row;
    prg_scan scan = prg_scan_row(s, layout->columns, &row);
    if (scan != PRG_SCAN_OK)
        return prg_fail_scan(scan, err);
    if (row.filled == 0)
        return PRG_OK;
    uint64_t count;
    if (layout->ruled && states_row_count(&row, &count))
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
    return prg_field_name(&layout->dialect, row.picked[0], &p->buffer, &entry->name, err);
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    (void)worker;
    list_parser *p = context;
    prg_scanner s = {&p->layout.dialect, chunk->bytes, chunk->bytes + chunk->length, false};
    for (uint64_t line = chunk->line; s.at < s.end;) {
        const char *row = s.at;
        prg_list_entry entry = {.number = 1, .line = line};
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

prg_status prg_name_list_read(prg_job *job, prg_source *source, const prg_list_reader *reader,
                              prg_error *err)
{
    const char *name = prg_source_name(source);
    list_parser p = {.reader = reader};
    prg_head head;
    PRG_TRY(prg_source_peek(source, &head, err));
    PRG_TRY(prg_plan_list(&head, reader, &p.buffer, &p.layout, err));
    prg_notice(job, "%s: read as %s", name, p.layout.description.message);

    prg_chunk_plan plan = {.dialect = p.layout.dialect,
                           .parse = parse_chunk,
                           .context = &p,
                           .workers = 1,

                           .skip_bytes = p.layout.data_offset};
    PRG_TRY(prg_read_chunks(job, source, &plan, err));
    prg_tell_spelling(job, name, p.buffer.spelling);
    return p.entries > 0 ? PRG_OK : prg_fail_empty_list(source, err);
}

prg_status prg_fail_empty_list(const prg_source *source, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: the list is empty: it holds no names; check the step that made it",
                    prg_source_name(source));
}
