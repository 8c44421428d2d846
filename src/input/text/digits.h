/* digits.h: reading a decimal integer eight bytes at a time. */
#ifndef PRG_INPUT_TEXT_DIGITS_H
#define PRG_INPUT_TEXT_DIGITS_H

#include "base/common.h"

#include <stdbool.h>

#define PRG_EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (uint8_t)(value))

static inline bool prg_is_digit(char c)
{
    return (unsigned char)(c - '0') <= 9;
}

/* The number of leading digits in 8 bytes of text, each of which has been XORed with '0'. */
static inline unsigned prg_leading_digits(uint64_t word)
{
    uint64_t others = ((word + PRG_EACH_BYTE(0x80 - 10)) | word) & PRG_EACH_BYTE(0x80);
    return others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
}

/* The value of the first `count` digits (1 to 8) in `word`, which holds 8 bytes of text, each XORed
 * with '0'. It combines the digits in pairs, then in fours, then all. */
static inline uint64_t prg_value_of_digits(uint64_t word, unsigned count)
{
    word <<= 64 - 8 * count;
    word = (word * (10 * 0x100 + 1) >> 8) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * (100 * 0x10000 + 1) >> 16) & UINT64_C(0x0000FFFF0000FFFF);
    return word * (10000 * UINT64_C(0x100000000) + 1) >> 32;
}

/* Parses the integer at `at` into *value, and returns its end. NULL if there is no digit, or if
 * there is a leading zero or an overflow. It reads up to 8 bytes past the digits, so the text must
 * be padded. */
static inline const char *prg_take_integer(const char *at, uint64_t *value)
{
    static const uint32_t scale[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    uint64_t word = prg_load64(at) ^ PRG_EACH_BYTE('0');
    unsigned count = prg_leading_digits(word);
    if (count == 0 || ((*at == '0') & (count > 1)))
        return NULL;
    uint64_t sum = prg_value_of_digits(word, count);

    for (at += count; __builtin_expect(prg_is_digit(*at), 0); at += count) {
        word = prg_load64(at) ^ PRG_EACH_BYTE('0');
        count = prg_leading_digits(word);
        if (__builtin_mul_overflow(sum, scale[count], &sum) ||
            __builtin_add_overflow(sum, prg_value_of_digits(word, count), &sum))
            return NULL;
    }
    *value = sum;
    return at;
}

#endif
