#include "input/text/number.h"

#include "input/text/digits.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_DIGITS 800 /* more than any double needs to be written exactly */
#define EXACT_DIGITS 15
#define EXACT_POWER 22

static const double powers_of_ten[EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* A number, whose value is its digits times ten to the exponent. */
typedef struct {
    bool negative;
    size_t count;
    long exponent;
    char digits[MAX_DIGITS + 32]; /* without leading zeros */
} decimal;

typedef struct {
    const char *at;
    const char *end;
} cursor;

static bool take(cursor *c, const char *text)
{
    size_t length = strlen(text);
    if ((size_t)(c->end - c->at) < length || memcmp(c->at, text, length) != 0)
        return false;
    c->at += length;
    return true;
}

/* Appends digits to the number, and returns how many it read. */
static size_t take_digits(cursor *c, decimal *number)
{
    const char *start = c->at;
    for (; c->at < c->end && prg_is_digit(*c->at); c->at++) {
        if (number->count == MAX_DIGITS)
            number->exponent++;
        else if (number->count > 0 || *c->at != '0')
            number->digits[number->count++] = *c->at;
    }
    return (size_t)(c->at - start);
}

static bool take_thousands_separator(cursor *c, bool comma_is_mark)
{
    return c->at < c->end && (take(c, comma_is_mark ? "." : ",") || take(c, "'") ||
                              take(c, "\xC2\xA0") || take(c, "\xE2\x80\xAF") || take(c, "\xA0"));
}

static bool take_exponent(cursor *c, decimal *number)
{
    bool negative = take(c, "-");
    if (!negative)
        (void)take(c, "+");
    const char *start = c->at;
    long exponent = 0;
    for (; c->at < c->end && prg_is_digit(*c->at); c->at++)
        exponent = (long)prg_min((uint64_t)(exponent * 10 + (*c->at - '0')), INT32_MAX);
    number->exponent += negative ? -exponent : exponent;
    return c->at > start;
}

static bool parse(prg_field field, bool comma_is_mark, decimal *number)
{
    cursor c = {field.bytes, field.bytes + field.length};
    number->count = 0;
    number->exponent = 0;
    number->negative = take(&c, "-");
    if (!number->negative)
        (void)take(&c, "+");

    size_t digits = take_digits(&c, number);
    if (digits <= 3 && digits > 0 && number->count == digits)
        while (take_thousands_separator(&c, comma_is_mark))
            if (take_digits(&c, number) != 3)
                return false;
    if (take(&c, comma_is_mark ? "," : ".")) {
        size_t fraction = take_digits(&c, number);
        number->exponent -= (long)fraction;
        digits += fraction;
    }
    if ((take(&c, "e") || take(&c, "E")) && !take_exponent(&c, number))
        return false;
    return digits > 0 && c.at == c.end;
}

static double magnitude(decimal *number)
{
    if (number->count <= EXACT_DIGITS && labs(number->exponent) <= EXACT_POWER) {
        /* Both operands are exact doubles, so the single operation rounds correctly. */
        uint64_t whole = 0;
        for (size_t i = 0; i < number->count; i++)
            whole = whole * 10 + (uint64_t)(number->digits[i] - '0');
        double power = powers_of_ten[labs(number->exponent)];
        return number->exponent < 0 ? (double)whole / power : (double)whole * power;
    }
    /* Without a decimal point, strtod reads alike in every locale. */
    (void)snprintf(number->digits + number->count, sizeof number->digits - number->count, "e%ld",
                   number->exponent);
    return number->count > 0 ? strtod(number->digits, NULL) : 0;
}

bool prg_is_number(prg_field field)
{
    decimal number;
    return parse(field, false, &number) || parse(field, true, &number);
}

prg_decimal_mark prg_mark_shown(prg_field field, prg_decimal_mark otherwise)
{
    decimal number;
    bool with_point = parse(field, false, &number);
    if (with_point == parse(field, true, &number))
        return otherwise;
    return with_point ? PRG_MARK_POINT : PRG_MARK_COMMA;
}

static prg_status fail_weight(prg_field field, const char *complaint, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT, "the weight %s %s",
                    prg_quote(field.bytes, field.length).text, complaint);
}

static prg_status parse_under_mark(prg_field field, prg_decimal_mark mark, decimal *number,
                                   prg_error *err)
{
    bool comma = mark == PRG_MARK_COMMA || mark == PRG_MARK_LIKELY_COMMA;
    bool known = mark == PRG_MARK_POINT || mark == PRG_MARK_COMMA;
    if (parse(field, comma, number)) {
        if (known || !memchr(field.bytes, comma ? '.' : ',', field.length) ||
            prg_mark_shown(field, mark) != mark)
            return PRG_OK;
        return fail_weight(field,
                           "may hold a decimal mark or a thousands separator; save the weights "
                           "without separators, or with another number of decimals",
                           err);
    }
    if (!parse(field, !comma, number))
        return fail_weight(field, "is not a finite number; correct it", err);
    if (known)
        return fail_weight(field,
                           comma
                               ? "has a decimal point, where others have a comma; use one of them"
                               : "has a decimal comma, where others have a point; use one of them",
                           err);
    return PRG_OK;
}

static inline prg_status parse_weight(prg_field field, prg_decimal_mark mark, decimal *number,
                                      double *weight, prg_error *err)
{
    if (field.length == 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "the weight is missing; give every edge one, or leave "
                        "weights out of the options");
    PRG_TRY(parse_under_mark(field, mark, number, err));
    *weight = magnitude(number);
    if (number->negative && number->count > 0)
        return fail_weight(field, "is negative; weights must be 0 or more", err);
    if (isinf(*weight) || (*weight == 0 && number->count > 0))
        return fail_weight(field, "is out of range; scale the weights", err);
    return PRG_OK;
}

prg_status prg_parse_weight(prg_field field, prg_decimal_mark mark, double *weight, prg_error *err)
{
    decimal number;
    return parse_weight(field, mark, &number, weight, err);
}

prg_status prg_parse_wide_weight(prg_field field, prg_decimal_mark mark, long double *weight,
                                 prg_error *err)
{
    static_assert(LDBL_MIN_EXP < DBL_MIN_EXP - DBL_MANT_DIG, "a long double must reach further");
    decimal number;
    double rounded;
    PRG_TRY(parse_weight(field, mark, &number, &rounded, err));
    /* For a number so small, magnitude() has appended the exponent to the digits. */
    *weight = fpclassify(rounded) == FP_SUBNORMAL ? strtold(number.digits, NULL) : rounded;
    return PRG_OK;
}

const char *prg_take_weight(const char *at, prg_decimal_mark mark, double *weight)
{
    const char *start = at;
    uint64_t whole;
    if (!(at = prg_take_integer(at, &whole)))
        return NULL;
    size_t fraction = 0;
    if (*at == '.' && (mark == PRG_MARK_POINT || mark == PRG_MARK_LIKELY_POINT))
        for (at++; prg_is_digit(*at) && fraction < EXACT_DIGITS; at++, fraction++)
            whole = whole * 10 + (uint64_t)(*at - '0');
    if (at - start > EXACT_DIGITS)
        return NULL;
    *weight = (double)whole / powers_of_ten[fraction];
    return at;
}
