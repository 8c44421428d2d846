#include "input/text/utf16.h"

#include <utf8proc.h>

static int32_t unit_at(prg_encoding encoding, const uint8_t *in)
{
    return encoding == PRG_UTF16_LITTLE ? in[0] | in[1] << 8 : in[0] << 8 | in[1];
}

/* Whether the bytes look like UTF-16 text in this byte order: over an eighth of the 16-bit units
 * are ASCII, and none is a control code other than a tab or a line end. That is hardly ever true of
 * a file of binary ids. */
static bool reads_as_text(prg_encoding encoding, const uint8_t *bytes, size_t length)
{
    size_t ascii = 0;
    for (size_t at = 0; at + 2 <= length; at += 2) {
        int32_t unit = unit_at(encoding, bytes + at);
        if (unit < ' ' && unit != '\t' && unit != '\n' && unit != '\r')
            return false;
        ascii += unit < 0x80;
    }
    return ascii > length / 16;
}

prg_encoding prg_encoding_of(const uint8_t *bytes, size_t length, size_t *mark_bytes)
{
    static const struct {
        const char *mark;
        size_t length;
        prg_encoding encoding;
    } marks[] = {{"\xEF\xBB\xBF", 3, PRG_UTF8},
                 {"\xFF\xFE\0\0", 4, PRG_UTF32},
                 {"\0\0\xFE\xFF", 4, PRG_UTF32},
                 {"\xFF\xFE", 2, PRG_UTF16_LITTLE},
                 {"\xFE\xFF", 2, PRG_UTF16_BIG}};

    for (size_t i = 0; i < PRG_COUNT_OF(marks); i++) {
        *mark_bytes = marks[i].length;
        if (length >= *mark_bytes && memcmp(bytes, marks[i].mark, *mark_bytes) == 0)
            return marks[i].encoding;
    }
    *mark_bytes = 0;
    if (reads_as_text(PRG_UTF16_LITTLE, bytes, length))
        return PRG_UTF16_LITTLE;
    return reads_as_text(PRG_UTF16_BIG, bytes, length) ? PRG_UTF16_BIG : PRG_UTF8;
}

bool prg_utf16_to_utf8(prg_encoding encoding, const uint8_t *in, size_t length, size_t *used,
                       uint8_t *out, size_t *made)
{
    for (*used = *made = 0; *used + 2 <= length; *used += 2) {
        int32_t code = unit_at(encoding, in + *used);
        if (code >= 0xD800 && code <= 0xDFFF) {
            if (*used + 4 > length)
                return true;
            int32_t low = unit_at(encoding, in + *used + 2);
            if (code > 0xDBFF || low < 0xDC00 || low > 0xDFFF)
                return false;
            code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
            *used += 2;
        }
        if (code < 0x80)
            out[(*made)++] = (uint8_t)code;
        else
            *made += (size_t)utf8proc_encode_char(code, out + *made);
    }
    return true;
}
