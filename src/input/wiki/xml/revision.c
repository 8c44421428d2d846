#include "input/wiki/xml/revision.h"

#include "input/text/digits.h"

typedef struct {
    const char *at;
    const char *end;
    bool malformed;
} scanner;

/* Skips the next byte if it is one of `choices`. */
static bool skip(scanner *text, const char *choices)
{
    bool found = text->at < text->end && strchr(choices, *text->at);
    text->at += found;
    return found;
}

static int64_t take_number(scanner *text, unsigned digits, int64_t least, int64_t most)
{
    int64_t number = 0;
    for (; digits > 0 && text->at < text->end && prg_is_digit(*text->at); digits--)
        number = 10 * number + (*text->at++ - '0');
    text->malformed |= digits > 0 || number < least || number > most;
    return number;
}

static int64_t take_days(scanner *text)
{
    /* Years that begin in March end with the leap day. Adding 400 keeps them positive. */
    int64_t year = take_number(text, 4, 0, 9999) + 400;
    skip(text, "-");
    int64_t month = take_number(text, 2, 1, 12);
    skip(text, "-");
    year -= month < 3;
    return 365 * year + year / 4 - year / 100 + year / 400 + (153 * ((month + 9) % 12) + 2) / 5 +
           take_number(text, 2, 1, 31);
}

/* Reads "10:30" or "10:30:59", and returns it in seconds. */
static int64_t take_time(scanner *text)
{
    int64_t seconds = 3600 * take_number(text, 2, 0, 24);
    skip(text, ":");
    seconds += 60 * take_number(text, 2, 0, 59);
    if (skip(text, ":") || (text->at < text->end && prg_is_digit(*text->at)))
        seconds += take_number(text, 2, 0, 60);
    if (skip(text, "."))
        while (skip(text, "0123456789"))
            continue;
    return seconds;
}

uint64_t prg_parse_timestamp(const char *bytes, size_t length)
{
    scanner text = {bytes, bytes + length, false};
    int64_t seconds = 86400 * take_days(&text);
    if (skip(&text, "T ") || text.at < text.end)
        seconds += take_time(&text);
    if (skip(&text, "+"))
        seconds -= take_time(&text);
    else if (skip(&text, "-"))
        seconds += take_time(&text);
    else
        skip(&text, "Z");
    return text.malformed || text.at < text.end ? 0 : (uint64_t)seconds;
}
