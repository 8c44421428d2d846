/* table.h: the statements of a MySQL dump that name a table: CREATE TABLE, and the start of an
 * INSERT. */
#ifndef PRG_INPUT_WIKI_SQL_TABLE_H
#define PRG_INPUT_WIKI_SQL_TABLE_H

#include "input/source.h"
#include "input/wiki/sql/lexer.h"

#define PRG_SQL_MAX_COLUMNS 64
/* MySQL's limit of 64 on the length of a name, and a terminating zero. */
#define PRG_SQL_NAME_BYTES 65

typedef struct {
    char database[PRG_SQL_NAME_BYTES]; /* empty if unknown */
    char name[PRG_SQL_NAME_BYTES];
    size_t column_count; /* may be more than `columns` holds */
    char columns[PRG_SQL_MAX_COLUMNS][PRG_SQL_NAME_BYTES];
} prg_sql_table;

bool prg_is_sql_dump(const prg_head *head);

/* Copies as much of a name as fits, and ends it with a zero byte. */
void prg_sql_copy_name(char name[PRG_SQL_NAME_BYTES], prg_name text);

/* These two set table->database only if the statement names one. */

/* Parses what follows CREATE TABLE, up to and with the semicolon. False if the text ends first. */
bool prg_sql_read_declaration(prg_sql_lexer *lexer, prg_sql_table *table);

typedef enum {
    PRG_SQL_AT_ROWS,     /* the lexer is just after VALUES */
    PRG_SQL_CUT_OFF,     /* the text ended first */
    PRG_SQL_OTHER_INSERT /* it has no VALUES, and the lexer is before the token in their place */
} prg_sql_stop;

/* Parses what follows INSERT or REPLACE, up to the rows. table->column_count is 0 unless the
 * statement lists columns. */
prg_sql_stop prg_sql_read_insert(prg_sql_lexer *lexer, prg_sql_table *table);

/* The column's index, or column_count if the table lacks it. */
size_t prg_sql_find_column(const prg_sql_table *table, const char *name);
bool prg_sql_same_columns(const prg_sql_table *a, const prg_sql_table *b);

#endif
