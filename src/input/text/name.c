#include "input/text/name.h"

#include "base/text.h"
#include "job/progress.h"

#include <inttypes.h>
#include <utf8proc.h>

/* The Unicode code points of the Windows-1252 bytes 0x80 to 0x9F. All other bytes equal their code
 * points. */
static const uint16_t windows_1252[32] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

static bool needs_no_rewrite(prg_field field)
{
    char escape = field.quoting == PRG_QUOTED ? '"' : '\\';
    if (field.quoting != PRG_UNQUOTED && memchr(field.bytes, escape, field.length))
        return false;
    unsigned char seen = 0; /* a zero byte, or one beyond ASCII, sets the top bit */
    for (size_t i = 0; i < field.length; i++)
        seen |= (unsigned char)(field.bytes[i] | (field.bytes[i] - 1));
    return seen < 0x80;
}

bool prg_has_formula_guard(prg_field field)
{
    size_t at = 0;
    while (at < field.length && field.bytes[at] == '\'')
        at++;
    return at > 0 && at < field.length && field.bytes[at] && strchr("=+-@\t\r", field.bytes[at]);
}

static char unescape(char c)
{
    return (char)(c == 't' ? '\t' : c == 'r' ? '\r' : c == 'n' ? '\n' : c);
}

/* Writes the field into the buffer, unquoted and as UTF-8, and returns the length written. Stops
 * once that exceeds PRG_MAX_NAME_BYTES. */
static size_t rewrite(prg_field field, prg_name_buffer *buffer)
{
    size_t length = 0;
    bool recoded = false;
    for (size_t at = 0; at < field.length && length <= PRG_MAX_NAME_BYTES;) {
        const char *in = field.bytes + at;
        unsigned char first = (unsigned char)*in;
        size_t width = first < 0x80 ? 1 : prg_utf8_width(in, field.length - at);
        if ((first == '"' && field.quoting == PRG_QUOTED) ||
            (first == '\\' && field.quoting == PRG_QUOTED_WITH_ESCAPES)) {
            buffer->bytes[length++] = unescape(in[1]);
            at += 2;
        } else if (width > 0) {
            buffer->spelling.whole_accents |= first >= 0xC3 && first <= 0xC5;
            buffer->spelling.separate_accents |= first == 0xCC;
            memcpy(buffer->bytes + length, in, width);
            length += width;
            at += width;
        } else {
            int32_t code = first < 0xA0 ? windows_1252[first - 0x80] : first;
            length += (size_t)utf8proc_encode_char(code, (uint8_t *)buffer->bytes + length);
            recoded = true;
            at++;
        }
    }
    buffer->spelling.recoded += recoded;
    return length;
}

prg_status prg_field_name(const prg_dialect *dialect, prg_field field, prg_name_buffer *buffer,
                          prg_name *name, prg_error *err)
{
    if (field.length == 0)
        return prg_fail(err, PRG_ERR_INPUT, "a name is empty; fill it in, or remove the row");
    if (dialect->own_csv && prg_has_formula_guard(field)) {
        field.bytes++;
        field.length--;
    }
    *name = (prg_name){field.bytes, field.length};
    if (!needs_no_rewrite(field)) {
        if (memchr(field.bytes, 0, field.length))
            return prg_fail(err, PRG_ERR_INPUT, "the name %s holds a zero byte; remove it",
                            prg_quote(field.bytes, field.length).text);
        *name = (prg_name){buffer->bytes, rewrite(field, buffer)};
    }
    if (name->length > PRG_MAX_NAME_BYTES)
        return prg_fail(err, PRG_ERR_INPUT,
                        "the name %s is longer than the limit of %d bytes; shorten it, or check "
                        "the delimiter",
                        prg_quote(field.bytes, field.length).text, PRG_MAX_NAME_BYTES);
    return PRG_OK;
}

void prg_skip_comment(prg_scanner *s, prg_spelling *spelling)
{
    spelling->commented +=
        s->end - s->at > 1 && s->at[0] == '#' && s->at[1] != '#' && (unsigned char)s->at[1] > ' ';
    s->at = prg_next_line(s->at, s->end);
}

void prg_add_spelling(prg_spelling *total, prg_spelling more)
{
    total->recoded += more.recoded;
    total->commented += more.commented;
    total->whole_accents |= more.whole_accents;
    total->separate_accents |= more.separate_accents;
}

void prg_tell_spelling(prg_job *job, const char *file_name, prg_spelling spelling)
{
    if (spelling.whole_accents && spelling.separate_accents)
        prg_warn(job,
                 "%s: some accents are part of their letter and some follow it, so names that "
                 "look alike may be two nodes; uconv -x nfc makes them one",
                 file_name);
    if (spelling.commented > 0)
        prg_warn(job,
                 "%s: %" PRIu64 " lines that begin with # were skipped as comments; put quotes "
                 "around a name that begins with #",
                 file_name, spelling.commented);
    if (spelling.recoded > 0)
        prg_warn(job,
                 "%s: names that are not UTF-8 (%" PRIu64 " in all) were read as Windows-1252; "
                 "if they are in another code page, convert the file with iconv",
                 file_name, spelling.recoded);
}
