#include "store/names/name_order.h"

#include "base/common.h"

/* The sort key of a name, in order by value, is: LENGTH_BIAS plus its count of digits (negated, if
 * it is negative) in two big-endian bytes; its digits without leading zeros (complemented, if it is
 * negative); the name; and a zero byte. In bytewise order it is the name and a zero byte. */
#define LENGTH_BYTES 2
#define LENGTH_BIAS 0x8000

typedef struct {
    bool negative;
    prg_name digits; /* without leading zeros */
} integer;

static integer integer_of(prg_name name)
{
    size_t at = name.bytes[0] == '-';
    while (at < name.length && name.bytes[at] == '0')
        at++;
    return (integer){name.bytes[0] == '-', {name.bytes + at, name.length - at}};
}

static long signed_length(integer value)
{
    return value.negative ? -(long)value.digits.length : (long)value.digits.length;
}

bool prg_name_is_integer(prg_name name)
{
    size_t at = name.length > 1 && name.bytes[0] == '-';
    while (at < name.length && name.bytes[at] >= '0' && name.bytes[at] <= '9')
        at++;
    return at == name.length;
}

int prg_compare_names(prg_name a, prg_name b, bool by_value)
{
    if (by_value) {
        integer x = integer_of(a);
        integer y = integer_of(b);
        if (signed_length(x) != signed_length(y))
            return signed_length(x) < signed_length(y) ? -1 : 1;
        int order = memcmp(x.digits.bytes, y.digits.bytes, x.digits.length);
        if (order != 0)
            return (order < 0) != x.negative ? -1 : 1;
    }
    return prg_compare_bytes(a.bytes, a.length, b.bytes, b.length);
}

size_t prg_name_to_key(prg_name name, bool by_value, uint8_t key[PRG_MAX_NAME_KEY_BYTES])
{
    size_t used = 0;
    if (by_value) {
        integer value = integer_of(name);
        long length = LENGTH_BIAS + signed_length(value);
        key[used++] = (uint8_t)(length >> 8);
        key[used++] = (uint8_t)length;
        for (size_t i = 0; i < value.digits.length; i++)
            key[used++] =
                (uint8_t)(value.negative ? ~value.digits.bytes[i] : value.digits.bytes[i]);
    }
    memcpy(key + used, name.bytes, name.length);
    key[used + name.length] = 0;
    return used + name.length + 1;
}

prg_name prg_name_in_key(const uint8_t *key, size_t length, bool by_value)
{
    size_t skipped = 0;
    if (by_value) {
        long digits = (key[0] << 8 | key[1]) - LENGTH_BIAS;
        skipped = LENGTH_BYTES + (size_t)(digits < 0 ? -digits : digits);
    }
    return (prg_name){(const char *)key + skipped, length - skipped - 1};
}
