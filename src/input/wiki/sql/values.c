#include "input/wiki/sql/values.h"

#include "input/text/ascii.h"
#include "input/text/digits.h"

prg_status prg_sql_lay_out(const prg_sql_table *table,
                           const prg_sql_field fields[PRG_SQL_MAX_FIELDS], prg_sql_layout *layout,
                           prg_error *err)
{
    *layout = (prg_sql_layout){.table = table};
    memset(layout->fields, PRG_SQL_MAX_FIELDS, sizeof layout->fields);
    for (uint8_t f = 0; f < PRG_SQL_MAX_FIELDS; f++) {
        if (!fields[f].column)
            continue;
        size_t column = prg_sql_find_column(table, fields[f].column);
        if (column < table->column_count) {
            layout->types[column] = (uint8_t)fields[f].type;
            layout->fields[column] = f;
            layout->has_text |= fields[f].type >= PRG_SQL_TEXT;
        } else if (!fields[f].optional) {
            return prg_fail(err, PRG_ERR_INPUT,
                            "the %s table has no column %s; give a dump of a MediaWiki table",
                            table->name, fields[f].column);
        }
    }
    return PRG_OK;
}

/* A mask whose lowest set bit is in the first byte of `word` that equals `value`. */
static uint64_t bytes_equal_to(uint64_t word, char value)
{
    word ^= PRG_EACH_BYTE(value);
    return (word - PRG_EACH_BYTE(1)) & ~word & PRG_EACH_BYTE(0x80);
}

const char *prg_sql_string_end(const char *at, const char *end, bool *has_escapes)
{
    while (at < end) {
        uint64_t word = prg_load64(at);
        uint64_t special = bytes_equal_to(word, '\'') | bytes_equal_to(word, '\\');
        if (!special) {
            at += 8;
            continue;
        }
        at += __builtin_ctzll(special) / 8;
        if (at[0] == '\'' && at[1] != '\'')
            return at;
        *has_escapes = true;
        at += 2;
    }
    return end;
}

static char unescape(char letter)
{
    static const char letters[] = {'0', 'b', 'n', 'r', 't', 'Z'};
    const char *found = memchr(letters, letter, sizeof letters);
    if (!found)
        return letter;
    return "\0\b\n\r\t\x1A"[found - letters];
}

/* Copies a string's content to `room`, undoing its escapes. If it does not fit, the length returned
 * is PRG_MAX_TITLE_BYTES + 1. */
static prg_name unescape_text(const char *at, const char *end, char room[PRG_MAX_TITLE_BYTES])
{
    size_t length = 0;
    for (; at < end && length < PRG_MAX_TITLE_BYTES; at++) {
        char byte = *at;
        if (byte == '\\')
            byte = unescape(*++at);
        else if (byte == '\'')
            at++;
        room[length++] = byte;
    }
    return (prg_name){room, length + (at < end)};
}

/* Decodes hexadecimal digits like unescape_text. An odd number of them lacks a leading zero. */
static prg_name decode_hex(prg_name digits, char room[PRG_MAX_TITLE_BYTES])
{
    size_t length = (digits.length + 1) / 2;
    if (length > PRG_MAX_TITLE_BYTES)
        return (prg_name){room, PRG_MAX_TITLE_BYTES + 1};
    const char *at = digits.bytes;
    for (size_t i = 0; i < length; i++) {
        unsigned high = i == 0 && digits.length % 2 ? 0 : prg_hex_digit(*at++);
        room[i] = (char)(16 * high + prg_hex_digit(*at++));
    }
    return (prg_name){room, length};
}

typedef enum { PLAIN, ESCAPED, HEXADECIMAL } string_form;

/* The take_ functions below, and skip_value, parse one value at `at`. They return its end, or NULL
 * if no value of their type is there. */

/* 0x4142 or x'4142', as mysqldump --hex-blob writes binary strings. */
static const char *take_hex(const char *at, prg_name *digits)
{
    bool quoted = prg_lower(at[0]) == 'x' && at[1] == '\'';
    if (!quoted && (at[0] != '0' || at[1] != 'x'))
        return NULL;
    const char *after = at + 2;
    while (prg_hex_digit(*after) < 16)
        after++;
    *digits = (prg_name){at + 2, (size_t)(after - at) - 2};
    if (quoted)
        return *after == '\'' && digits->length % 2 == 0 ? after + 1 : NULL;
    return digits->length > 0 ? after : NULL;
}

static const char *take_string(const char *at, const char *end, prg_name *text, string_form *form)
{
    if (*at != '\'')
        at = prg_skip_spaces(at + prg_match_word(at, end, "_binary"));
    if (*at != '\'') {
        *form = HEXADECIMAL;
        return take_hex(at, text);
    }
    bool has_escapes = false;
    const char *close = prg_sql_string_end(at + 1, end, &has_escapes);
    *text = (prg_name){at + 1, (size_t)(close - at) - 1};
    *form = has_escapes ? ESCAPED : PLAIN;
    return close + (close < end);
}

static const char *take_null(const char *at, const char *end)
{
    return prg_match_word(at, end, "null") ? at + 4 : NULL;
}

static const char *take_text(const char *at, const char *end, prg_sql_row *row, size_t field)
{
    prg_name text;
    string_form form;
    const char *after = take_string(at, end, &text, &form);
    if (!after)
        return NULL;
    if (form == ESCAPED)
        text = unescape_text(text.bytes, text.bytes + text.length, row->unescaped[field]);
    else if (form == HEXADECIMAL)
        text = decode_hex(text, row->unescaped[field]);
    if (text.length > PRG_MAX_TITLE_BYTES)
        return NULL;
    row->texts[field] = text;
    return after;
}

static const char *take_signed(const char *at, uint64_t *value)
{
    const char *after = prg_take_integer(at + (*at == '-'), value);
    if (after && *at == '-')
        *value = 0 - *value;
    return after;
}

static const char *skip_digits(const char *at)
{
    for (unsigned count = 8; count == 8; at += count)
        count = prg_leading_digits(prg_load64(at) ^ PRG_EACH_BYTE('0'));
    return at;
}

static const char *skip_value(const char *at, const char *end)
{
    if (!prg_is_digit(at[*at == '-']) || at[1] == 'x') {
        prg_name text;
        string_form form;
        const char *after = take_string(at, end, &text, &form);
        return after ? after : take_null(at, end);
    }
    at = skip_digits(at + 1);
    if (*at == '.')
        at = skip_digits(at + 1);
    if (*at == 'e' || *at == 'E')
        at = skip_digits(at + 1 + (at[1] == '-' || at[1] == '+'));
    return at;
}

static const char *take_value(const char *at, const char *end, prg_sql_type type, prg_sql_row *row,
                              size_t field)
{
    if (type == PRG_SQL_ID)
        return prg_take_integer(at, &row->numbers[field]);
    if (type == PRG_SQL_UNUSED)
        return skip_value(at, end);
    if (type == PRG_SQL_INTEGER)
        return take_signed(at, &row->numbers[field]);
    row->texts[field] = (prg_name){at, 0};
    const char *after = take_text(at, end, row, field);
    if (after || type == PRG_SQL_TEXT)
        return after;
    return type == PRG_SQL_ANY_TEXT ? skip_value(at, end) : take_null(at, end);
}

prg_snippet prg_sql_quote_from(const char *at, const char *end)
{
    size_t length = 0;
    for (bool ended = false; !ended && at + length < end && length < 40; length++)
        ended = at[length] == ')' || at[length] == ';';
    return prg_quote(at, length);
}

static prg_status fail_value(const prg_sql_layout *layout, size_t column, const char *at,
                             const char *end, prg_error *err)
{
    static const char *const expected[] = {"a value",          "an id",  "an integer", "a string",
                                           "a string or NULL", "a value"};
    const char *name = layout->table->columns[column];
    prg_name text;
    string_form form;
    if (layout->types[column] >= PRG_SQL_TEXT && take_string(at, end, &text, &form))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s is longer than the limit of %d bytes (Wikipedia's is 255), at %s", name,
                        PRG_MAX_TITLE_BYTES, prg_sql_quote_from(at, end).text);
    return prg_fail(err, PRG_ERR_INPUT, "expected %s for %s, at %s",
                    expected[layout->types[column]], name, prg_sql_quote_from(at, end).text);
}

static prg_status fail_separator(const prg_sql_layout *layout, size_t column, const char *at,
                                 const char *end, prg_error *err)
{
    if (*at == ',' || *at == ')')
        return prg_fail(err, PRG_ERR_INPUT, "a row has %s values than the table's %zu, at %s",
                        *at == ',' ? "more" : "fewer", layout->table->column_count,
                        prg_sql_quote_from(at, end).text);
    return prg_fail(err, PRG_ERR_INPUT, "expected a comma or a parenthesis after %s, at %s",
                    layout->table->columns[column], prg_sql_quote_from(at, end).text);
}

__attribute__((noinline)) static prg_status parse_any_row(const prg_sql_layout *layout,
                                                          const char **place, const char *end,
                                                          prg_sql_row *row, prg_error *err)
{
    size_t columns = layout->table->column_count;
    const char *at = *place;
    for (size_t column = 0; column < columns; column++) {
        const char *value = prg_skip_spaces(at + 1);
        at = take_value(value, end, layout->types[column], row, layout->fields[column]);
        if (!at) {
            *place = value;
            return fail_value(layout, column, value, end, err);
        }
        char separator = column + 1 < columns ? ',' : ')';
        if (*at != separator && *(at = prg_skip_spaces(at)) != separator) {
            *place = at;
            return fail_separator(layout, column, at, end, err);
        }
    }
    *place = at + 1;
    return PRG_OK;
}

/* The fast path, for a row of plain integers. Returns the row's end, or NULL for any other row. */
static const char *take_integers(const prg_sql_layout *layout, const char *at, prg_sql_row *row)
{
    size_t last = layout->table->column_count - 1;
    for (size_t column = 0; column < last; column++) {
        at = prg_take_integer(at + 1, &row->numbers[layout->fields[column]]);
        if (!at || *at != ',')
            return NULL;
    }
    at = prg_take_integer(at + 1, &row->numbers[layout->fields[last]]);
    return at && *at == ')' ? at + 1 : NULL;
}

prg_status prg_sql_parse_row(const prg_sql_layout *layout, const char **at, const char *end,
                             prg_sql_row *row, prg_error *err)
{
    const char *after = layout->has_text ? NULL : take_integers(layout, *at, row);
    if (!after)
        return parse_any_row(layout, at, end, row, err);
    *at = after;
    return PRG_OK;
}
