#include "input/lists/label_table.h"

#include "base/text.h"
#include "input/chunker.h"
#include "input/guess/foreign.h"
#include "input/lists/label_plan.h"
#include "input/lists/name_list.h"
#include "input/text/byte_vector.h"

#include <inttypes.h>

struct prg_label_reader {
    prg_job *job;
    prg_label_consumer consumer;
    prg_label_layout layout;
    bool told_of_columns; /* the notice of columns that are left out was given for this layout */

    const char *null_word; /* the first value such as NULL, if any */
    uint64_t null_word_line;
    bool told_of_nulls;

    /* The row being read: any row numbers, its name, and then its values. */
    prg_name cells[PRG_MAX_ROW_NUMBER_COLUMNS + 1 + PRG_MAX_STORED_FIELDS];
    size_t columns;
    size_t value_bytes;
    bool quote_left_open; /* the row before ended with a quote that never closed */

    /* Of the part being read. */
    uint64_t wide_row_line; /* the first row with columns that are left out, or 0 */
    uint64_t repeated_headers;
    uint64_t rows;
    bool numbered; /* all names so far are integers */
    bool counted;  /* an SQL client's count of rows has ended the table */

    prg_name_buffer name_buffer;
    prg_name_buffer value_buffer;
    char values[PRG_MAX_VALUE_BYTES];
};

uint64_t prg_label_reader_memory_bytes(void)
{
    return sizeof(prg_label_reader) + prg_chunker_memory_bytes(1, PRG_MAX_ROW_BYTES);
}

prg_status prg_label_reader_open(prg_job *job, prg_budget *budget, prg_label_consumer consumer,
                                 prg_label_reader **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    (*out)->job = job;
    (*out)->consumer = consumer;
    prg_label_layout_init(&(*out)->layout);
    return PRG_OK;
}

void prg_label_reader_close(prg_label_reader *reader)
{
    prg_free(reader);
}

static size_t kept_columns(const prg_label_layout *layout)
{
    return layout->name_column + 1 + layout->field_count;
}

/* Sets the cells past the row's columns to empty, and notes whether columns are left out. */
static void end_row(prg_label_reader *self, size_t columns, size_t filled, uint64_t line)
{
    self->columns = columns;
    for (size_t column = columns; column < kept_columns(&self->layout); column++)
        self->cells[column] = (prg_name){"", 0};
    if (filled > kept_columns(&self->layout) && self->wide_row_line == 0)
        self->wide_row_line = line;
}

/* Whether the field is short, and begins as \N and the words of note_null_word do. */
static bool may_be_null(const char *bytes, size_t length)
{
    return length <= 4 && (*bytes == '\\' || *bytes == 'N' || *bytes == 'n');
}

/* Programs write these words for a missing value, but they are real values too: NA is Namibia. */
static void note_null_word(prg_label_reader *self, prg_field field, uint64_t line)
{
    static const char *const words[] = {"NULL", "null", "NA", "N/A", "NaN", "nan", "None"};
    if (self->null_word || field.quoting != PRG_UNQUOTED)
        return;
    for (size_t i = 0; i < PRG_COUNT_OF(words); i++)
        if (field.length == strlen(words[i]) && memcmp(field.bytes, words[i], field.length) == 0) {
            self->null_word = words[i];
            self->null_word_line = line;
        }
}

/* The quick way, for a row of printable ASCII without quotes or padding. Returns the start of the
 * next row, or NULL if this one needs parse_row. The zeros after a chunk stop the search. */
static const char *parse_plain_row(prg_label_reader *self, const char *row, uint64_t line)
{
    const prg_label_layout *layout = &self->layout;
    const signed char delimiter = (signed char)layout->dialect.delimiter;
    const char *field = row;
    size_t column = 0;
    size_t filled = 0;
    if (delimiter == PRG_BLANKS || *row == '#' || *row == '(' || *row == delimiter ||
        prg_is_line_end(*row))
        return NULL;
    for (const char *at = row; at - row < PRG_MAX_VALUE_BYTES; at += PRG_BYTE_VECTOR_SIZE) {
        prg_byte_vector bytes = prg_load_byte_vector(at);
        uint32_t stops = prg_byte_mask((bytes < ' ') | (bytes == '"') | (bytes == delimiter));
        for (; stops; stops &= stops - 1) {
            const char *stop = at + __builtin_ctz(stops);
            bool last = stop[0] == '\n' || (stop[0] == '\r' && stop[1] == '\n');
            if ((!last && *stop != delimiter) || *field == ' ' || stop[-1] == ' ' ||
                column == layout->width || may_be_null(field, (size_t)(stop - field)))
                return NULL;
            if (column < kept_columns(layout))
                self->cells[column] = (prg_name){field, (size_t)(stop - field)};
            column++;
            filled = stop > field ? column : filled;
            field = stop + 1;
            if (last) {
                end_row(self, column, filled, line);
                return self->cells[layout->name_column].length > 0 ? field + (*stop == '\r') : NULL;
            }
        }
    }
    return NULL;
}

static prg_status keep_value(prg_label_reader *self, prg_field field, uint64_t line,
                             prg_name *value, prg_error *err)
{
    *value = (prg_name){"", 0};
    if (field.length == 0 || prg_is_null(field))
        return PRG_OK;
    note_null_word(self, field, line);
    if (memchr(field.bytes, 0, field.length))
        return prg_fail(err, PRG_ERR_INPUT, "the value %s holds a zero byte; remove it",
                        prg_quote(field.bytes, field.length).text);
    /* Only its length is left for prg_field_name to refuse. */
    if (prg_field_name(&self->layout.dialect, field, &self->value_buffer, value, err) != PRG_OK ||
        value->length > sizeof self->values - self->value_bytes)
        return prg_fail(err, PRG_ERR_INPUT,
                        "with %s, the row's values are longer than the limit of %d bytes; shorten "
                        "them, or check the quotes",
                        prg_quote(field.bytes, field.length).text, PRG_MAX_VALUE_BYTES);
    value->bytes = memcpy(self->values + self->value_bytes, value->bytes, value->length);
    self->value_bytes += value->length;
    return PRG_OK;
}

/* Where quotes end with their line, refuses the second line of a value that was meant to have
 * several. It would pass for a name. */
static prg_status check_quotes(prg_label_reader *self, prg_field name, prg_field last,
                               size_t columns, prg_error *err)
{
    bool closes =
        name.quoting == PRG_UNQUOTED && name.length > 0 && name.bytes[name.length - 1] == '"';
    if (self->quote_left_open && (columns == 1 || closes))
        return prg_fail(err, PRG_ERR_INPUT,
                        "this may be the rest of a quoted value in the line above; write its line "
                        "end as \\n, or use CSV");
    self->quote_left_open = last.quoting == PRG_UNQUOTED && last.length > 0 &&
                            last.bytes[0] == '"' && !memchr(last.bytes + 1, '"', last.length - 1);
    return PRG_OK;
}

/* Parses any row into self->cells, unless it has no text. */
static prg_status parse_row(prg_label_reader *self, prg_scanner *s, uint64_t line, prg_error *err)
{
    static const prg_dialect rest_of_line = {.delimiter = PRG_NO_DELIMITER};
    const prg_label_layout *layout = &self->layout;
    const char *start = s->at;
    prg_field name = {"", 0, PRG_UNQUOTED};
    prg_field field;
    size_t column = 0;
    size_t filled = 0;
    self->value_bytes = 0;
    do {
        s->dialect = column == layout->name_column + 1 && layout->label_ends_line
                         ? &rest_of_line
                         : &layout->dialect;
        prg_scan scan = prg_scan_field(s, &field);
        if (scan != PRG_SCAN_OK)
            return prg_fail_scan(scan, err);
        if (column < layout->name_column)
            self->cells[column] = (prg_name){field.bytes, field.length};
        else if (column == layout->name_column)
            name = field;
        else if (column < kept_columns(layout))
            PRG_TRY(keep_value(self, field, line, &self->cells[column], err));
        column++;
        filled = field.length > 0 ? column : filled;
    } while (!s->row_ended);
    s->dialect = &layout->dialect;

    if (filled == 0)
        return PRG_OK;
    if (filled > layout->width)
        return prg_fail(
            err, PRG_ERR_INPUT,
            "expected at most %zu fields separated by %s, but found %zu in %s; put "
            "quotes around a value that holds the delimiter, or give every column a heading",
            layout->width, prg_delimiter_words(layout->dialect.delimiter).text, filled,
            prg_quote_line(start, s->end).text);
    PRG_TRY(check_quotes(self, name, field, column, err));
    if (prg_is_null(name))
        return prg_fail(
            err, PRG_ERR_INPUT,
            "the name is \\N, a database's null; remove the row, or put the name in quotes");
    end_row(self, column, filled, line);
    return prg_field_name(&layout->dialect, name, &self->name_buffer,
                          &self->cells[layout->name_column], err);
}

static prg_status end_table(prg_label_reader *self, uint64_t count, prg_error *err)
{
    self->counted = true;
    if (count == self->rows)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "this line counts %" PRIu64 " rows, but %" PRIu64
                    " are above it; remove it if the table was edited or cut into parts",
                    count, self->rows);
}

/* Refuses the row in self->cells if it seems to stand below the table. It would become a node. */
static prg_status check_row(prg_label_reader *self, const char *start, const char *end,
                            prg_error *err)
{
    if (self->counted)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s follows the count of rows that ends the table; remove one of them",
                        prg_quote_line(start, end).text);
    uint64_t id;
    bool follows_ids = self->numbered && self->rows > 0;
    prg_name name = self->cells[self->layout.name_column];
    self->numbered = self->numbered && prg_parse_decimal(name.bytes, name.length, &id);
    bool has_row_number = self->layout.name_column == 0 ||
                          prg_parse_decimal(self->cells[0].bytes, self->cells[0].length, &id);
    if (!has_row_number ||
        (follows_ids && !self->numbered && prg_is_label_footer(name, self->columns > 1)))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s looks like a row of totals or a note, among numbered rows; remove it",
                        prg_quote_line(start, end).text);
    self->rows++;
    return PRG_OK;
}

/* Reads whatever is at the scanner. Leaves the name empty unless it is a row of the table. */
static prg_status parse_other_line(prg_label_reader *self, prg_scanner *s, uint64_t line,
                                   prg_error *err)
{
    uint64_t count;
    self->cells[self->layout.name_column].length = 0;
    if (prg_at_comment(s)) {
        prg_skip_comment(s, &self->name_buffer.spelling);
    } else if (prg_is_label_header(&self->layout, s->at, s->end)) {
        self->repeated_headers++;
        s->at = prg_next_line(s->at, s->end);
    } else if (s->at < s->end &&
               prg_states_row_count(&(prg_row){.start = s->at, .end = s->end}, &count)) {
        s->at = prg_next_line(s->at, s->end);
        return end_table(self, count, err);
    } else {
        return parse_row(self, s, line, err);
    }
    return PRG_OK;
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    (void)worker;
    prg_label_reader *self = context;
    prg_scanner s = {&self->layout.dialect, chunk->bytes, chunk->bytes + chunk->length, false};
    const prg_name *name = &self->cells[self->layout.name_column];
    for (uint64_t line = chunk->line; s.at < s.end;) {
        const char *start = s.at;
        prg_label_row row = {.values = name + 1, .line = line};
        bool unusual = self->quote_left_open || prg_is_label_header(&self->layout, start, s.end);
        const char *next = unusual ? NULL : parse_plain_row(self, start, line);
        if (next) {
            s.at = next;
            line++;
        } else if (parse_other_line(self, &s, line, err) == PRG_OK) {
            line += prg_count_line_ends(start, (size_t)(s.at - start));
        } else {
            return prg_chunk_locate(chunk, start, err);
        }
        row.name = *name;
        if (row.name.length == 0)
            continue;
        if (check_row(self, start, s.end, err) != PRG_OK)
            return prg_chunk_locate(chunk, start, err);
        PRG_TRY(self->consumer.take_row(self->consumer.context, &row, err));
    }
    return PRG_OK;
}

static void give_notices(prg_label_reader *self, const char *file_name)
{
    if (self->wide_row_line > 0 && !self->told_of_columns)
        prg_notice(self->job,
                   "%s: line %" PRIu64 ": the columns after the label are left out; to keep them "
                   "as fields, add a header that names them",
                   file_name, self->wide_row_line);
    self->told_of_columns |= self->wide_row_line > 0;
    if (self->repeated_headers > 0)
        prg_notice(self->job, "%s: lines that repeat the header (%" PRIu64 " in all) are left out",
                   file_name, self->repeated_headers);
    if (self->null_word && !self->told_of_nulls)
        prg_notice(self->job,
                   "%s: line %" PRIu64 ": %s is kept as a value; if it means that there is none, "
                   "write an empty field or \\N instead",
                   file_name, self->null_word_line, self->null_word);
    self->told_of_nulls = self->null_word != NULL;
    /* How the accents of labels are written does not matter, as it does for names. */
    self->name_buffer.spelling.recoded += self->value_buffer.spelling.recoded;
    prg_tell_spelling(self->job, file_name, self->name_buffer.spelling);
}

static prg_status begin_part(prg_label_reader *self, prg_source *source, prg_error *err)
{
    const prg_label_layout *layout = &self->layout;
    prg_head head;
    PRG_TRY(prg_peek_text(source, &head, err));
    PRG_TRY(prg_refuse_other_text(&head, err));
    PRG_TRY(prg_plan_labels(&head, &self->value_buffer, &self->layout, err));
    if (layout->description.message[0]) {
        prg_notice(self->job, "%s: read as %s", head.file_name, layout->description.message);
        self->told_of_columns = false;
    }
    self->quote_left_open = self->counted = false;
    self->numbered = true;
    self->wide_row_line = self->repeated_headers = self->rows = 0;
    self->name_buffer.spelling = self->value_buffer.spelling = (prg_spelling){0};

    const char *fields[PRG_MAX_STORED_FIELDS];
    for (size_t field = 0; field < layout->field_count; field++)
        fields[field] = layout->fields[field];
    return self->consumer.take_fields(self->consumer.context, fields, layout->field_count, err);
}

prg_status prg_label_reader_read(prg_label_reader *reader, prg_source *source, prg_error *err)
{
    PRG_TRY(begin_part(reader, source, err));
    prg_chunk_plan plan = {.dialect = reader->layout.dialect,
                           .parse = parse_chunk,
                           .context = reader,
                           .workers = 1,
                           .skip_bytes = reader->layout.data_offset};
    PRG_TRY(prg_read_chunks(reader->job, source, &plan, err));
    give_notices(reader, prg_source_name(source));
    return PRG_OK;
}
