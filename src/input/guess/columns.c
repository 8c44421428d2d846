#include "input/guess/columns.h"

#include "input/guess/headings.h"
#include "input/text/digits.h"

/* has_rival looks at no more than this many of a table's columns. */
#define EXAMINED_COLUMNS 8

static prg_status fail_choice(const char *text, prg_error *err)
{
    return prg_fail(err, PRG_ERR_USAGE,
                    "--columns %s: give two or three different columns, as SRC,DST[,WEIGHT], by "
                    "their numbers from 1 or by their names in the header",
                    prg_quote(text, strlen(text)).text);
}

prg_status prg_parse_column_choice(const char *text, prg_column_choice *choice, prg_error *err)
{
    *choice = (prg_column_choice){0};
    if (!text)
        return PRG_OK;
    prg_dialect dialect = prg_dialect_for(',');
    prg_scanner s = {.dialect = &dialect, .at = text, .end = text + strlen(text)};
    for (; !s.row_ended; choice->count++) {
        prg_field field;
        if (choice->count == PRG_PICKED_FIELDS || prg_scan_field(&s, &field) != PRG_SCAN_OK ||
            field.length == 0)
            return fail_choice(text, err);
        uint64_t number = 0;
        bool numbered = field.quoting == PRG_UNQUOTED && prg_field_integer(field, &number);
        if ((numbered && number == 0) ||
            (choice->count == PRG_TARGET_COLUMN && prg_fields_equal(field, choice->names[0])))
            return fail_choice(text, err);
        choice->names[choice->count] = field;
        choice->numbers[choice->count] = numbered ? number - 1 : PRG_NO_COLUMN;
    }
    return choice->count < 2 ? fail_choice(text, err) : PRG_OK;
}

size_t prg_row_with_chosen_name(const prg_sample *sample, const prg_column_choice *choice)
{
    size_t named = 0;
    while (named < choice->count && choice->numbers[named] != PRG_NO_COLUMN)
        named++;
    for (size_t row = 0; named < choice->count && row < prg_min(sample->count, PRG_MAX_TITLE_ROWS);
         row++)
        if (sample->rows[row].filled >= 2 &&
            prg_column_named(&sample->dialect, &sample->rows[row], choice->names[named]) !=
                PRG_NO_COLUMN)
            return row;
    return PRG_NO_ROW;
}

static size_t in_data(const prg_table_view *t, size_t header_column)
{
    return header_column == PRG_NO_COLUMN ? PRG_NO_COLUMN : header_column + t->row_names;
}

/* The column with this kind of heading, as an index into the data rows; PRG_NO_COLUMN unless there
 * is exactly one. */
static size_t column_headed(const prg_table_view *t, prg_heading heading)
{
    size_t count = 0;
    size_t column =
        t->header ? prg_column_headed(&t->sample->dialect, t->header, heading, &count) : 0;
    return count == 1 ? in_data(t, column) : PRG_NO_COLUMN;
}

static prg_field heading_of(const prg_table_view *t, size_t column)
{
    if (!t->header || column < t->row_names)
        return (prg_field){"", 0, PRG_UNQUOTED};
    return prg_row_field(&t->sample->dialect, t->header, column - t->row_names);
}

static prg_snippet first_row(const prg_table_view *t)
{
    const prg_row *row = t->header ? t->header : &t->sample->rows[0];
    return t->header || t->sample->count ? prg_quote_row(row) : prg_quote("", 0);
}

static prg_status take_choice(const prg_table_view *t, const prg_column_choice *choice,
                              size_t columns[PRG_PICKED_FIELDS], prg_error *err)
{
    for (size_t i = 0; i < choice->count; i++) {
        columns[i] = choice->numbers[i];
        if (columns[i] == PRG_NO_COLUMN && t->header)
            columns[i] =
                in_data(t, prg_column_named(&t->sample->dialect, t->header, choice->names[i]));
        if (columns[i] == PRG_NO_COLUMN)
            return prg_fail(err, PRG_ERR_INPUT,
                            "%s: no column is headed %s; the file begins %s; correct --columns",
                            t->sample->head->file_name,
                            prg_quote(choice->names[i].bytes, choice->names[i].length).text,
                            first_row(t).text);
    }
    return PRG_OK;
}

static bool share_a_value(const prg_table_view *t, size_t column, size_t other_column)
{
    const prg_sample *sample = t->sample;
    prg_field values[PRG_SAMPLE_ROWS];
    for (size_t row = t->first_data; row < sample->count; row++)
        values[row] = prg_sample_field(sample, row, column);
    for (size_t row = t->first_data; row < sample->count; row++) {
        prg_field value = prg_sample_field(sample, row, other_column);
        for (size_t other = t->first_data; other < sample->count; other++)
            if (value.length > 0 && prg_fields_equal(value, values[other]))
                return true;
    }
    return false;
}

/* Whether at least half of a column is numbers, dates, NetworkX attributes or empty fields. */
static bool is_mostly_numeric(const prg_table_view *t, size_t column)
{
    size_t numeric = 0;
    for (size_t row = t->first_data; row < t->sample->count; row++) {
        prg_field field = prg_sample_field(t->sample, row, column);
        numeric += field.length == 0 || prg_is_digit(field.bytes[0]) || field.bytes[0] == '{' ||
                   prg_is_number(field);
    }
    return numeric * 2 >= t->sample->count - t->first_data;
}

static bool holds_numbers(const prg_table_view *t, size_t column)
{
    return prg_sample_numbers(t->sample, t->first_data, column) == t->sample->count - t->first_data;
}

/* Whether the column holds integers that rise strictly from row to row. */
static bool rises(const prg_table_view *t, size_t column)
{
    uint64_t before = 0;
    for (size_t row = t->first_data; row < t->sample->count; row++) {
        uint64_t value;
        if (!prg_field_integer(prg_sample_field(t->sample, row, column), &value) ||
            (row > t->first_data && value <= before))
            return false;
        before = value;
    }
    return t->sample->count - t->first_data > 2;
}

/* Whether some later column is as likely to hold one end of the edges as the columns `source` and
 * `target` are. */
static bool has_rival(const prg_table_view *t, size_t source, size_t target)
{
    bool numbered = holds_numbers(t, source) && holds_numbers(t, target);
    size_t rivals = 0;
    for (size_t column = target + 1; column < prg_min(t->width, EXAMINED_COLUMNS); column++) {
        if (is_mostly_numeric(t, column)) {
            rivals += numbered && (share_a_value(t, column, source) || !holds_numbers(t, column) ||
                                   share_a_value(t, column, target));
        } else if (!numbered &&
                   (!share_a_value(t, source, target) || share_a_value(t, column, source) ||
                    share_a_value(t, column, target))) {
            return true;
        }
    }
    /* A source column of rising integers may really hold row numbers, or the nodes of adjacency
     * lists that all have the same length. */
    if (!rises(t, source) || rivals == 0)
        return false;
    return t->header ? prg_heading_of(heading_of(t, source)) == PRG_HEADING_ID
                     : rivals >= 2 && rivals == prg_min(t->width, EXAMINED_COLUMNS) - 2;
}

static bool may_be_an_end(const prg_table_view *t, size_t column)
{
    prg_field field = heading_of(t, column);
    prg_heading heading = prg_heading_of(field);
    return !t->header || t->width == 2 ||
           (field.length > 0 && heading != PRG_HEADING_WEIGHT && heading != PRG_HEADING_AMOUNT &&
            heading != PRG_HEADING_TYPE);
}

static bool take_headed_ends(const prg_table_view *t, prg_heading source, prg_heading target,
                             size_t columns[PRG_PICKED_FIELDS])
{
    columns[PRG_SOURCE_COLUMN] = column_headed(t, source);
    columns[PRG_TARGET_COLUMN] = column_headed(t, target);
    return columns[PRG_SOURCE_COLUMN] != PRG_NO_COLUMN &&
           columns[PRG_TARGET_COLUMN] != PRG_NO_COLUMN;
}

static bool guess_ends(const prg_table_view *t, size_t columns[PRG_PICKED_FIELDS])
{
    if (take_headed_ends(t, PRG_HEADING_SOURCE, PRG_HEADING_TARGET, columns) ||
        take_headed_ends(t, PRG_HEADING_MAYBE_SOURCE, PRG_HEADING_MAYBE_TARGET, columns))
        return true;

    size_t found = 0;
    size_t ends[2];
    for (size_t column = 0; column < prg_max(t->width, 2); column++) {
        prg_heading heading = prg_heading_of(heading_of(t, column));
        if (heading == PRG_HEADING_WEIGHT || !may_be_an_end(t, column))
            continue;
        if (found >= 2 && (heading == PRG_HEADING_SOURCE || heading == PRG_HEADING_TARGET))
            return false;
        if (found < 2)
            ends[found] = column;
        found++;
    }
    if (found < 2)
        return false;
    prg_heading first = prg_heading_of(heading_of(t, ends[0]));
    prg_heading second = prg_heading_of(heading_of(t, ends[1]));
    if (first == second && (first == PRG_HEADING_SOURCE || first == PRG_HEADING_TARGET))
        return false;
    bool reversed = first == PRG_HEADING_TARGET || second == PRG_HEADING_SOURCE;
    columns[PRG_SOURCE_COLUMN] = ends[reversed];
    columns[PRG_TARGET_COLUMN] = ends[!reversed];
    return found == 2 || !has_rival(t, ends[0], ends[1]);
}

/* Returns the weight column: the one headed "weight", else the third, not counting a first column
 * of row numbers. If the third is the source or the target, returns the unused column of a
 * three-column table, or PRG_NO_COLUMN for any other table. */
static size_t guess_weight(const prg_table_view *t, const size_t columns[PRG_PICKED_FIELDS])
{
    size_t headed = column_headed(t, PRG_HEADING_WEIGHT);
    if (headed != PRG_NO_COLUMN && headed != columns[0] && headed != columns[1])
        return headed;
    size_t first = t->header && t->width > 2 && heading_of(t, 0).length == 0;
    size_t third = first + 2;
    if (third != columns[0] && third != columns[1])
        return third;
    if (t->width != first + 3)
        return PRG_NO_COLUMN;
    return columns[0] == first || columns[1] == first ? first + 1 : first;
}

prg_status prg_choose_columns(const prg_table_view *t, const prg_column_choice *choice,
                              size_t columns[PRG_PICKED_FIELDS], prg_error *err)
{
    if (choice->count > 0)
        PRG_TRY(take_choice(t, choice, columns, err));
    else if (!guess_ends(t, columns))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: it is not clear which columns are the source and the target in %s; "
                        "name them with --columns, such as --columns 1,2%s",
                        t->sample->head->file_name, first_row(t).text,
                        t->header ? ""
                                  : ", or use --format adjacency for a node and its successors");
    if (choice->count <= PRG_WEIGHT_COLUMN)
        columns[PRG_WEIGHT_COLUMN] = guess_weight(t, columns);
    return PRG_OK;
}
