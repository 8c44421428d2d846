#include "input/guess/sample.h"

#include "base/text.h"
#include "input/text/digits.h"

#include <inttypes.h>

static const size_t first_columns[PRG_PICKED_FIELDS] = {0, 1, 2};

/* If the first line is like "sep=;", which is Excel's way to name the delimiter, records the
 * delimiter and moves sample->start past the line. */
static void read_sep_line(prg_sample *sample)
{
    const char *at = sample->start + (*sample->start == '"');
    const char *stop = prg_line_end(at, sample->end);
    if (!prg_begins_with(at, stop, "sep=") || stop - at < 5)
        return;
    for (const char *rest = at + 5; rest < stop; rest++)
        if (*rest != at[4] && *rest != '"' && *rest != ' ')
            return;
    sample->declared_delimiter = at[4];
    sample->start = prg_next_line(stop, sample->end);
}

void prg_sample_init(prg_sample *sample, const prg_head *head)
{
    sample->head = head;
    sample->start = head->bytes;
    sample->end = head->lines_end;
    sample->declared_delimiter = 0;
    sample->count = 0;
    read_sep_line(sample);
}

/* Whether the line is a comment like "% text", which is allowed above the first row. A line that
 * holds the delimiter may be a row, and so is no comment, unless the delimiter is blanks. */
static bool at_percent_comment(const prg_scanner *s)
{
    const char *stop = prg_line_end(s->at, s->end);
    size_t length = (size_t)(stop - s->at);
    if (length == 0 || s->at[0] != '%' || (length > 1 && s->at[1] != ' ' && s->at[1] != '%'))
        return false;
    char delimiter = s->dialect->delimiter;
    return delimiter == PRG_BLANKS ||
           (delimiter != PRG_NO_DELIMITER && !memchr(s->at, delimiter, length));
}

static void split_up_to(prg_sample *sample, const char *end)
{
    prg_scanner s = {.dialect = &sample->dialect, .at = sample->start, .end = end};
    for (sample->count = 0; s.at < end && sample->count < PRG_SAMPLE_ROWS;) {
        if (prg_at_comment(&s) || (sample->count == 0 && at_percent_comment(&s))) {
            s.at = prg_next_line(s.at, end);
            continue;
        }
        prg_row *row = &sample->rows[sample->count];
        prg_scan scan = prg_scan_row(&s, first_columns, row);
        if (scan == PRG_SCAN_OPEN_QUOTE && !sample->head->whole && sample->count > 0)
            break;
        if (scan != PRG_SCAN_OK) {
            s.at = row->end = prg_next_line(row->start, end);
            row->filled = ++row->fields;
        }
        sample->count += row->filled > 0;
    }
    sample->whole = sample->head->whole && s.at == end;
}

void prg_sample_split(prg_sample *sample, prg_dialect dialect)
{
    sample->dialect = dialect;
    split_up_to(sample, sample->end);
    if (sample->count == 0) /* no complete row: the first may be longer than the head */
        split_up_to(sample, sample->head->bytes + sample->head->length);
}

prg_field prg_sample_field(const prg_sample *sample, size_t row, size_t column)
{
    return column < PRG_PICKED_FIELDS ? sample->rows[row].picked[column]
                                      : prg_row_field(&sample->dialect, &sample->rows[row], column);
}

size_t prg_sample_width(const prg_sample *sample, size_t first, size_t *rows)
{
    size_t width = 0;
    *rows = 0;
    for (size_t i = first; i < sample->count && *rows * 2 <= sample->count - first; i++) {
        size_t fields = sample->rows[i].fields;
        size_t alike = 0;
        for (size_t k = i; k < sample->count; k++)
            alike += sample->rows[k].fields == fields;
        if (alike > *rows || (alike == *rows && width < 2)) {
            width = fields;
            *rows = alike;
        }
    }
    return width;
}

size_t prg_sample_numbers(const prg_sample *sample, size_t first, size_t column)
{
    size_t numbers = 0;
    for (size_t row = first; row < sample->count; row++)
        numbers += prg_is_number(prg_sample_field(sample, row, column));
    return numbers;
}

prg_decimal_mark prg_sample_mark(const prg_sample *sample, size_t first, size_t column)
{
    prg_decimal_mark likely =
        sample->dialect.delimiter == ';' ? PRG_MARK_LIKELY_COMMA : PRG_MARK_LIKELY_POINT;
    prg_decimal_mark mark = likely;
    for (size_t row = first; row < sample->count && mark == likely; row++)
        mark = prg_mark_shown(prg_sample_field(sample, row, column), likely);
    return mark;
}

char prg_sample_list_delimiter(const prg_sample *sample, size_t first, size_t column)
{
    char delimiter = 0;
    for (size_t row = first; row < sample->count; row++) {
        uint64_t id;
        if (!prg_field_integer(sample->rows[row].picked[0], &id))
            return 0;
        prg_field list = prg_sample_field(sample, row, column);
        for (size_t i = 0; i < list.length; i++) {
            char c = list.bytes[i];
            if (c != ',' && c != ';' && c != ' ' && !prg_is_digit(c))
                return 0;
            if (!delimiter && !prg_is_digit(c))
                delimiter = c;
        }
    }
    return delimiter;
}

bool prg_sample_gap_after(const prg_sample *sample, size_t row)
{
    return row + 1 < sample->count && sample->rows[row].end != sample->rows[row + 1].start;
}

static bool is_spreadsheet_quoted(prg_field field)
{
    if (field.quoting != PRG_QUOTED_WITH_ESCAPES || field.length == 0)
        return field.quoting != PRG_UNQUOTED;
    return !memchr(field.bytes, '\\', field.length) && field.bytes[0] != '#' &&
           field.bytes[0] != ' ' && field.bytes[field.length - 1] != ' ';
}

bool prg_sample_has_spreadsheet_quotes(const prg_sample *sample)
{
    for (size_t row = 0; row < sample->count; row++)
        for (size_t column = 0; column < PRG_PICKED_FIELDS; column++)
            if (is_spreadsheet_quoted(sample->rows[row].picked[column]))
                return true;
    return false;
}

uint64_t prg_sample_offset(const prg_sample *sample, size_t row)
{
    const char *place = row < sample->count ? sample->rows[row].start
                        : row > 0           ? sample->rows[row - 1].end
                                            : sample->start;
    return (uint64_t)(place - sample->head->bytes);
}

uint64_t prg_sample_line(const prg_sample *sample, size_t row)
{
    return 1 + prg_count_line_ends(sample->head->bytes, prg_sample_offset(sample, row));
}

prg_status prg_sample_locate(const prg_sample *sample, size_t row, prg_error *err)
{
    prg_error_prepend(err, "%s: line %" PRIu64 ": ", sample->head->file_name,
                      prg_sample_line(sample, row));
    return err->status;
}

bool prg_field_integer(prg_field field, uint64_t *value)
{
    return prg_parse_decimal(field.bytes, field.length, value);
}
