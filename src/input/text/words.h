/* words.h: the blank-separated words of a line, in formats that have no quoting. */
#ifndef PRG_INPUT_TEXT_WORDS_H
#define PRG_INPUT_TEXT_WORDS_H

#include "input/source.h"
#include "input/text/fields.h"

/* The next word of the line at *at; an empty one at its end. */
prg_field prg_take_word(const char **at, const char *end);
/* Compares, ignoring case. `word` is in lower case. */
bool prg_word_is(prg_field field, const char *word);

/* The first line from `at` that is neither empty nor begins with `comment`; `end` if none. */
const char *prg_skip_comments(const char *at, const char *end, char comment);
/* Reads the rest of a line as up to `most` integers. Returns how many, or 0 if it holds more, or
 * something else. */
size_t prg_take_counts(const char *at, const char *end, uint64_t *counts, size_t most);

/* Parses a node number from first to first + count - 1. The caller adds the file and line to an
 * error. */
prg_status prg_parse_node(prg_field word, uint64_t first, uint64_t count, uint64_t *node,
                          prg_error *err);

/* The error for a line of the head that is not the `expected` part of the format's header. */
prg_status prg_fail_header(const prg_head *head, const char *line, const char *expected,
                           prg_error *err);
prg_status prg_check_node_count(const prg_head *head, uint64_t nodes, prg_error *err);

#endif
