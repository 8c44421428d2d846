#include "input/lists/label_layout.h"

#include "input/guess/header.h"
#include "input/guess/headings.h"
#include "input/text/words.h"

#include <inttypes.h>

/* The columns and keys that the output has for every graph. */
static const char *const reserved_headings[] = {"name",      "name_hex",   "score",     "place",
                                                "in_degree", "out_degree", "importance"};

/* The delimiter */

static size_t split_by(prg_sample *sample, char delimiter)
{
    prg_sample_split(sample, prg_dialect_for(delimiter));
    size_t rows = 0;
    for (size_t row = 0; row < sample->count; row++)
        rows += sample->rows[row].fields > 1;
    return rows;
}

/* Whether every row below the first begins with an integer and a space, as "7 Smith, Al" does. The
 * sample is split by blanks. */
static bool spaces_follow_ids(const prg_sample *sample)
{
    for (size_t row = sample->count > 1; row < sample->count; row++) {
        uint64_t id;
        if (!prg_field_integer(sample->rows[row].picked[0], &id))
            return false;
    }
    return true;
}

/* Orders delimiters that split as many rows, the likeliest first. Labels hold more punctuation than
 * names do, so the earlier in the row wins; but one that a space follows may be prose. */
static size_t doubt_about_split(const prg_sample *sample)
{
    const prg_row *row = &sample->rows[0];
    if (row->fields < 2)
        return SIZE_MAX;
    const char *second = row->picked[1].bytes;
    return (size_t)(second - row->start) + (second[-1] == ' ' ? PRG_HEAD_BYTES : 0);
}

/* The comma, semicolon or bar that splits the most rows, or 0. Sets *rows to their number. */
static char best_punctuation(prg_sample *sample, size_t *rows)
{
    char best = 0;
    size_t best_doubt = 0;
    *rows = 0;
    for (const char *delimiter = ",;|"; *delimiter; delimiter++) {
        size_t split = split_by(sample, *delimiter);
        if (split > *rows ||
            (split == *rows && split > 0 && doubt_about_split(sample) < best_doubt)) {
            best = *delimiter;
            *rows = split;
            best_doubt = doubt_about_split(sample);
        }
    }
    return best;
}

/* Returns the delimiter, or 0 if none splits a row. */
static char guess_delimiter(prg_sample *sample)
{
    size_t by_tabs = split_by(sample, '\t');
    if (by_tabs > 0 && sample->rows[0].fields > 1)
        return '\t';
    size_t rows;
    char best = best_punctuation(sample, &rows);
    if (best && prg_has_extension(sample->head, ".csv"))
        return best;
    if (by_tabs > 0)
        return (char)(best && split_by(sample, best) == sample->count ? best : '\t');
    size_t by_blanks = split_by(sample, PRG_BLANKS);
    if (by_blanks > 0 && spaces_follow_ids(sample))
        return PRG_BLANKS;
    return (char)(2 * rows <= sample->count && by_blanks > rows ? PRG_BLANKS : best);
}

static size_t irregular_rows(const prg_sample *sample)
{
    size_t regular;
    prg_sample_width(sample, 0, &regular);
    return sample->count - regular;
}

/* Between tabs a label may well open a quote and never close it. So quotes reach over line ends
 * only if that makes the rows more alike. */
static void split_by_tabs(prg_sample *sample)
{
    prg_dialect by_lines = prg_dialect_for('\t');
    prg_sample_split(sample, by_lines);
    size_t irregular = irregular_rows(sample);
    prg_sample_split(sample, (prg_dialect){.delimiter = '\t', .spreadsheet = true});
    if (irregular_rows(sample) >= irregular)
        prg_sample_split(sample, by_lines);
}

static prg_status split(prg_sample *sample, const prg_label_layout *before, prg_error *err)
{
    char delimiter = sample->declared_delimiter;
    /* A short part could mislead the guess, so the delimiter stays for as long as it fits. */
    char earlier = before->dialect.delimiter;
    if (!delimiter && earlier && earlier != PRG_BLANKS && split_by(sample, '\t') == 0 &&
        split_by(sample, earlier) == sample->count && sample->rows[0].fields == before->width)
        delimiter = earlier;
    if (!delimiter)
        delimiter = guess_delimiter(sample);
    if (!delimiter)
        delimiter = earlier;
    if (!delimiter) {
        prg_set_error(err, PRG_ERR_INPUT,
                      "expected a name and its label, but found %s; separate them by a tab or a "
                      "comma, or give a list of names with --nodes",
                      prg_quote_row(&sample->rows[0]).text);
        return prg_sample_locate(sample, 0, err);
    }
    if (delimiter == '\t')
        split_by_tabs(sample);
    else
        split_by(sample, delimiter);
    return PRG_OK;
}

/* The header */

/* Whether the first row has text in a column where all the others, at least `least`, have
 * numbers. */
static bool heads_numbers(const prg_sample *sample, size_t column, size_t least)
{
    prg_field top = prg_sample_field(sample, 0, column);
    return sample->count > least && !prg_is_missing_value(top) && !prg_is_number(top) &&
           prg_sample_numbers(sample, 1, column) == sample->count - 1;
}

static bool is_usual_heading(prg_field field)
{
    prg_heading heading = prg_heading_of(field);
    return heading == PRG_HEADING_ID || heading == PRG_HEADING_NAME;
}

/* A lone usual word such as "user" may be a name. So may "id" and "name", and that is the likelier
 * reading at the top of a further part. */
static bool begins_with_header(const prg_sample *sample, bool further_part)
{
    const prg_row *row = &sample->rows[0];
    prg_field first = row->picked[0];
    bool usual = is_usual_heading(first);
    if (prg_is_number(first))
        return false;
    if (first.length == 0 || heads_numbers(sample, 0, usual ? 1 : 2) ||
        prg_word_is(row->picked[1], "label"))
        return true;
    if (usual && is_usual_heading(row->picked[1]))
        return true;
    for (size_t column = 2; column < prg_min(row->filled, PRG_MAX_FIELDS); column++)
        if (heads_numbers(sample, column, 2))
            return true;
    return !further_part && (prg_heading_of(first) == PRG_HEADING_ID || prg_word_is(first, "name"));
}

static prg_status check_heading(const prg_label_layout *layout, prg_name heading, prg_error *err)
{
    prg_snippet quoted = prg_quote(heading.bytes, heading.length);
    if (heading.length > PRG_MAX_FIELD_NAME_BYTES)
        return prg_fail(err, PRG_ERR_INPUT,
                        "the heading %s is longer than the limit of %d bytes; shorten it",
                        quoted.text, PRG_MAX_FIELD_NAME_BYTES);
    for (size_t at = 0; at < heading.length; at++)
        if (heading.bytes[at] == ',' || (unsigned char)heading.bytes[at] < ' ')
            return prg_fail(err, PRG_ERR_INPUT,
                            "the heading %s holds a %s, so --fields could not list it; rename it",
                            quoted.text, heading.bytes[at] == ',' ? "comma" : "control character");
    char text[PRG_MAX_FIELD_NAME_BYTES + 1] = {0};
    memcpy(text, heading.bytes, heading.length);
    for (size_t i = 0; i < PRG_COUNT_OF(reserved_headings); i++)
        if (strcmp(text, reserved_headings[i]) == 0)
            return prg_fail(err, PRG_ERR_INPUT,
                            "the heading %s is that of a column which all ranks have; rename it",
                            quoted.text);
    for (size_t field = 0; field < layout->field_count; field++)
        if (strcmp(text, layout->fields[field]) == 0)
            return prg_fail(err, PRG_ERR_INPUT,
                            "the heading %s is taken by column %zu%s; rename it", quoted.text,
                            field + 2,
                            field == 0 ? ", which is the label whatever its heading" : "");
    return PRG_OK;
}

static prg_status add_field(const prg_sample *sample, prg_name_buffer *buffer,
                            prg_label_layout *layout, prg_error *err)
{
    prg_field field = prg_sample_field(sample, 0, layout->field_count + 1);
    if (layout->field_count == PRG_MAX_STORED_FIELDS)
        return prg_fail(err, PRG_ERR_INPUT,
                        "a graph holds at most %d fields; remove the columns from here on",
                        PRG_MAX_STORED_FIELDS);
    if (field.length == 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "the heading is empty; give it one, or remove the column");
    prg_name heading;
    PRG_TRY(prg_field_name(&sample->dialect, field, buffer, &heading, err));
    PRG_TRY(check_heading(layout, heading, err));
    *(char *)mempcpy(layout->fields[layout->field_count++], heading.bytes, heading.length) = '\0';
    return PRG_OK;
}

/* The columns of a table with a header, less the empty ones that a spreadsheet leaves at its
 * right. */
static size_t headed_width(const prg_sample *sample)
{
    size_t filled = 2;
    for (size_t row = 0; row < sample->count; row++)
        filled = prg_max(filled, prg_min(sample->rows[row].filled, sample->rows[0].fields));
    return filled;
}

static prg_status take_header(const prg_sample *sample, prg_name_buffer *buffer,
                              prg_label_layout *layout, prg_error *err)
{
    const prg_row *row = &sample->rows[0];
    layout->header_length = (size_t)(prg_line_end(row->start, row->end) - row->start);
    if (layout->header_length > sizeof layout->header)
        return prg_fail(err, PRG_ERR_INPUT,
                        "the header is longer than the limit of %zu bytes; shorten its headings",
                        sizeof layout->header);
    memcpy(layout->header, row->start, layout->header_length);
    layout->width = headed_width(sample);
    while (layout->field_count + 1 < layout->width)
        if (add_field(sample, buffer, layout, err) != PRG_OK) {
            prg_error_prepend(err, "column %zu: ", layout->field_count + 2);
            return err->status;
        }
    return PRG_OK;
}

/* The most fields in a row of a table without a header. Labels often hold commas and the like, so a
 * row with more of those than the others has lost its quotes. */
static size_t headless_width(const prg_sample *sample)
{
    size_t width = SIZE_MAX;
    for (size_t row = 0; row < sample->count && sample->dialect.delimiter != '\t'; row++)
        if (sample->rows[row].fields > 1)
            width = prg_min(width, sample->rows[row].fields);
    return width;
}

/* The layout */

static void describe(const prg_sample *sample, prg_label_layout *layout)
{
    prg_error *text = &layout->description;
    const prg_row *top = &sample->rows[0];
    prg_set_error(text, PRG_OK, "names and labels separated by %s",
                  prg_delimiter_words(layout->dialect.delimiter).text);
    if (layout->headed) {
        prg_error_append(text, ", below the header %s in line %" PRIu64,
                         prg_quote_headings(&sample->dialect, top).text,
                         prg_sample_line(sample, 0));
        if (prg_is_rule(sample, 1))
            prg_error_append(text, " and %s", prg_quote_row(&top[1]).text);
        return;
    }
    prg_error_append(text, ", with %s; the first name is %s",
                     layout->header_length > 0 ? "the header of an earlier part" : "no header",
                     prg_quote(top->picked[0].bytes, top->picked[0].length).text);
    if (!prg_is_number(top->picked[0]))
        prg_error_append(text, " (if that line is a header, head its second column \"label\")");
}

void prg_label_layout_init(prg_label_layout *layout)
{
    *layout = (prg_label_layout){.field_count = 1, .fields = {"label"}};
}

static prg_status lay_out(const prg_sample *sample, bool headed, prg_name_buffer *buffer,
                          prg_label_layout *layout, prg_error *err)
{
    prg_label_layout_init(layout);
    layout->width = headless_width(sample);
    if (headed && take_header(sample, buffer, layout, err) != PRG_OK)
        return prg_sample_locate(sample, 0, err);
    layout->dialect = sample->dialect;
    layout->label_ends_line =
        sample->dialect.delimiter == PRG_BLANKS && (!headed || sample->rows[0].filled <= 2);
    if (headed)
        layout->dialect.comments = PRG_COMMENTS_HASH_SPACE;
    return PRG_OK;
}

/* Whether a part without a header of its own goes on with the table before it. */
static bool continues(const prg_sample *sample, const prg_label_layout *before)
{
    size_t rows;
    if (before->header_length == 0)
        return before->width == headless_width(sample) || before->label_ends_line;
    return before->label_ends_line || prg_sample_width(sample, 0, &rows) <= before->width;
}

prg_status prg_plan_labels(const prg_head *head, prg_name_buffer *buffer, prg_label_layout *layout,
                           prg_error *err)
{
    prg_sample sample;
    prg_sample_init(&sample, head);
    uint64_t start = (uint64_t)(sample.start - head->bytes);
    layout->description.message[0] = '\0';
    layout->data_offset = start;
    split_by(&sample, '\t');
    if (sample.count == 0 && !head->whole)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: there is no row near the start; remove the comments or empty lines",
                        head->file_name);
    if (sample.count > 0)
        PRG_TRY(split(&sample, layout, err));
    if (sample.count == 0)
        return PRG_OK;

    bool alike = layout->dialect.delimiter == sample.dialect.delimiter;
    bool repeated = alike && prg_is_label_header(layout, sample.rows[0].start, sample.rows[0].end);
    bool headed = repeated || begins_with_header(&sample, alike);
    bool same_table = repeated || (alike && !headed && continues(&sample, layout));
    bool doubtful = !headed && (is_usual_heading(sample.rows[0].picked[0]) ||
                                is_usual_heading(sample.rows[0].picked[1]));
    bool is_news = !same_table || headed != layout->headed || doubtful;
    if (!same_table)
        PRG_TRY(lay_out(&sample, headed, buffer, layout, err));
    layout->dialect.spreadsheet = sample.dialect.spreadsheet;
    layout->headed = headed;
    if (is_news)
        describe(&sample, layout);
    layout->data_offset = start;
    if (headed)
        layout->data_offset = (uint64_t)(sample.rows[prg_is_rule(&sample, 1)].end - head->bytes);
    return PRG_OK;
}
