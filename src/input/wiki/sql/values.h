/* values.h: one row of an INSERT, such as (7,0,'It\'s',NULL,1.2e-17).
 * The text must be padded with zeros, as a chunk is. */
#ifndef PRG_INPUT_WIKI_SQL_VALUES_H
#define PRG_INPUT_WIKI_SQL_VALUES_H

#include "input/wiki/join/join.h"
#include "input/wiki/sql/table.h"

#define PRG_SQL_MAX_FIELDS 4

typedef enum {
    PRG_SQL_UNUSED,      /* any value */
    PRG_SQL_ID,          /* from 0 to 2^64 - 1 */
    PRG_SQL_INTEGER,     /* may be negative; only its magnitude is kept */
    PRG_SQL_TEXT,        /* at most PRG_MAX_TITLE_BYTES */
    PRG_SQL_TEXT_OR_NULL /* NULL reads as an empty text */
} prg_sql_type;

/* Which field each column goes to. */
typedef struct {
    const prg_sql_table *table;
    uint8_t types[PRG_SQL_MAX_COLUMNS];
    uint8_t fields[PRG_SQL_MAX_COLUMNS]; /* PRG_SQL_MAX_FIELDS for one that is unused */
    bool has_text;
} prg_sql_layout;

typedef struct {
    uint64_t numbers[PRG_SQL_MAX_FIELDS + 1];
    prg_name texts[PRG_SQL_MAX_FIELDS];
    char unescaped[PRG_SQL_MAX_FIELDS][PRG_MAX_TITLE_BYTES];
} prg_sql_row;

/* The quote that closes the string whose content begins at `at`; `end` if there is none. */
const char *prg_sql_string_end(const char *at, const char *end, bool *has_escapes);

/* Quotes the text at `at` for a message. It stops where a chunk may end, so that the message does
 * not depend on the chunks. */
prg_snippet prg_sql_quote_from(const char *at, const char *end);

/* Parses a row, and moves *at from its opening parenthesis to after its closing one. On failure *at
 * is the faulty place, which the caller adds to the message. */
prg_status prg_sql_parse_row(const prg_sql_layout *layout, const char **at, const char *end,
                             prg_sql_row *row, prg_error *err);

#endif
