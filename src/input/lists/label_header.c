#include "input/lists/label_header.h"

#include "base/text.h"
#include "input/guess/header.h"
#include "input/guess/headings.h"
#include "input/text/words.h"

/* Signs of a header */

static bool is_usual_heading(prg_field field)
{
    prg_heading heading = prg_heading_of(field);
    return heading == PRG_HEADING_ID || heading == PRG_HEADING_NAME;
}

/* Unlike "user" or "city", these are unlikely names of nodes. */
static bool surely_heads_names(prg_field field)
{
    return prg_heading_of(field) == PRG_HEADING_ID || prg_word_is(field, "name");
}

/* Whether pandas or R heads row numbers so, on writing them or on reading them back. */
static bool may_head_row_numbers(prg_field field)
{
    static const char *const words[] = {"", "index", "level_0", "x", "...1", "row.names"};
    for (size_t i = 0; i < PRG_COUNT_OF(words); i++)
        if (prg_word_is(field, words[i]))
            return true;
    return prg_begins_with(field.bytes, field.bytes + field.length, "unnamed: ");
}

bool prg_has_label_headings(const prg_row *row)
{
    const prg_field *field = row->picked;
    if (prg_is_number(field[0]))
        return false;
    return field[0].length == 0 || prg_word_is(field[1], "label") ||
           (is_usual_heading(field[0]) && is_usual_heading(field[1])) ||
           (may_head_row_numbers(field[0]) && prg_heading_of(field[1]) == PRG_HEADING_ID);
}

/* Whether all rows from `first` on have a number in the column. */
static bool holds_numbers(const prg_sample *sample, size_t first, size_t column)
{
    return first + prg_sample_numbers(sample, first, column) == sample->count;
}

/* Whether the row has text in a column where all below it, at least `least`, have numbers. */
static bool heads_numbers(const prg_sample *sample, size_t row, size_t column, size_t least)
{
    prg_field top = prg_sample_field(sample, row, column);
    size_t below = row + 1 + prg_is_rule(sample, row + 1);
    return below + least <= sample->count && !prg_is_missing_value(top) && !prg_is_null(top) &&
           !prg_is_number(top) && holds_numbers(sample, below, column);
}

static bool heads_ids(const prg_sample *sample, size_t row)
{
    return heads_numbers(sample, row, 0, is_usual_heading(sample->rows[row].picked[0]) ? 1 : 2);
}

static bool heads_further_numbers(const prg_sample *sample, size_t row)
{
    for (size_t column = 2; column < prg_min(sample->rows[row].filled, PRG_MAX_FIELDS); column++)
        if (heads_numbers(sample, row, column, 2))
            return !prg_is_number(sample->rows[row].picked[0]);
    return false;
}

static bool is_underlined(const prg_sample *sample, size_t row)
{
    return prg_is_rule(sample, row + 1) && !prg_is_number(sample->rows[row].picked[0]) &&
           prg_begins_with(sample->rows[row + 1].start, sample->end, "---");
}

/* Whether every row below has one field more, and is quoted as R's write.table does. */
static bool heads_quoted_row_names(const prg_sample *sample, size_t row)
{
    const prg_row *top = &sample->rows[row];
    for (const prg_row *r = top; r < sample->rows + sample->count; r++)
        if (r->picked[0].quoting == PRG_UNQUOTED || (r > top && r->fields != top->fields + 1))
            return false;
    return row + 1 < sample->count && !prg_is_number(top->picked[0]);
}

static bool is_header(const prg_sample *sample, size_t row)
{
    const prg_row *r = &sample->rows[row];
    if (heads_quoted_row_names(sample, row) || surely_heads_names(r->picked[0]))
        return true;
    if (r->filled == 1)
        return r->fields == 1 && prg_word_is(r->picked[0], "label");
    return prg_has_label_headings(r) || heads_ids(sample, row) ||
           heads_further_numbers(sample, row) || is_underlined(sample, row);
}

bool prg_may_be_label_header(const prg_sample *sample, size_t row)
{
    const prg_field *field = sample->rows[row].picked;
    return is_usual_heading(field[0]) || is_usual_heading(field[1]) ||
           heads_further_numbers(sample, row);
}

/* The row of the header */

static prg_status fail_at(const prg_sample *sample, size_t row, const char *text, prg_error *err)
{
    prg_set_error(err, PRG_ERR_INPUT, "%s %s", prg_quote_row(&sample->rows[row]).text, text);
    return prg_sample_locate(sample, row, err);
}

/* How many of the first row's fields are the same in the header of an earlier part. */
static size_t shared_headings(const prg_sample *sample, const prg_label_layout *before)
{
    prg_row header = {.start = before->header, .end = before->header + before->header_length};
    size_t shared = 0;
    for (size_t column = 0; column < prg_min(sample->rows[0].filled, PRG_MAX_FIELDS); column++) {
        prg_field field = prg_sample_field(sample, 0, column);
        shared += field.length > 0 &&
                  prg_fields_equal(field, prg_row_field(&before->dialect, &header, column));
    }
    return shared;
}

/* A table may be cut into parts above any row, so it takes more to show a header there. */
static prg_status heads_further_part(const prg_sample *sample, const prg_label_layout *before,
                                     bool *headed, prg_error *err)
{
    const prg_row *row = &sample->rows[0];
    prg_field first = row->picked[0];
    bool worded = prg_has_label_headings(row);
    bool above_ids = heads_ids(sample, 0);
    bool above_numbers = heads_further_numbers(sample, 0);
    size_t shared = prg_is_number(first) ? 0 : shared_headings(sample, before);
    *headed = shared > 1 || (shared == 1 && (above_ids || above_numbers));
    *headed |= (above_ids && is_usual_heading(first)) || is_underlined(sample, 0);
    *headed |= worded && (surely_heads_names(first) || may_head_row_numbers(first) ||
                          prg_word_is(row->picked[1], "label"));
    bool like_a_row = row->fields >= prg_min(before->width, 1 + before->field_count) &&
                      !is_usual_heading(first) && !is_usual_heading(row->picked[1]);
    if (*headed || !(worded || above_ids || (above_numbers && !like_a_row)))
        return PRG_OK;
    return fail_at(sample, 0,
                   "could be a header or a row; head the second column \"label\" if it is a "
                   "header, or else put one above it",
                   err);
}

/* Sets *found to the row of a header that stands below a title, or to 0. */
static prg_status look_below_title(const prg_sample *sample, const prg_label_layout *before,
                                   size_t *found, prg_error *err)
{
    const prg_row *rows = sample->rows;
    bool headed = rows[0].filled > 1 && is_header(sample, 0);
    bool lone = true;
    *found = 0;
    for (size_t row = 1; row <= PRG_MAX_LABEL_TITLE_ROWS && row < sample->count; row++) {
        const prg_row *r = &rows[row];
        if (prg_is_number(r[-1].picked[0]) || (headed && prg_is_rule(sample, row)) ||
            (headed && prg_fields_equal(r->picked[0], rows[0].picked[0])))
            break;
        lone &= r[-1].filled == 1;
        bool apart = !headed && (lone || prg_sample_gap_after(sample, row - 1));
        bool worded = prg_has_label_headings(r) && (r->picked[0].length > 0 || apart);
        bool above_ids = r->filled > 1 && heads_ids(sample, row);
        if (apart + worded + above_ids > 1 ||
            (apart && (is_underlined(sample, row) ||
                       (before && prg_is_label_header(before, r->start, r->end))))) {
            *found = row;
            break;
        }
        if (worded && !headed && !before && surely_heads_names(r->picked[0]))
            return fail_at(sample, row,
                           "could be a header or a row; remove the lines above it if it is a "
                           "header, or else put one in the first line",
                           err);
    }
    return PRG_OK;
}

/* Refuses a first row of data that is unlike all others, and so may be no data. */
static prg_status check_first_row(const prg_sample *sample, const prg_label_header *header,
                                  bool further_part, prg_error *err)
{
    size_t row = header->first_data;
    if (row + 1 >= sample->count)
        return PRG_OK;
    const prg_row *r = &sample->rows[row];
    if (row > 0 && heads_numbers(sample, row, header->name_column, 3))
        return fail_at(sample, row,
                       "looks like a second header row; remove it, or move it down if it is data",
                       err);
    size_t bare_rows = 0;
    for (size_t other = row; other < sample->count; other++)
        bare_rows += sample->rows[other].fields == 1;
    if (row == 0 && r->filled == 1 && !further_part && !prg_is_number(r->picked[0]) &&
        (heads_numbers(sample, 0, 0, 1) || (r->fields == 1 && bare_rows == 1)))
        return fail_at(sample, 0,
                       "could be a title, or a name without a label; remove it if it is a title, "
                       "or else put a header such as id,label above it",
                       err);
    return PRG_OK;
}

/* The column of names */

prg_field prg_label_heading(const prg_sample *sample, const prg_label_header *header, size_t column)
{
    if (column < header->shift)
        return (prg_field){"", 0, PRG_UNQUOTED};
    return prg_sample_field(sample, header->row, column - header->shift);
}

static bool counts_rows(const prg_sample *sample, size_t first)
{
    uint64_t start = 0;
    for (size_t row = first; row < sample->count; row++) {
        uint64_t number;
        if (!prg_field_integer(sample->rows[row].picked[0], &number))
            return false;
        start = row == first ? number : start;
        if (start > 1 || number != start + (row - first))
            return false;
    }
    return true;
}

/* Sets header->shift. Without R's quotes, a field too many may also be a label's second word. */
static prg_status find_shift(const prg_sample *sample, prg_label_header *header, prg_error *err)
{
    const prg_row *top = &sample->rows[header->row];
    size_t first = header->first_data;
    header->shift = heads_quoted_row_names(sample, header->row) ||
                    (top->fields == 1 && prg_word_is(top->picked[0], "label"));
    size_t fewest = SIZE_MAX;
    size_t most = 0;
    for (size_t row = first; row < sample->count; row++) {
        fewest = prg_min(fewest, sample->rows[row].fields);
        most = prg_max(most, sample->rows[row].filled);
    }
    if (header->shift || top->fields == 1 || prg_min(fewest, most) <= top->fields)
        return PRG_OK;
    bool two_numbers = holds_numbers(sample, first, 0) && holds_numbers(sample, first, 1);
    header->shift = two_numbers && most == top->fields + 1;
    bool ruled = first > header->row + 1;
    if (header->shift || sample->dialect.delimiter != PRG_BLANKS || ruled ||
        !(two_numbers || (first + 1 < sample->count && counts_rows(sample, first))))
        return PRG_OK;
    return fail_at(sample, first,
                   "could begin with a row number or a name, as the rows have more words than the "
                   "header; separate the columns by tabs, and write no row numbers",
                   err);
}

/* Sets header->name_column, which is past any columns of row numbers. */
static prg_status find_names(const prg_sample *sample, prg_label_header *header, prg_error *err)
{
    const prg_row *top = &sample->rows[header->row];
    size_t width = top->filled + header->shift;
    size_t column = 0;
    while (column < PRG_MAX_ROW_NUMBER_COLUMNS && column + 1 < width &&
           may_head_row_numbers(prg_label_heading(sample, header, column)) &&
           holds_numbers(sample, header->first_data, column))
        column++;
    if (column == 0)
        return PRG_OK;

    prg_field next = prg_label_heading(sample, header, column);
    if (column + 1 < width &&
        (prg_heading_of(next) == PRG_HEADING_ID ||
         prg_word_is(prg_label_heading(sample, header, column + 1), "label"))) {
        header->name_column = column;
        return PRG_OK;
    }
    bool has_ids = prg_column_headed(&sample->dialect, top, PRG_HEADING_ID, NULL) != PRG_NO_COLUMN;
    if (column == 1 && !has_ids && (width == 2 || prg_word_is(next, "label")))
        return PRG_OK;
    return fail_at(sample, header->row,
                   "does not say whether the first column holds names or row numbers; head it "
                   "\"id\", or leave it out (index=False in pandas, row.names=FALSE in R)",
                   err);
}

prg_status prg_find_label_header(const prg_sample *sample, const prg_label_layout *before,
                                 prg_label_header *header, prg_error *err)
{
    *header = (prg_label_header){0};
    bool headed = before && prg_is_label_header(before, sample->rows[0].start, sample->rows[0].end);
    if (!headed)
        PRG_TRY(look_below_title(sample, before, &header->row, err));
    headed |= header->row > 0 || (!before && is_header(sample, 0));
    if (!headed && before)
        PRG_TRY(heads_further_part(sample, before, &headed, err));
    if (!headed)
        return check_first_row(sample, header, before != NULL, err);

    const prg_row *top = &sample->rows[header->row];
    header->first_data = header->row + 1 + prg_is_rule(sample, header->row + 1);
    if (top->picked[0].length == 0 && header->first_data < sample->count &&
        sample->dialect.delimiter == '|' && sample->rows[header->first_data].picked[0].length == 0)
        return fail_at(sample, header->row, "is drawn in a frame; export the table as CSV or TSV",
                       err);
    if (before && prg_is_label_header(before, top->start, top->end))
        return PRG_OK;
    PRG_TRY(find_shift(sample, header, err));
    PRG_TRY(find_names(sample, header, err));
    return check_first_row(sample, header, before != NULL, err);
}
