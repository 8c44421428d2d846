/* ascii.h: the little of <ctype.h> that markup needs, free of the locale. */
#ifndef PRG_INPUT_WIKI_ASCII_H
#define PRG_INPUT_WIKI_ASCII_H

#include <stdbool.h>
#include <stddef.h>

static inline bool prg_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* In text that a zero follows. */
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

/* The length of `word` if the bytes begin with it in any case, else 0. It is in lower case. */
static inline size_t prg_match_word(const char *bytes, const char *end, const char *word)
{
    size_t length = 0;
    for (; word[length]; length++) {
        if (bytes + length == end)
            return 0;
        char c = bytes[length];
        if ((prg_is_letter(c) ? c | 0x20 : c) != word[length])
            return 0;
    }
    return length;
}

#endif
