/* table.h: the table that a MySQL dump holds, as its CREATE TABLE declares it. */
#ifndef PRG_INPUT_WIKI_SQL_TABLE_H
#define PRG_INPUT_WIKI_SQL_TABLE_H

#include "input/source.h"
#include "input/wiki/sql/lexer.h"

#define PRG_SQL_MAX_COLUMNS 64
/* MySQL's limit of 64 on the length of a name, and a terminating zero. */
#define PRG_SQL_NAME_BYTES 65

typedef struct {
    prg_origin origin;
    char name[PRG_SQL_NAME_BYTES];
    size_t column_count;
    char columns[PRG_SQL_MAX_COLUMNS][PRG_SQL_NAME_BYTES];
} prg_sql_table;

bool prg_is_sql_dump(const prg_head *head);
prg_status prg_sql_read_table(const prg_head *head, prg_sql_table *table, prg_error *err);

/* The column's index, or column_count if the table lacks it. */
size_t prg_sql_find_column(const prg_sql_table *table, const char *name);

typedef enum {
    PRG_SQL_AT_ROWS,     /* the lexer is just after VALUES */
    PRG_SQL_AT_END,      /* the text ended between statements */
    PRG_SQL_CUT_OFF,     /* the text ended within a statement or a comment */
    PRG_SQL_OTHER_INSERT /* an INSERT that is not a plain one of whole rows into this table */
} prg_sql_stop;

/* Skips statements up to the rows of the next INSERT or REPLACE, and returns why it stopped.
 * *statement is the start of the last statement examined; a chunk may be cut there. */
prg_sql_stop prg_sql_skip_to_rows(prg_sql_lexer *lexer, const prg_sql_table *table,
                                  const char **statement);

#endif
