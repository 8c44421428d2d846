#include "output/write/numbers.h"

#include "base/common.h"
#include "base/text.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#define DIGITS DBL_DECIMAL_DIG
#define TEN_TO_8 UINT64_C(100000000)
#define TEN_TO_16 (TEN_TO_8 * TEN_TO_8)
#define FRACTION_BITS (DBL_MANT_DIG - 1)
/* The most 64-bit words (limbs) in a big integer. The longest, the smallest double's significand
 * times 5^340, takes 843 bits. */
#define MAX_LIMBS 15
#define MAX_FIVES_IN_A_LIMB 27

typedef unsigned __int128 uint128;

/* significand * 2^exponent, with the significand's bit 52 set. */
typedef struct {
    uint64_t significand;
    int exponent;
} binary_number;

static binary_number take_apart(double positive)
{
    const uint64_t leading_bit = UINT64_C(1) << FRACTION_BITS;
    const int least_exponent = DBL_MIN_EXP - DBL_MANT_DIG;
    uint64_t bits = prg_bits_of(positive);
    if (bits >= leading_bit)
        return (binary_number){leading_bit | (bits % leading_bit),
                               least_exponent + (int)(bits / leading_bit) - 1};
    int shift = DBL_MANT_DIG - (int)prg_bit_width(bits);
    return (binary_number){bits << shift, least_exponent - shift};
}

static uint64_t power_of_five(unsigned exponent)
{
    static const uint64_t ones[] = {1, 5, 25, 125, 625, 3125, 15625};
    static const uint64_t sevens[] = {1, 78125, 6103515625, 476837158203125};
    return ones[exponent % 7] * sevens[exponent / 7];
}

/* Returns number * 10^tens, computed exactly and rounded to the nearest integer, ties to even. */
static uint64_t scale_and_round(binary_number number, unsigned tens)
{
    uint64_t limbs[MAX_LIMBS];
    size_t used = 1;
    limbs[0] = number.significand;
    for (unsigned fives = tens, step; fives > 0; fives -= step) {
        step = (unsigned)prg_min(fives, MAX_FIVES_IN_A_LIMB);
        uint64_t factor = power_of_five(step);
        uint64_t carry = 0;
        for (size_t i = 0; i < used; i++) {
            uint128 product = (uint128)limbs[i] * factor + carry;
            limbs[i] = (uint64_t)product;
            carry = (uint64_t)(product >> 64);
        }
        limbs[used++] = carry;
    }
    limbs[used] = 0;

    /* The limbs hold the significand times 5^tens. The remaining factor, 2^(exponent + tens), is a
     * right shift, which keeps one extra bit for rounding. */
    unsigned dropped_bits = (unsigned)(-number.exponent - (int)tens - 1);
    const uint64_t *low = &limbs[dropped_bits / 64];
    uint64_t halves = (uint64_t)(((uint128)low[1] << 64 | low[0]) >> dropped_bits % 64);
    /* A power of 5 is odd, so the product has as many trailing zero bits as the significand. */
    bool exact = (unsigned)__builtin_ctzll(number.significand) >= dropped_bits;
    return (halves + (!exact || halves % 4 == 3)) / 2;
}

/* Returns the first DIGITS significant decimal digits as an integer, and sets *exponent to the
 * power of 10 of the first. */
static uint64_t leading_digits(double positive, int *exponent)
{
    binary_number number = take_apart(positive);
    /* Estimate the decimal exponent from the binary one: 78913 / 2^18 is about log10(2). The
     * estimate is right or one too low. */
    *exponent = (number.exponent + FRACTION_BITS) * 78913 >> 18;
    uint64_t digits = scale_and_round(number, (unsigned)(DIGITS - 1 - *exponent));
    if (digits < 10 * TEN_TO_16)
        return digits;
    ++*exponent;
    return scale_and_round(number, (unsigned)(DIGITS - 1 - *exponent));
}

/* Writes a value below 10^8 as eight decimal digits. It splits them into groups of four, two and
 * one, dividing all the groups at once within one 64-bit word. */
static void write_eight_digits(uint64_t value, char *out)
{
    uint64_t fours = value / 10000 | value % 10000 << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007F0000007F;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000F;
    prg_store64(out, tens | (twos - 10 * tens) << 8 | 0x3030303030303030);
}

static void write_digits(uint64_t digits, char *out)
{
    out[0] = (char)('0' + digits / TEN_TO_16);
    write_eight_digits(digits / TEN_TO_8 % TEN_TO_8, out + 1);
    write_eight_digits(digits % TEN_TO_8, out + 9);
}

size_t prg_format_score(double score, char out[PRG_MAX_NUMBER_BYTES])
{
    int exponent = 0;
    uint64_t digits = score > 0 ? leading_digits(score, &exponent) : 0;

    if (exponent < 0 && exponent >= -4) {
        size_t zeros_end = (size_t)(1 - exponent);
        memset(out, '0', zeros_end);
        out[1] = '.';
        write_digits(digits, out + zeros_end);
        return zeros_end + DIGITS;
    }

    size_t point = exponent < 0 ? 1 : (size_t)exponent + 1;
    size_t length = 1 + DIGITS;
    write_digits(digits, out + 1);
    for (size_t i = 0; i < point; i++)
        out[i] = out[i + 1];
    out[point] = '.';
    if (exponent < 0) {
        out[length++] = 'e';
        out[length++] = '-';
        if (exponent <= -100)
            out[length++] = (char)('0' + -exponent / 100);
        out[length++] = (char)('0' + -exponent / 10 % 10);
        out[length++] = (char)('0' + -exponent % 10);
    }
    return length;
}

size_t prg_format_weight(double weight, char out[PRG_MAX_NUMBER_BYTES])
{
    if (weight < 1e15 && weight == (double)(uint64_t)weight)
        return prg_format_decimal((uint64_t)weight, out);

    char text[2 * PRG_MAX_NUMBER_BYTES];
    for (int digits = DBL_DIG; digits <= DIGITS; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, weight);
        if (strtod(text, NULL) == weight)
            break;
    }
    /* snprintf wrote the locale's decimal mark, which may be any character. Make it a point. */
    size_t length = 0;
    for (const char *c = text; *c; c++) {
        if (strchr("0123456789e+-", *c))
            out[length++] = *c;
        else if (length > 0 && out[length - 1] != '.')
            out[length++] = '.';
    }
    return length;
}
