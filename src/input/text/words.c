#include "input/text/words.h"

#include "base/text.h"

#include <inttypes.h>

prg_field prg_take_word(const char **at, const char *end)
{
    const char *start = prg_skip_blanks(*at, end);
    const char *stop = start;
    while (stop < end && !prg_is_blank(*stop) && !prg_is_line_end(*stop))
        stop++;
    *at = stop;
    return (prg_field){start, (size_t)(stop - start), PRG_UNQUOTED};
}

bool prg_word_is(prg_field field, const char *word)
{
    return field.length == strlen(word) &&
           prg_begins_with(field.bytes, field.bytes + field.length, word);
}

const char *prg_skip_comments(const char *at, const char *end, char comment)
{
    for (; at < end; at = prg_next_line(at, end)) {
        const char *first = prg_skip_blanks(at, end);
        if (first < end && *first != comment && !prg_is_line_end(*first))
            break;
    }
    return at;
}

/* Like prg_parse_decimal, but accepts leading zeros: in formats that number their nodes, an id is a
 * number and not a name, so "007" is 7. */
static bool parse_integer(prg_field word, uint64_t *value)
{
    while (word.length > 1 && word.bytes[0] == '0') {
        word.bytes++;
        word.length--;
    }
    return prg_parse_decimal(word.bytes, word.length, value);
}

size_t prg_take_counts(const char *at, const char *end, uint64_t *counts, size_t most)
{
    for (size_t found = 0;; found++) {
        prg_field word = prg_take_word(&at, end);
        if (word.length == 0)
            return found;
        if (found == most || !parse_integer(word, &counts[found]))
            return 0;
    }
}

prg_status prg_parse_node(prg_field word, uint64_t first, uint64_t count, uint64_t *node,
                          prg_error *err)
{
    if (word.length == 0)
        return prg_fail(err, PRG_ERR_INPUT, "a node is missing; correct the line");
    if (!parse_integer(word, node))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s is not the number of a node; correct the line, or check --format",
                        prg_quote(word.bytes, word.length).text);
    if (*node - first >= count)
        return prg_fail(err, PRG_ERR_INPUT,
                        "there is no node %" PRIu64 ": the header declares %" PRIu64
                        ", numbered from %" PRIu64 "; correct the line or the header",
                        *node, count, first);
    return PRG_OK;
}

prg_status prg_fail_header(const prg_head *head, const char *line, const char *expected,
                           prg_error *err)
{
    const char *end = head->bytes + head->length;
    uint64_t number = 1 + prg_count_line_ends(head->bytes, (size_t)(line - head->bytes));
    if (!head->whole && prg_line_end(line, end) == end)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: line %" PRIu64 ": expected %s within the first %zu bytes; shorten "
                        "the comments, or check --format",
                        head->file_name, number, expected, head->length);
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: line %" PRIu64 ": expected %s, but found %s; correct it, or name another "
                    "--format",
                    head->file_name, number, expected,
                    line < end ? prg_quote_line(line, end).text : "the end of the file");
}

prg_status prg_check_node_count(const prg_head *head, uint64_t nodes, prg_error *err)
{
    if (nodes <= PRG_MAX_NODES)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: the header declares %" PRIu64 " nodes, and the limit is %" PRIu32
                    "; correct the header",
                    head->file_name, nodes, PRG_MAX_NODES);
}
