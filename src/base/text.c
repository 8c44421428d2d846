#include "base/text.h"

#include <utf8proc.h>

static size_t decode(const char *bytes, size_t length, utf8proc_int32_t *code_point)
{
    utf8proc_ssize_t width =
        utf8proc_iterate((const utf8proc_uint8_t *)bytes, (utf8proc_ssize_t)length, code_point);
    return width > 0 ? (size_t)width : 0;
}

size_t prg_utf8_width(const char *bytes, size_t length)
{
    utf8proc_int32_t code_point;
    return decode(bytes, length, &code_point);
}

size_t prg_printable_width(const char *bytes, size_t length)
{
    utf8proc_int32_t code_point;
    size_t width = decode(bytes, length, &code_point);
    return width > 0 && utf8proc_category(code_point) != UTF8PROC_CATEGORY_CC ? width : 0;
}

size_t prg_format_decimal(uint64_t value, char out[PRG_MAX_DECIMAL_BYTES])
{
    size_t length = 1;
    for (uint64_t power = 10; length < PRG_MAX_DECIMAL_BYTES && power <= value; power *= 10)
        length++;
    for (size_t i = length; i-- > 0; value /= 10)
        out[i] = (char)('0' + value % 10);
    return length;
}

bool prg_parse_decimal(const char *bytes, size_t length, uint64_t *value)
{
    if (length == 0 || (length > 1 && bytes[0] == '0'))
        return false;
    uint64_t sum = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned digit = (unsigned char)bytes[i] - (unsigned)'0';
        if (digit > 9 || __builtin_mul_overflow(sum, 10, &sum) ||
            __builtin_add_overflow(sum, digit, &sum))
            return false;
    }
    *value = sum;
    return true;
}
