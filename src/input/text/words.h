/* words.h: the blank-separated words of a line, in formats that have no quoting. */
#ifndef PRG_INPUT_TEXT_WORDS_H
#define PRG_INPUT_TEXT_WORDS_H

#include "input/source.h"
#include "input/text/fields.h"

/* Returns the next word of the line, and moves *at past it. The word is empty at the line's end. */
prg_field prg_take_word(const char **at, const char *end);
/* Whether the field equals `word`, ignoring case. `word` must be in lower case. */
bool prg_word_is(prg_field field, const char *word);

/* The first line from `at` that is neither empty nor begins with `comment`; `end` if none. */
const char *prg_skip_comments(const char *at, const char *end, char comment);
/* Parses the rest of a line as integers, into `counts`. Returns how many there are, or 0 if there
 * are more than `most` or a word is not an integer. */
size_t prg_take_counts(const char *at, const char *end, uint64_t *counts, size_t most);

/* Parses `word` into *node, an id that must be from `first` to first + count - 1. The caller adds
 * the file and line to an error. */
prg_status prg_parse_node(prg_field word, uint64_t first, uint64_t count, uint64_t *node,
                          prg_error *err);

/* Fails with "expected EXPECTED, but found ...", for a malformed line of a file's header. `line`
 * points into head->bytes. */
prg_status prg_fail_header(const prg_head *head, const char *line, const char *expected,
                           prg_error *err);
prg_status prg_check_node_count(const prg_head *head, uint64_t nodes, prg_error *err);

#endif
