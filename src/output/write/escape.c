#include "output/write/escape.h"

#include "base/common.h"
#include "base/text.h"

#include <limits.h>

static const bool breaks_tsv[UCHAR_MAX + 1] = {['\t'] = true, ['\r'] = true, ['\n'] = true};
/* The bytes that make a CSV field need quotes. Tab and semicolon are included since some
 * spreadsheets split at them too, and could then run what follows as a formula. */
static const bool breaks_csv[UCHAR_MAX + 1] = {
    [','] = true, ['"'] = true, ['\r'] = true, ['\n'] = true, ['\t'] = true, [';'] = true};

static bool is_one_of(char c, const char *set)
{
    for (; *set; set++)
        if (c == *set)
            return true;
    return false;
}

static bool is_printable_ascii(char c)
{
    return c >= ' ' && c <= '~';
}

static bool is_made_of(prg_name name, size_t width_of(const char *bytes, size_t length))
{
    for (size_t at = 0, width; at < name.length; at += width) {
        width =
            is_printable_ascii(name.bytes[at]) ? 1 : width_of(name.bytes + at, name.length - at);
        if (width == 0)
            return false;
    }
    return true;
}

bool prg_is_utf8(prg_name name)
{
    return is_made_of(name, prg_utf8_width);
}

static char *put_hex(char *out, char byte)
{
    static const char digits[] = "0123456789ABCDEF";
    *out++ = digits[(unsigned char)byte / 16];
    *out++ = digits[(unsigned char)byte % 16];
    return out;
}

char *prg_escape_hex(char *out, prg_name name)
{
    for (size_t at = 0; at < name.length; at++)
        out = put_hex(out, name.bytes[at]);
    return out;
}

/* Copies the character at offset *at of the name, and advances *at. For a terminal, an unprintable
 * byte is written as \xNN. */
static char *put_character(char *out, prg_name name, size_t *at, bool terminal)
{
    const char *bytes = name.bytes + *at;
    size_t width = terminal ? prg_printable_width(bytes, name.length - *at) : 1;
    *at += prg_max(width, 1);
    return width > 0 ? mempcpy(out, bytes, width) : put_hex(stpcpy(out, "\\x"), *bytes);
}

/* What follows the backslash for c, in both TSV and JSON; 0 if c has no such escape. */
static char escape_letter(char c)
{
    switch (c) {
    case '\t':
        return 't';
    case '\r':
        return 'r';
    case '\n':
        return 'n';
    case '"':
    case '\\':
        return c;
    default:
        return 0;
    }
}

/* Whether a program that parses the output would trim the unquoted name, or take it for a comment
 * or a quoted field. */
static bool has_fragile_ends(prg_name name)
{
    return name.length > 0 &&
           (is_one_of(name.bytes[0], "\"# ") || name.bytes[name.length - 1] == ' ');
}

static bool holds_one_of(prg_name name, const bool set[UCHAR_MAX + 1])
{
    bool found = false;
    for (size_t at = 0; at < name.length; at++)
        found |= set[(unsigned char)name.bytes[at]];
    return found;
}

static bool is_showable(prg_name name, bool terminal)
{
    return !terminal || is_made_of(name, prg_printable_width);
}

static char *quote_tsv(char *out, prg_name name, bool terminal)
{
    *out++ = '"';
    for (size_t at = 0; at < name.length;) {
        if (escape_letter(name.bytes[at])) {
            *out++ = '\\';
            *out++ = escape_letter(name.bytes[at++]);
        } else {
            out = put_character(out, name, &at, terminal);
        }
    }
    *out++ = '"';
    return out;
}

char *prg_escape_raw_tsv(char *out, prg_name name, bool terminal)
{
    if (holds_one_of(name, breaks_tsv) || !is_showable(name, terminal))
        return quote_tsv(out, name, terminal);
    return mempcpy(out, name.bytes, name.length);
}

char *prg_escape_tsv(char *out, prg_name name, bool terminal)
{
    return (has_fragile_ends(name) ? quote_tsv : prg_escape_raw_tsv)(out, name, terminal);
}

/* Whether the name is a + or -, and then digits with at most one decimal point. */
static bool is_signed_number(prg_name name)
{
    size_t digits = 0;
    size_t points = 0;
    for (size_t at = 1; at < name.length; at++) {
        digits += name.bytes[at] >= '0' && name.bytes[at] <= '9';
        points += name.bytes[at] == '.';
    }
    return digits > 0 && points <= 1 && 1 + digits + points == name.length &&
           is_one_of(name.bytes[0], "+-");
}

/* Whether to put an apostrophe before the name, which keeps a spreadsheet from running a leading =,
 * +, - or @ as a formula. A name that already has apostrophes before such a character gets another,
 * so that a parser can always strip exactly one. */
static bool needs_formula_guard(prg_name name)
{
    size_t at = 0;
    while (at < name.length && name.bytes[at] == '\'')
        at++;
    return at < name.length && is_one_of(name.bytes[at], "=+-@\t\r") && !is_signed_number(name);
}

static char *put_csv(char *out, prg_name name, bool guarded, bool terminal)
{
    bool quoted = has_fragile_ends(name) || holds_one_of(name, breaks_csv);
    if (quoted)
        *out++ = '"';
    if (guarded)
        *out++ = '\'';
    if (!quoted && !terminal)
        return mempcpy(out, name.bytes, name.length);

    for (size_t at = 0; at < name.length;) {
        if (name.bytes[at] == '"')
            *out++ = '"';
        out = put_character(out, name, &at, terminal);
    }
    if (quoted)
        *out++ = '"';
    return out;
}

char *prg_escape_csv(char *out, prg_name name, bool terminal)
{
    return put_csv(out, name, needs_formula_guard(name), terminal);
}

char *prg_escape_raw_csv(char *out, prg_name name, bool terminal)
{
    return put_csv(out, name, false, terminal);
}

static char *put_json_character(char *out, const char *bytes, size_t width)
{
    if (width == 0)
        return stpcpy(out, "\\uFFFD");
    /* An unprintable character is a control code, whose code point equals its last UTF-8 byte. */
    if (prg_printable_width(bytes, width) == 0)
        return put_hex(stpcpy(out, "\\u00"), bytes[width - 1]);
    return mempcpy(out, bytes, width);
}

char *prg_escape_json(char *out, prg_name name, bool terminal)
{
    (void)terminal; /* JSON escapes all that could harm a terminal */
    *out++ = '"';
    for (size_t at = 0; at < name.length; at++) {
        char c = name.bytes[at];
        if (is_printable_ascii(c) && c != '"' && c != '\\') {
            *out++ = c;
        } else if (escape_letter(c)) {
            *out++ = '\\';
            *out++ = escape_letter(c);
        } else {
            size_t width = prg_utf8_width(name.bytes + at, name.length - at);
            out = put_json_character(out, name.bytes + at, width);
            at += prg_excess(width, 1);
        }
    }
    *out++ = '"';
    return out;
}
