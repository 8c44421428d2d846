#include "input/lists/list_header.h"

#include "input/guess/header.h"
#include "input/guess/headings.h"
#include "input/text/words.h"

/* The most rows of title text that may stand above a header. The limit is small, since a title
 * differs from a name only by its place in the file. */
#define MAX_TITLE_ROWS 2
#define MAX_HEADER_ROWS 4

prg_status prg_list_name_exists(const prg_list_sample *list, prg_field field, bool *exists,
                                prg_error *err)
{
    prg_name name;
    *exists = false;
    if (!list->reader->exists ||
        prg_field_name(&list->sample.dialect, field, list->buffer, &name, err) != PRG_OK)
        return PRG_OK;
    return list->reader->exists(list->reader->context, name, exists, err);
}

static size_t column_of_names(const prg_dialect *dialect, const prg_row *row)
{
    size_t id = prg_column_headed(dialect, row, PRG_HEADING_ID, NULL);
    return id != PRG_NO_COLUMN ? id : prg_column_headed(dialect, row, PRG_HEADING_NAME, NULL);
}

/* Whether the lines are single names in sorted order, as prgraph-info lists them. A first line such
 * as "article" is then a name, and not a header. */
static bool names_rise(const prg_sample *sample)
{
    for (size_t row = 1; row < sample->count; row++) {
        prg_field a = sample->rows[row - 1].picked[0];
        prg_field b = sample->rows[row].picked[0];
        if (prg_compare_bytes(a.bytes, a.length, b.bytes, b.length) >= 0)
            return false;
    }
    return sample->dialect.delimiter == PRG_NO_DELIMITER;
}

/* Whether the field is a heading that is unlikely to be a node's name, as "user" might be. */
static bool surely_heads_names(prg_field field)
{
    return prg_heading_of(field) == PRG_HEADING_ID || prg_word_is(field, "name");
}

static bool is_header(const prg_sample *sample, size_t row)
{
    const prg_row *r = &sample->rows[row];
    size_t below = sample->count - row - 1;
    if (below == 0)
        return row == 0 && r->filled > 1 && column_of_names(&sample->dialect, r) != PRG_NO_COLUMN;
    if (r->filled == 1 && r[1].filled > 1)
        return false;
    if (column_of_names(&sample->dialect, r) != PRG_NO_COLUMN)
        return surely_heads_names(r->picked[0]) || !names_rise(sample);
    if (r->filled == 1)
        return below >= 3 && prg_sample_numbers(sample, row + 1, 0) == below;
    return r->filled > 1 && prg_sample_numbers(sample, row + 1, r->filled - 1) == below;
}

static bool has_number(const prg_row *row)
{
    return prg_is_number(row->picked[0]) || prg_is_number(row->picked[1]) ||
           prg_is_number(row->picked[2]);
}

/* Whether the row has text in some column where most entries have numbers. The next few rows do not
 * count as entries if they have no number at all, since the header may go on. */
static bool heads_numbers(const prg_sample *sample, size_t row)
{
    size_t first = row + 1;
    while (first < prg_min(sample->count, row + MAX_HEADER_ROWS) &&
           !has_number(&sample->rows[first]))
        first++;
    for (size_t column = 0; column < PRG_PICKED_FIELDS; column++) {
        size_t numbers = prg_sample_numbers(sample, first, column);
        if (!prg_is_missing_value(sample->rows[row].picked[column]) && numbers > 0 &&
            4 * numbers >= 3 * (sample->count - first))
            return true;
    }
    return false;
}

/* Whether `top` and the next row begin a table that pandas has printed: the headings are indented
 * past the index, whose name stands alone below them. */
static bool is_printed_by_pandas(const prg_sample *sample, size_t top)
{
    const prg_row *r = &sample->rows[top];
    char delimiter = sample->dialect.delimiter;
    if ((delimiter != PRG_BLANKS && delimiter != PRG_NO_DELIMITER) || top + 2 >= sample->count)
        return false;
    /* An indented name above other names must not pass for this, so each row needs a value, and
     * under an unusual name for the index, a number. */
    bool usual = column_of_names(&sample->dialect, &r[1]) == 0;
    for (const prg_row *entry = r + 2; entry < sample->rows + sample->count; entry++)
        if (usual ? entry->picked[1].length == 0 : !prg_is_number(entry->picked[1]))
            return false;
    return r[1].filled == 1 && r[1].start[0] != ' ' &&
           strspn(r->start, " ") > r[1].picked[0].length;
}

/* Whether the row below the header so far is pandas's name of the index, as in "name,,". `exists`
 * tells whether the graph has a node of that name. */
static bool names_index(const prg_sample *sample, const prg_list_header *header, bool exists)
{
    const prg_row *top = &sample->rows[header->first];
    const prg_row *row = &sample->rows[header->end];
    bool usual = column_of_names(&sample->dialect, row) == 0;
    if (top->filled < 2 || row->filled > 1 || row[1].filled < 2)
        return false;
    if (top->picked[0].length == 0 && header->end - header->first > 1)
        return usual || !exists;
    return usual && !exists && !header->names_headed && heads_numbers(sample, header->first);
}

/* Whether that row is a lower level of pandas's grouped columns, as in ",sum". */
static bool is_lower_level(const prg_sample *sample, const prg_list_header *header)
{
    const prg_row *row = &sample->rows[header->end];
    bool beside_index = row[-1].picked[0].length == 0 && row->picked[0].length == 0 &&
                        sample->rows[sample->count - 1].picked[0].length > 0;
    if (beside_index && row[1].filled == 1)
        return true;
    bool nameless = prg_sample_field(sample, header->end, header->name_column).length == 0;
    return (beside_index || nameless) && heads_numbers(sample, header->end);
}

/* Whether that row has the usual headings, and the one above only groups them. It takes two usual
 * words, or one that is neither a likely name nor a node of the graph. */
static bool has_headings_below_groups(const prg_sample *sample, const prg_list_header *header,
                                      bool exists)
{
    const prg_row *row = &sample->rows[header->end];
    if (row->filled < 2 || column_of_names(&sample->dialect, row) == PRG_NO_COLUMN)
        return false;
    size_t usual_words = 0;
    for (size_t column = 0; column < PRG_PICKED_FIELDS; column++)
        usual_words += prg_heading_of(row->picked[column]) != PRG_HEADING_UNKNOWN;
    bool sure = !exists && surely_heads_names(row->picked[0]);
    /* As in "who,how much", "Node," or "Node,Node"; but "id,label" is a whole header. */
    const prg_field *above = row[-1].picked;
    bool groups =
        !header->names_headed || above[1].length == 0 || prg_fields_equal(above[0], above[1]);
    bool above_numbers = heads_numbers(sample, header->end);
    if (sure && usual_words > 1)
        return groups || above_numbers;
    return groups && above_numbers && (sure || usual_words > 1);
}

/* Whether that row, a rule, belongs to the header. "--" can also be a name. So below unusual words
 * it must be as long as they are, and those must be several, or indented as psql does. */
static bool underlines(const prg_sample *sample, const prg_list_header *header)
{
    const prg_row *rule = &sample->rows[header->end];
    if (names_rise(sample) || prg_is_rule(sample, header->end - 1))
        return false;
    bool like_a_table = rule[-1].start[0] == ' ' || rule[-1].picked[1].length > 0 ||
                        rule->picked[0].length > strspn(rule->start, "-");
    return header->names_headed ||
           (like_a_table && rule->picked[0].length >= rule[-1].picked[0].length);
}

/* Whether that row, whose name is no node, gives the units, as "text,kg" does. A misspelt seed must
 * not pass for it, so it may have no digit at all, and must have a word above the weights. */
static bool gives_units(const prg_sample *sample, const prg_list_header *header)
{
    const prg_row *row = &sample->rows[header->end];
    size_t column = prg_list_number_column(sample, header);
    return column != PRG_NO_COLUMN &&
           row->start + strcspn(row->start, "0123456789") >= prg_line_end(row->start, row->end) &&
           !prg_is_missing_value(prg_sample_field(sample, header->end, column)) &&
           heads_numbers(sample, header->end);
}

/* Adds a row of headings to the header. A lower row has the last word on where the names are. */
static void add_headings(const prg_sample *sample, prg_list_header *header)
{
    const prg_row *row = &sample->rows[header->end++];
    header->fields = prg_max(header->fields, row->fields);
    header->filled = prg_max(header->filled, row->filled);
    size_t column = column_of_names(&sample->dialect, row);
    if (column != PRG_NO_COLUMN) {
        header->name_column = column;
        header->names_headed = true;
    }
}

prg_list_header prg_one_row_header(const prg_sample *sample)
{
    prg_list_header header = {0};
    add_headings(sample, &header);
    return header;
}

/* Adds the next row to the header, if it belongs there. Sets *more if the one after it may too. */
static prg_status extend(const prg_list_sample *list, prg_list_header *header, bool *more,
                         prg_error *err)
{
    const prg_sample *sample = &list->sample;
    size_t row = header->end;
    *more = false;
    if (row == sample->count || prg_sample_gap_after(sample, row - 1) ||
        has_number(&sample->rows[row]))
        return PRG_OK;
    bool exists;
    PRG_TRY(prg_list_name_exists(list, prg_sample_field(sample, row, header->name_column), &exists,
                                 err));
    if (prg_is_rule(sample, row)) {
        header->ruled = !exists && underlines(sample, header);
        header->end += header->ruled;
        return PRG_OK;
    }
    if (row + 1 == sample->count)
        return PRG_OK;

    header->indented = row == header->first + 1 && is_printed_by_pandas(sample, header->first) &&
                       (!exists || column_of_names(&sample->dialect, &sample->rows[row]) == 0);
    if (header->indented || names_index(sample, header, exists)) {
        header->fields += header->indented;
        header->filled += header->indented;
        header->name_column = 0;
        header->end++;
        return PRG_OK;
    }
    *more = is_lower_level(sample, header) || has_headings_below_groups(sample, header, exists);
    if (*more)
        add_headings(sample, header);
    else if (list->reader->exists && !exists && sample->rows[row].filled > 1)
        header->end += gives_units(sample, header);
    return PRG_OK;
}

/* Sets *header to the row `first`, and as many rows below it as belong to it. */
static prg_status read_from(const prg_list_sample *list, size_t first, prg_list_header *header,
                            prg_error *err)
{
    *header = (prg_list_header){.first = first, .end = first};
    add_headings(&list->sample, header);
    for (bool more = true; more && header->end - first < MAX_HEADER_ROWS;)
        PRG_TRY(extend(list, header, &more, err));
    return PRG_OK;
}

/* Whether the row is ",0" or "name,0": pandas heads the values of a Series without a name so. */
static bool heads_nameless_series(const prg_sample *sample, const prg_row *row)
{
    return sample->dialect.delimiter == ',' && row == sample->rows && row->filled == 2 &&
           prg_word_is(row->picked[1], "0") &&
           (row->picked[0].length == 0 || surely_heads_names(row->picked[0]));
}

/* The header can begin in the first row, or in a row below a title. In that case the row must have
 * more fields than the one above, or follow an empty line or a comment. A row that is no header by
 * itself can still begin one, if the rows below it continue it. */
prg_status prg_find_list_header(const prg_list_sample *list, prg_list_header *header,
                                prg_error *err)
{
    const prg_sample *sample = &list->sample;
    *header = (prg_list_header){0};
    for (size_t row = 0; row < prg_min(sample->count, MAX_TITLE_ROWS + 1); row++) {
        const prg_row *r = &sample->rows[row];
        bool exists;
        PRG_TRY(prg_list_name_exists(list, r->picked[0], &exists, err));
        size_t column = column_of_names(&sample->dialect, r);
        if (!exists && heads_nameless_series(sample, r))
            return read_from(list, row, header, err);
        if (prg_is_number(r->picked[0]) || prg_is_number(r->picked[1]) ||
            (exists && (r->filled == 1 || column == PRG_NO_COLUMN)))
            break;
        if (row > 0 && r[-1].filled >= r->filled &&
            (!prg_sample_gap_after(sample, row - 1) || column == PRG_NO_COLUMN))
            continue;
        if (is_header(sample, row))
            return read_from(list, row, header, err);
        prg_list_header stacked;
        PRG_TRY(read_from(list, row, &stacked, err));
        if (header->end == 0 && stacked.end > row + 1)
            *header = stacked;
    }
    return PRG_OK;
}

/* The column with that heading, in the lowest row that has one beside the names. */
static size_t column_headed(const prg_sample *sample, const prg_list_header *header,
                            prg_heading heading)
{
    for (size_t row = header->end; row-- > header->first;) {
        size_t column = prg_column_headed(&sample->dialect, &sample->rows[row], heading, NULL);
        if (column != PRG_NO_COLUMN && header->indented && row == header->first)
            column++;
        if (column != PRG_NO_COLUMN && column != header->name_column)
            return column;
    }
    return PRG_NO_COLUMN;
}

size_t prg_list_number_column(const prg_sample *sample, const prg_list_header *header)
{
    if (header->end == 0)
        return 1;
    size_t column = column_headed(sample, header, PRG_HEADING_WEIGHT);
    if (column == PRG_NO_COLUMN)
        column = column_headed(sample, header, PRG_HEADING_AMOUNT);
    if (column != PRG_NO_COLUMN)
        return column;
    column = header->filled == 2 ? 1 - header->name_column : header->name_column + 1;
    return prg_sample_numbers(sample, header->end, column) > 0 ? column : PRG_NO_COLUMN;
}
