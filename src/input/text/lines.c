#include "input/text/lines.h"

size_t prg_whole_lines(const char *bytes, size_t length)
{
    if (length > 0 && bytes[length - 1] == '\r')
        length--;
    while (length > 0 && bytes[length - 1] != '\n' && bytes[length - 1] != '\r')
        length--;
    return length;
}

uint64_t prg_count_line_ends(const char *bytes, size_t length)
{
    /* Count STRETCH bytes at a time: compilers vectorise a loop of fixed length with an 8-bit
     * sum. */
    enum { STRETCH = 224 };
    uint64_t ends = 0;
    size_t at = 0;
    for (; at + STRETCH < length; at += STRETCH) {
        const char *in = bytes + at;
        uint8_t found = 0;
        for (size_t i = 0; i < STRETCH; i++)
            found += (uint8_t)((in[i] == '\n') | ((in[i] == '\r') & (in[i + 1] != '\n')));
        ends += found;
    }
    for (; at < length; at++)
        ends +=
            bytes[at] == '\n' || (bytes[at] == '\r' && (at + 1 == length || bytes[at + 1] != '\n'));
    return ends;
}
