/* ascii.h: character classes and searches that do not depend on the locale. */
#ifndef PRG_INPUT_TEXT_ASCII_H
#define PRG_INPUT_TEXT_ASCII_H

#include <stdbool.h>
#include <string.h>

static inline bool prg_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* The text must end with a zero byte. */
static inline const char *prg_skip_spaces(const char *at)
{
    while (prg_is_space(*at))
        at++;
    return at;
}

static inline bool prg_is_letter(char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static inline char prg_lower(char c)
{
    return (char)(prg_is_letter(c) ? c | 0x20 : c);
}

/* The value of a hexadecimal digit; 16 for any other byte. */
static inline unsigned prg_hex_digit(char c)
{
    unsigned letter = ((unsigned char)c | 0x20U) - 'a';
    unsigned digit = (unsigned char)c - (unsigned)'0';
    if (digit < 10)
        return digit;
    return letter < 6 ? 10 + letter : 16;
}

static inline const char *prg_find_or_end(const char *from, const char *end, char byte)
{
    const char *found = memchr(from, byte, (size_t)(end - from));
    return found ? found : end;
}

/* The length of `word` if the text from `bytes` to `end` begins with it, ignoring case; else 0.
 * `word` must be in lower case. */
static inline size_t prg_match_word(const char *bytes, const char *end, const char *word)
{
    size_t length = 0;
    for (; word[length]; length++)
        if (bytes + length == end || prg_lower(bytes[length]) != word[length])
            return 0;
    return length;
}

static inline bool prg_begins_with(const char *bytes, const char *end, const char *word)
{
    return word[0] == '\0' || prg_match_word(bytes, end, word) > 0;
}

#endif
