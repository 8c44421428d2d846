/* held_rows.h: keeping the rows of a table on tapes, when its file reaches it before the resolver
 * can take it. A dump of a whole database has the tables in alphabetical order, and may be a pipe.
 * Only the fields that are needed are kept. */
#ifndef PRG_INPUT_WIKI_SQL_HELD_ROWS_H
#define PRG_INPUT_WIKI_SQL_HELD_ROWS_H

#include "base/io/tape.h"
#include "input/wiki/sql/uses.h"

/* Start with the first three members set, and no tapes. */
typedef struct {
    prg_job *job;
    prg_budget *budget;
    const prg_table_use *use;
    prg_tape *tapes[PRG_MAX_THREADS]; /* a lane makes its own when it gets its first row */
} prg_held_rows;

/* A prg_sql_row_fn, whose context is a prg_held_rows. */
prg_status prg_hold_row(void *held, unsigned lane, const prg_sql_row *row, prg_error *err);
/* Passes the rows to the use's `take`, on all threads, and frees them. Unless `phase` is NULL, that
 * is a progress phase of its own. A zeroed prg_held_rows has no rows. */
prg_status prg_release_rows(prg_held_rows *held, prg_row_importer *importer, const char *phase,
                            prg_error *err);
void prg_discard_rows(prg_held_rows *held);

#endif
