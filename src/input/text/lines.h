/* lines.h: finding and counting lines. A line ends with LF, CRLF or CR. */
#ifndef PRG_INPUT_TEXT_LINES_H
#define PRG_INPUT_TEXT_LINES_H

#include "base/error.h"

/* The length of the complete lines at the start of `bytes`. A final CR may be half of a CRLF, so it
 * does not count as a line end. */
size_t prg_whole_lines(const char *bytes, size_t length);
uint64_t prg_count_line_ends(const char *bytes, size_t length);

static inline bool prg_is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline bool prg_is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static inline const char *prg_skip_blanks(const char *at, const char *end)
{
    while (at < end && prg_is_blank(*at))
        at++;
    return at;
}

/* The end of the line's content, before its line end. */
static inline const char *prg_line_end(const char *at, const char *end)
{
    while (at < end && !prg_is_line_end(*at))
        at++;
    return at;
}

static inline const char *prg_next_line(const char *at, const char *end)
{
    at = prg_line_end(at, end);
    if (at == end)
        return end;
    return at + 1 + (at[0] == '\r' && at + 1 < end && at[1] == '\n');
}

/* The line that starts at `at`, quoted for a message. */
static inline prg_snippet prg_quote_line(const char *at, const char *end)
{
    return prg_quote(at, (size_t)(prg_line_end(at, end) - at));
}

#endif
