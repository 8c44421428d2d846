#include "input/text/fields.h"

#include "input/text/byte_vector.h"

prg_dialect prg_dialect_for(char delimiter)
{
    bool plain = prg_is_blank(delimiter) || delimiter == PRG_NO_DELIMITER;
    return (prg_dialect){.delimiter = delimiter, .spreadsheet = !plain};
}

prg_snippet prg_delimiter_words(char delimiter)
{
    switch (delimiter) {
    case PRG_BLANKS:
        return (prg_snippet){"spaces"};
    case '\t':
        return (prg_snippet){"tabs"};
    case ',':
        return (prg_snippet){"commas"};
    case ';':
        return (prg_snippet){"semicolons"};
    default:
        return prg_quote(&delimiter, 1);
    }
}

static bool is_padding(const prg_dialect *dialect, char c)
{
    return prg_is_blank(c) && !dialect->own_csv &&
           (c != dialect->delimiter || dialect->delimiter == PRG_BLANKS);
}

static const char *skip_padding(const prg_scanner *s, const char *at)
{
    while (at < s->end && is_padding(s->dialect, *at))
        at++;
    return at;
}

static bool ends_field(const prg_scanner *s, const char *at)
{
    char delimiter = s->dialect->delimiter;
    return at == s->end || *at == delimiter || prg_is_line_end(*at) ||
           (*at == '\t' && delimiter == PRG_BLANKS);
}

/* Skips 16 bytes at a time towards the first byte that is `one`, `other`, a tab or a line end. It
 * may stop before that byte, so the caller must check. */
static const char *skip_to_special(const char *at, const char *end, char one, char other)
{
    for (; end - at >= PRG_BYTE_VECTOR_SIZE; at += PRG_BYTE_VECTOR_SIZE) {
        prg_byte_vector bytes = prg_load_byte_vector(at);
        uint32_t stops = prg_byte_mask(((bytes >= '\t') & (bytes <= '\r')) |
                                       (bytes == (signed char)one) | (bytes == (signed char)other));
        if (stops)
            return at + __builtin_ctz(stops);
    }
    return at;
}

static const char *find_field_end(const prg_scanner *s, const char *at)
{
    char delimiter = s->dialect->delimiter;
    while (!ends_field(s, at = skip_to_special(at, s->end, delimiter, delimiter)))
        at++;
    return at;
}

/* Moves past the delimiter or the line end at `at`. */
static void end_field(prg_scanner *s, const char *at)
{
    bool blanks = s->dialect->delimiter == PRG_BLANKS;
    if (blanks) {
        at = prg_skip_blanks(at, s->end);
        if (s->end - at >= 2 && at[0] == '#' && at[1] == ' ') /* a comment after the data */
            at = prg_line_end(at, s->end);
    }
    s->row_ended = at == s->end || prg_is_line_end(*at);
    s->at = s->row_ended ? prg_next_line(at, s->end) : at + !blanks;
}

/* Returns the quote that closes a field, or NULL if there is none. `at` is just past the opening
 * quote. */
static const char *find_closing_quote(const prg_scanner *s, const char *at, prg_quoting quoting)
{
    bool escapes = quoting == PRG_QUOTED_WITH_ESCAPES;
    for (; (at = skip_to_special(at, s->end, '"', '\\')) < s->end; at++) {
        bool has_next = at + 1 < s->end;
        if (*at == '"' && (escapes || !has_next || at[1] != '"'))
            return at;
        if (prg_is_line_end(*at) && !s->dialect->spreadsheet)
            return NULL;
        bool escaped = escapes && *at == '\\';
        if (escaped && (!has_next || !at[1] || !strchr("\\\"trn", at[1])))
            return NULL;
        at += escaped || *at == '"';
    }
    return NULL;
}

static prg_scan scan_quoted(prg_scanner *s, const char *start, prg_quoting quoting,
                            prg_field *field)
{
    const char *closing = find_closing_quote(s, start + 1, quoting);
    if (!closing)
        return PRG_SCAN_OPEN_QUOTE;
    *field = (prg_field){start + 1, (size_t)(closing - start - 1), quoting};
    const char *after = closing + 1;
    if (!ends_field(s, after))
        after = skip_padding(s, after);
    if (!ends_field(s, after))
        return PRG_SCAN_AFTER_QUOTE;
    end_field(s, after);
    return PRG_SCAN_OK;
}

/* Whether a field that failed to scan as quoted may be read as plain text that begins with a quote.
 * Outside CSV, a name such as "Weird Al" Yankovic is usually written without further quoting. */
static bool quote_may_be_text(const prg_dialect *dialect, prg_scan scan, const prg_field *field)
{
    if (!dialect->spreadsheet)
        return true;
    return dialect->delimiter == '\t' && scan == PRG_SCAN_AFTER_QUOTE &&
           prg_line_end(field->bytes, field->bytes + field->length) == field->bytes + field->length;
}

prg_scan prg_scan_field(prg_scanner *s, prg_field *field)
{
    const char *start = skip_padding(s, s->at);
    if (start < s->end && *start == '"') {
        if (!s->dialect->spreadsheet &&
            scan_quoted(s, start, PRG_QUOTED_WITH_ESCAPES, field) == PRG_SCAN_OK)
            return PRG_SCAN_OK;
        prg_scan scan = scan_quoted(s, start, PRG_QUOTED, field);
        if (scan == PRG_SCAN_OK || !quote_may_be_text(s->dialect, scan, field))
            return scan;
    }
    const char *stop = find_field_end(s, start);
    end_field(s, stop);
    while (stop > start && is_padding(s->dialect, stop[-1]))
        stop--;
    *field = (prg_field){start, (size_t)(stop - start), PRG_UNQUOTED};
    return PRG_SCAN_OK;
}

prg_status prg_fail_scan(prg_scan scan, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s; put the whole field in quotes, and double each quote within it",
                    scan == PRG_SCAN_OPEN_QUOTE ? "a quote opens and never closes"
                                                : "text follows a closing quote");
}

bool prg_at_comment(prg_scanner *s)
{
    if (s->end - s->at >= 3 && memcmp(s->at, "\xEF\xBB\xBF", 3) == 0)
        s->at += 3;
    const char *at = skip_padding(s, s->at);
    if (at == s->end || *at != '#' || s->dialect->comments == PRG_COMMENTS_NONE)
        return false;
    return s->dialect->comments == PRG_COMMENTS_HASH || at + 1 == s->end || at[1] == ' ' ||
           prg_is_line_end(at[1]);
}

/* If the scanner is at a "{" in a blank-separated row, takes the rest of the line as one field and
 * returns true. NetworkX writes an edge's attributes that way, with spaces: {'weight': 2}. */
static bool scan_attributes(prg_scanner *s, prg_field *field)
{
    if (s->dialect->delimiter != PRG_BLANKS || s->at == s->end || *s->at != '{')
        return false;
    const char *stop = prg_line_end(s->at, s->end);
    *field = (prg_field){s->at, (size_t)(stop - s->at), PRG_UNQUOTED};
    end_field(s, stop);
    return true;
}

prg_scan prg_scan_row(prg_scanner *s, const size_t columns[PRG_PICKED_FIELDS], prg_row *row)
{
    row->start = s->at;
    row->fields = row->filled = 0;
    for (size_t i = 0; i < PRG_PICKED_FIELDS; i++)
        row->picked[i] = (prg_field){s->at, 0, PRG_UNQUOTED};
    do {
        prg_field field;
        if (row->fields < 2 || !scan_attributes(s, &field)) {
            prg_scan scan = prg_scan_field(s, &field);
            if (scan != PRG_SCAN_OK)
                return scan;
        }
        for (size_t i = 0; i < PRG_PICKED_FIELDS; i++)
            if (columns[i] == row->fields)
                row->picked[i] = field;
        row->fields++;
        if (field.length > 0)
            row->filled = row->fields;
    } while (!s->row_ended);
    row->end = s->at;
    return PRG_SCAN_OK;
}

prg_field prg_row_field(const prg_dialect *dialect, const prg_row *row, size_t column)
{
    prg_scanner scanner = {.dialect = dialect, .at = row->start, .end = row->end};
    prg_row again;
    (void)prg_scan_row(&scanner, (size_t[]){column, PRG_NO_COLUMN, PRG_NO_COLUMN}, &again);
    return again.picked[0];
}

prg_scan prg_skip_row(prg_scanner *s)
{
    prg_field field;
    prg_scan scan;
    do
        scan = prg_scan_field(s, &field);
    while (scan == PRG_SCAN_OK && !s->row_ended);
    return scan;
}

size_t prg_whole_rows(const prg_dialect *dialect, const char *bytes, size_t length)
{
    length = prg_whole_lines(bytes, length);
    prg_scanner s = {.dialect = dialect, .at = bytes, .end = bytes + length};
    for (const char *quote;
         dialect->spreadsheet && (quote = memchr(s.at, '"', (size_t)(s.end - s.at)));) {
        const char *row = quote;
        while (row > s.at && !prg_is_line_end(row[-1]))
            row--;
        s.at = row;
        if (prg_at_comment(&s)) {
            s.at = prg_next_line(s.at, s.end);
            continue;
        }
        prg_scan scan = prg_skip_row(&s);
        if (scan == PRG_SCAN_OPEN_QUOTE)
            return (size_t)(row - bytes);
        if (scan != PRG_SCAN_OK)
            break; /* a malformed row: the parser will report it, so later rows do not matter */
    }
    return length;
}
