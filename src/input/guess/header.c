/* Three things suggest a header: the usual column names, text above numbers, and names that appear
 * in no other row. A row whose names do recur, or resemble later ones, is an edge. */
#include "input/guess/header.h"

#include "input/guess/headings.h"
#include "input/text/words.h"

/* The fewest rows from which to judge what is usual in a column. */
#define MIN_ROWS_TO_JUDGE 3
/* The fewest rows below a possible header for which all_others_connect can be true. */
#define CONNECTED_ROWS 10

typedef enum { EDGE, HEADER, EITHER } verdict;

static size_t rows_near_top(const prg_sample *sample)
{
    return prg_min(sample->count, PRG_MAX_TITLE_ROWS);
}

/* Whether a row has the right number of fields to be the header of the rows below. That rules out a
 * title split at its spaces. The row may have one field fewer than they do, since R writes no
 * heading above its column of row names. */
static bool fits_rows_below(const prg_sample *sample, size_t row)
{
    size_t filled = sample->rows[row].filled;
    if (filled < 2 || sample->dialect.delimiter != PRG_BLANKS || row + 1 == sample->count)
        return filled >= 2;
    size_t alike;
    size_t width = prg_sample_width(sample, row + 1, &alike);
    return filled == width || filled + 1 == width;
}

size_t prg_row_naming_ends(const prg_sample *sample)
{
    for (size_t row = 0; row < rows_near_top(sample); row++)
        if (prg_names_both_ends(&sample->dialect, &sample->rows[row]) &&
            fits_rows_below(sample, row))
            return row;
    return PRG_NO_ROW;
}

static size_t leading_letters(prg_field field)
{
    size_t count = 0;
    while (count < field.length && prg_is_letter(field.bytes[count]))
        count++;
    return count;
}

/* Whether two names follow one pattern, as "u" and "x" do, or "page1" and "page7". */
static bool resemble(prg_field a, prg_field b)
{
    if (a.length == 1 && b.length == 1)
        return leading_letters(a) == leading_letters(b);
    size_t stem = leading_letters(a);
    return prg_fields_equal(a, b) ||
           (stem > 0 && stem < a.length && stem < b.length && stem == leading_letters(b) &&
            !memcmp(a.bytes, b.bytes, stem));
}

/* Whether either of a row's first two fields matches one in another row. A copy of the row, as in
 * files that were joined, does not count. */
static bool recurs(const prg_sample *sample, size_t row, bool (*match)(prg_field, prg_field))
{
    const prg_field *own = sample->rows[row].picked;
    for (size_t other = 0; other < sample->count; other++) {
        const prg_field *theirs = sample->rows[other].picked;
        if (prg_fields_equal(own[0], theirs[0]) && prg_fields_equal(own[1], theirs[1]))
            continue;
        for (size_t i = 0; i < 4; i++)
            if (own[i / 2].length > 0 && match(own[i / 2], theirs[i % 2]))
                return true;
    }
    return false;
}

static size_t numbers_among_ends(const prg_sample *sample, size_t row)
{
    const prg_field *field = sample->rows[row].picked;
    return (size_t)prg_is_number(field[0]) + prg_is_number(field[1]);
}

static bool mostly_numbers(const prg_sample *sample, size_t first, size_t column)
{
    return first < sample->count &&
           prg_sample_numbers(sample, first, column) * 4 >= (sample->count - first) * 3;
}

bool prg_is_missing_value(prg_field field)
{
    static const char *const words[] = {"", "-", "?", "na", "n/a", "nan", "null", "none", "inf"};
    for (size_t i = 0; i < PRG_COUNT_OF(words); i++)
        if (prg_word_is(field, words[i]))
            return true;
    return field.bytes[0] == '#'; /* #N/A, #DIV/0! */
}

static bool heads_numbers(const prg_sample *sample, size_t row, size_t column)
{
    prg_field field = prg_sample_field(sample, row, column);
    return !prg_is_missing_value(field) && !prg_is_number(field) &&
           mostly_numbers(sample, row + 1, column);
}

/* Whether the sample is the whole file, at least CONNECTED_ROWS rows follow `row`, and each of
 * those shares a name with another row. */
static bool all_others_connect(const prg_sample *sample, size_t row)
{
    for (size_t other = row + 1; other < sample->count; other++)
        if (!recurs(sample, other, prg_fields_equal))
            return false;
    return sample->whole && sample->count - row > CONNECTED_ROWS;
}

/* Whether a row is a header, an edge, or could be either. */
static verdict judge(const prg_sample *sample, size_t row)
{
    const prg_row *r = &sample->rows[row];
    size_t below = sample->count - row - 1;
    if (below == 0)
        return EDGE;
    if (r->picked[0].length == 0) /* pandas leaves its row numbers without a heading */
        return r->filled > 2 && prg_is_number(r[1].picked[0]) ? HEADER : EDGE;
    size_t weight = prg_column_headed(&sample->dialect, r, PRG_HEADING_WEIGHT, NULL);
    if (weight != PRG_NO_COLUMN && r->filled > 2 && heads_numbers(sample, row, weight))
        return HEADER;
    if (numbers_among_ends(sample, row) > 0 || recurs(sample, row, prg_fields_equal))
        return EDGE;
    for (size_t column = 2; column < prg_min(r->filled, 16); column++)
        if (heads_numbers(sample, row, column))
            return HEADER;
    if (recurs(sample, row, resemble))
        return EDGE;

    int usual_words = (prg_heading_of(r->picked[0]) != PRG_HEADING_UNKNOWN) +
                      (prg_heading_of(r->picked[1]) != PRG_HEADING_UNKNOWN);
    int above_numbers = heads_numbers(sample, row, 0) + heads_numbers(sample, row, 1);
    if (usual_words + above_numbers > 2 || usual_words == 2 ||
        (above_numbers > 0 && below >= MIN_ROWS_TO_JUDGE))
        return HEADER;
    if (above_numbers == 2)
        return EITHER;
    bool often_headed = sample->dialect.spreadsheet;
    return often_headed && (usual_words > 0 || all_others_connect(sample, row)) ? EITHER : EDGE;
}

/* Whether all rows above `row` look like a title. Each must be set apart from the table, by its
 * number of fields, an empty field, or an empty line or comment below it, and must not begin with
 * numbers as an edge does. */
static bool lies_below_title(const prg_sample *sample, size_t row)
{
    bool gap = false;
    size_t filled = sample->rows[row].filled;
    for (size_t above = row; above-- > 0;) {
        const prg_row *r = &sample->rows[above];
        gap |= prg_sample_gap_after(sample, above);
        bool other_shape = r->filled < filled || r->picked[0].length == 0 ||
                           r->picked[1].length == 0 ||
                           (r->filled > filled && sample->dialect.delimiter == PRG_BLANKS);
        if (numbers_among_ends(sample, above) == prg_min(r->filled, 2) || !(gap || other_shape))
            return false;
    }
    return true;
}

static bool holds_numbered_edges(const prg_sample *sample, size_t first)
{
    return first < sample->count && numbers_among_ends(sample, first) == 2 &&
           mostly_numbers(sample, first, 0) && mostly_numbers(sample, first, 1);
}

static bool is_lone_text(const prg_sample *sample, size_t row)
{
    return numbers_among_ends(sample, row) == 0 && !recurs(sample, row, prg_fields_equal);
}

bool prg_may_be_header(const prg_sample *sample, size_t row)
{
    return row + 1 < sample->count && numbers_among_ends(sample, row) == 0 &&
           !recurs(sample, row, resemble);
}

bool prg_is_rule(const prg_sample *sample, size_t row)
{
    if (row >= sample->count)
        return false;
    const char *start = sample->rows[row].start;
    size_t length = (size_t)(prg_line_end(start, sample->rows[row].end) - start);
    return strspn(start, "-+|:,; \t") == length && memmem(start, length, "--", 2);
}

/* Whether a rule lies below the row. It could also be an edge, if its dashes name a node again, or
 * if they are few, as in the placeholder "--". Below a sure header, three are enough. */
static bool is_underlined(const prg_sample *sample, size_t row, bool surely_header)
{
    if (!prg_is_rule(sample, row + 1) || prg_sample_gap_after(sample, row) ||
        recurs(sample, row + 1, prg_fields_equal))
        return false;
    size_t dashes = strspn(strchr(sample->rows[row + 1].start, '-'), "-");
    size_t letters = sample->rows[row].picked[0].length;
    return dashes >= (surely_header ? prg_min(letters, 3) : prg_max(letters, 3));
}

prg_top prg_top_with_header(const prg_sample *sample, size_t row)
{
    return (prg_top){.header = row, .first_data = row + 1 + is_underlined(sample, row, true)};
}

static prg_status fail_ambiguous(const prg_sample *sample, size_t row, prg_error *err)
{
    prg_set_error(err, PRG_ERR_INPUT,
                  "%s could be a header or an edge; say which with --header yes or --header no",
                  prg_quote_row(&sample->rows[row]).text);
    return prg_sample_locate(sample, row, err);
}

static prg_status take_header(const prg_sample *sample, prg_header_rule rule, size_t row,
                              prg_top *top, prg_error *err)
{
    *top = prg_top_with_header(sample, row);
    size_t next = top->first_data;
    if (rule == PRG_HEADER_YES || next + MIN_ROWS_TO_JUDGE >= sample->count ||
        !is_lone_text(sample, next) || !holds_numbered_edges(sample, next + 1))
        return PRG_OK;
    prg_set_error(err, PRG_ERR_INPUT,
                  "%s looks like a second header row; remove it, or say --header yes to read it "
                  "as an edge",
                  prg_quote_row(&sample->rows[next]).text);
    return prg_sample_locate(sample, next, err);
}

/* Finds the header and the first edge, in a table where prg_row_naming_ends found no usable
 * header. */
static prg_status find_plain_top(const prg_sample *sample, prg_header_rule rule, prg_top *top,
                                 prg_error *err)
{
    for (size_t row = 0; row < rows_near_top(sample); row++) {
        if (!lies_below_title(sample, row))
            continue;
        if (row > 0 && holds_numbered_edges(sample, row) && is_lone_text(sample, row - 1)) {
            top->first_data = row;
            return PRG_OK;
        }
        bool above_gap = row + 2 < sample->count && prg_sample_gap_after(sample, row) &&
                         judge(sample, row + 1) == HEADER;
        if (!fits_rows_below(sample, row) || above_gap)
            continue;
        verdict found = rule == PRG_HEADER_YES && (row == 0 || !numbers_among_ends(sample, row))
                            ? HEADER
                            : judge(sample, row);
        if (found == HEADER || (is_underlined(sample, row, false) && is_lone_text(sample, row)))
            return take_header(sample, rule, row, top, err);
        if (found == EITHER)
            return fail_ambiguous(sample, row, err);
        if (row == 1 && sample->rows[0].filled == 1 && prg_sample_gap_after(sample, 0) &&
            is_lone_text(sample, 0))
            top->first_data = 1;
        break;
    }
    top->first_data |= rule == PRG_HEADER_YES;
    return PRG_OK;
}

prg_status prg_find_top(const prg_sample *sample, prg_header_rule rule, prg_top *top,
                        prg_error *err)
{
    *top = (prg_top){.header = PRG_NO_ROW};
    if (rule == PRG_HEADER_NO || sample->count == 0)
        return PRG_OK;
    size_t row = prg_row_naming_ends(sample);
    if (row == PRG_NO_ROW)
        return find_plain_top(sample, rule, top, err);

    bool again = recurs(sample, row, prg_fields_equal);
    bool on_top = lies_below_title(sample, row) || holds_numbered_edges(sample, row + 1);
    if (again && !on_top)
        return find_plain_top(sample, rule, top, err);
    size_t numbered_above = 0;
    for (size_t above = 0; above < row; above++)
        numbered_above += numbers_among_ends(sample, above) == 2;
    if (rule == PRG_HEADER_GUESS && (again || !on_top || numbered_above > 0))
        return fail_ambiguous(sample, row, err);
    return take_header(sample, rule, row, top, err);
}

prg_status prg_find_top_of_lists(const prg_sample *sample, prg_header_rule rule, prg_top *top,
                                 prg_error *err)
{
    verdict found = rule == PRG_HEADER_YES && sample->count > 0 ? HEADER : EDGE;
    if (rule == PRG_HEADER_GUESS && sample->count > 0)
        found = judge(sample, 0);
    *top = (prg_top){.header = found == HEADER ? 0 : PRG_NO_ROW, .first_data = found == HEADER};
    return found == EITHER ? fail_ambiguous(sample, 0, err) : PRG_OK;
}
