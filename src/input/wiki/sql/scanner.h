/* scanner.h: following the statements of a MySQL dump, to find the rows of a wiki's tables.
 *
 * The scanner is given the file in pieces of any size, in order. It enters the tables that it meets
 * in the catalog, and points out their rows. It does not parse those, but only looks at quotes and
 * semicolons, which is quick. The rows of other tables are passed over, however long they are. */
#ifndef PRG_INPUT_WIKI_SQL_SCANNER_H
#define PRG_INPUT_WIKI_SQL_SCANNER_H

#include "input/wiki/sql/catalog.h"

/* The scanner needs to see a whole statement, or a whole row of a needed table, at once. */
#define PRG_SQL_MAX_ROW_BYTES (320 * PRG_KIB)

typedef enum {
    PRG_BETWEEN_STATEMENTS,
    PRG_AFTER_ROW,
    PRG_SKIPPING_STATEMENT,
    PRG_SKIPPING_ROW
} prg_scan_mode;

/* Start with `catalog` and `file` set, and the rest zero. */
typedef struct {
    prg_sql_catalog *catalog;
    prg_sql_file *file;

    prg_scan_mode mode;
    prg_wiki_table *table; /* that of the current INSERT */
    char open_quote;       /* while skipping: that of the string that the text ended in, or 0 */
    char database[PRG_SQL_NAME_BYTES];
    char last_declared[PRG_SQL_NAME_BYTES];
    unsigned open_kinds; /* a bit for each table that the next closing line would close */
    bool closed;         /* no table has come since the last closing line */
    const char *fault;   /* the statement that an error is about, if its message lacks the place */
} prg_sql_scanner;

/* Text that holds only INSERTs into one table. It begins with a statement or just after a row, and
 * ends after a statement or a row, unless the file ends first. */
typedef struct {
    const prg_wiki_table *table; /* NULL if there are no rows */
    const char *start;
    const char *end;
    bool after_row;
} prg_sql_stretch;

/* Moves the lexer past the next comment, statement or part of an INSERT, and sets *rows. If the
 * lexer does not move, more text is needed. The text must be followed by 8 bytes that may be read,
 * and somewhere by a zero byte. */
prg_status prg_sql_scan(prg_sql_scanner *scanner, prg_sql_lexer *lexer, prg_sql_stretch *rows,
                        prg_error *err);
/* Call it when the lexer no longer moves in the file's last piece. False if the file ends in the
 * middle of a statement. */
bool prg_sql_scan_end(prg_sql_scanner *scanner, const prg_sql_lexer *lexer);

/* Scans the first bytes of a file. Malformed or cut statements are left for the reading to report,
 * with their place. */
prg_status prg_sql_scan_head(prg_sql_scanner *scanner, const prg_head *head, prg_error *err);

#endif
