#include "input/lists/label_plan.h"

#include "input/guess/headings.h"
#include "input/lists/label_delimiter.h"
#include "input/lists/label_header.h"
#include "input/text/words.h"

#include <inttypes.h>

/* The columns and keys that the output has for every graph. */
static const char *const reserved_headings[] = {"name",      "name_hex",   "score",     "place",
                                                "in_degree", "out_degree", "importance"};

/* The fields */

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
                            layout->name_column + field + 2,
                            field == 0 ? ", which is the label whatever its heading" : "");
    return PRG_OK;
}

static prg_status add_field(const prg_sample *sample, prg_field field, prg_name_buffer *buffer,
                            prg_label_layout *layout, prg_error *err)
{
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
static size_t headed_width(const prg_sample *sample, const prg_label_header *header)
{
    const prg_row *top = &sample->rows[header->row];
    size_t filled = prg_max(header->name_column + 2, top->filled + header->shift);
    for (size_t row = header->first_data; row < sample->count; row++)
        filled = prg_max(filled, prg_min(sample->rows[row].filled, top->fields + header->shift));
    return filled;
}

static prg_status take_header(const prg_sample *sample, const prg_label_header *header,
                              prg_name_buffer *buffer, prg_label_layout *layout, prg_error *err)
{
    const prg_row *row = &sample->rows[header->row];
    layout->header_length = (size_t)(prg_line_end(row->start, row->end) - row->start);
    if (layout->header_length > sizeof layout->header)
        return prg_fail(err, PRG_ERR_INPUT,
                        "the header is longer than the limit of %zu bytes; shorten its headings",
                        sizeof layout->header);
    memcpy(layout->header, row->start, layout->header_length);
    layout->name_column = header->name_column;
    layout->width = headed_width(sample, header);
    for (size_t column = header->name_column + 2; column < layout->width; column++)
        if (add_field(sample, prg_label_heading(sample, header, column), buffer, layout, err) !=
            PRG_OK) {
            prg_error_prepend(err, "column %zu: ", column + 1);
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

static void describe(const prg_sample *sample, const prg_label_header *header,
                     prg_label_layout *layout)
{
    prg_error *text = &layout->description;
    const prg_row *top = &sample->rows[header->row];
    prg_set_error(text, PRG_OK, "names and labels separated by %s",
                  prg_delimiter_words(layout->dialect.delimiter).text);
    if (layout->name_column > 0)
        prg_error_append(text, ", with the names in column %zu, after row numbers",
                         layout->name_column + 1);
    if (layout->headed) {
        prg_error_append(text, ", below the header %s in line %" PRIu64,
                         prg_quote_headings(&sample->dialect, top).text,
                         prg_sample_line(sample, header->row));
        if (header->first_data > header->row + 1)
            prg_error_append(text, " and %s", prg_quote_row(&top[1]).text);
        for (size_t row = 0; row < header->row; row++)
            prg_error_append(text, "%s %s", row == 0 ? ", with the title" : " and",
                             prg_quote_row(&sample->rows[row]).text);
        return;
    }
    prg_field name = prg_sample_field(sample, 0, layout->name_column);
    prg_error_append(text, ", with %s; the first name is %s",
                     layout->header_length > 0 ? "the header of an earlier part" : "no header",
                     prg_quote(name.bytes, name.length).text);
    if (!prg_is_number(top->picked[0]))
        prg_error_append(text, " (if that line is a header, head its second column \"label\")");
}

void prg_label_layout_init(prg_label_layout *layout)
{
    *layout = (prg_label_layout){.field_count = 1, .fields = {"label"}};
}

static prg_status lay_out(const prg_sample *sample, const prg_label_header *header,
                          prg_name_buffer *buffer, prg_label_layout *layout, prg_error *err)
{
    bool headed = header->first_data > 0;
    prg_label_layout_init(layout);
    layout->width = headless_width(sample);
    if (headed && take_header(sample, header, buffer, layout, err) != PRG_OK)
        return prg_sample_locate(sample, header->row, err);
    layout->dialect = sample->dialect;
    layout->label_ends_line = sample->dialect.delimiter == PRG_BLANKS && layout->field_count == 1;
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

bool prg_is_label_footer(prg_name name, bool delimited)
{
    static const char *const totals[] = {
        "total", "totals", "total:", "sum", "grand total", "grand"};
    prg_field field = {name.bytes, name.length, PRG_UNQUOTED};
    for (size_t i = 0; i < PRG_COUNT_OF(totals); i++)
        if (prg_word_is(field, totals[i]))
            return true;
    return !delimited && memchr(name.bytes, ' ', name.length);
}

/* Keeps a footer from hiding that the names are numbers. The reader will refuse it. */
static void drop_footer(prg_sample *sample)
{
    const prg_row *last = &sample->rows[sample->count - 1];
    prg_name name = {last->picked[0].bytes, last->picked[0].length};
    if (sample->count > 1 && prg_is_number(last[-1].picked[0]) &&
        prg_is_label_footer(name, last->fields > 1))
        sample->count--;
}

prg_status prg_plan_labels(const prg_head *head, prg_name_buffer *buffer, prg_label_layout *layout,
                           prg_error *err)
{
    prg_sample sample;
    prg_sample_init(&sample, head);
    uint64_t start = (uint64_t)(sample.start - head->bytes);
    layout->description.message[0] = '\0';
    layout->data_offset = start;
    PRG_TRY(prg_split_labels(&sample, layout, err));
    if (sample.count == 0 && !head->whole)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: there is no row near the start; remove the comments or empty lines",
                        head->file_name);
    if (sample.count == 0)
        return PRG_OK;
    drop_footer(&sample);

    bool alike = layout->dialect.delimiter == sample.dialect.delimiter;
    bool may_continue =
        alike && (continues(&sample, layout) ||
                  prg_is_label_header(layout, sample.rows[0].start, sample.rows[0].end));
    prg_label_header header;
    PRG_TRY(prg_find_label_header(&sample, may_continue ? layout : NULL, &header, err));
    const prg_row *top = &sample.rows[header.row];
    bool headed = header.first_data > 0;
    bool same_table =
        may_continue && (!headed || prg_is_label_header(layout, top->start, top->end));
    bool is_news = !same_table || headed != layout->headed || header.row > 0 ||
                   (!headed && prg_may_be_label_header(&sample, 0));
    if (!same_table)
        PRG_TRY(lay_out(&sample, &header, buffer, layout, err));
    layout->dialect.spreadsheet = sample.dialect.spreadsheet;
    layout->headed = headed;
    if (is_news)
        describe(&sample, &header, layout);
    layout->data_offset = start;
    if (headed)
        layout->data_offset = (uint64_t)(sample.rows[header.first_data - 1].end - head->bytes);
    return PRG_OK;
}
