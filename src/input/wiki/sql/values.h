/* values.h: parsing one row of an INSERT, such as (7,0,'It\'s',0x4142,NULL,1.2e-17). The parser may
 * read past `end`, so zero bytes must follow the text, as they follow a chunk (input/chunker.h). */
#ifndef PRG_INPUT_WIKI_SQL_VALUES_H
#define PRG_INPUT_WIKI_SQL_VALUES_H

#include "input/wiki/join/join.h"
#include "input/wiki/sql/table.h"

#define PRG_SQL_MAX_FIELDS 4

typedef enum {
    PRG_SQL_UNUSED,       /* any value; it is skipped */
    PRG_SQL_ID,           /* from 0 to 2^64 - 1 */
    PRG_SQL_INTEGER,      /* may be negative: cast it to int64_t */
    PRG_SQL_TEXT,         /* at most PRG_MAX_TITLE_BYTES */
    PRG_SQL_TEXT_OR_NULL, /* NULL reads as an empty text */
    PRG_SQL_ANY_TEXT      /* so does a text that is too long, or a number */
} prg_sql_type;

/* How to parse a table's rows: for each column, its prg_sql_type and its field, which is the index
 * in prg_sql_row's arrays where its value goes. */
typedef struct {
    const prg_sql_table *table;
    uint8_t types[PRG_SQL_MAX_COLUMNS];
    uint8_t fields[PRG_SQL_MAX_COLUMNS]; /* PRG_SQL_MAX_FIELDS for a column that is not used */
    bool has_text;
} prg_sql_layout;

/* A field: a value that the caller wants from each row. */
typedef struct {
    const char *column; /* the name of its column; NULL if this field is not used */
    prg_sql_type type;
    bool optional; /* the table may lack the column; the field then reads as 0 or as empty text */
} prg_sql_field;

/* Fills in *layout. Fails if the table lacks the column of a field that is not optional. */
prg_status prg_sql_lay_out(const prg_sql_table *table,
                           const prg_sql_field fields[PRG_SQL_MAX_FIELDS], prg_sql_layout *layout,
                           prg_error *err);

typedef struct {
    uint64_t numbers[PRG_SQL_MAX_FIELDS + 1];
    prg_name texts[PRG_SQL_MAX_FIELDS];
    char unescaped[PRG_SQL_MAX_FIELDS][PRG_MAX_TITLE_BYTES];
} prg_sql_row;

/* Receives a row. If it fails with PRG_ERR_INPUT, the row's position is added to the message. */
typedef prg_status prg_sql_row_fn(void *context, unsigned lane, const prg_sql_row *row,
                                  prg_error *err);

/* Returns the quote that closes the string whose content begins at `at`, or `end` if there is none.
 * Sets *has_escapes on a backslash or a doubled quote, and otherwise leaves it as it is. */
const char *prg_sql_string_end(const char *at, const char *end, bool *has_escapes);

/* Quotes the text at `at` for an error message, up to the first ')' or ';'. A chunk may end there,
 * so going further would make the message depend on where chunks were cut. */
prg_snippet prg_sql_quote_from(const char *at, const char *end);

/* Parses a row, and moves *at from its opening parenthesis to after its closing one. On failure *at
 * points at the error, and the caller adds that position to the message. */
prg_status prg_sql_parse_row(const prg_sql_layout *layout, const char **at, const char *end,
                             prg_sql_row *row, prg_error *err);

#endif
