/* rows.h: reading the rows of a MySQL dump on all threads.
 *
 * A line can be a megabyte or a row, and "),(" can be part of a title. So the thread that cuts a
 * chunk follows the quotes and semicolons, which is quick, and cuts after the last whole row. */
#ifndef PRG_INPUT_WIKI_SQL_ROWS_H
#define PRG_INPUT_WIKI_SQL_ROWS_H

#include "input/wiki/sql/values.h"

typedef struct {
    const char *column; /* NULL for a field that is not used */
    prg_sql_type type;
    bool optional; /* if the table lacks it, it reads as 0 or as an empty text */
} prg_sql_field;

/* Maps the table's columns to the fields. Fails if it lacks a column that is not optional. */
prg_status prg_sql_lay_out(const prg_sql_table *table,
                           const prg_sql_field fields[PRG_SQL_MAX_FIELDS], prg_sql_layout *layout,
                           prg_error *err);

/* Receives a row. If it fails with PRG_ERR_INPUT, the row's position is added to the message. */
typedef prg_status prg_sql_row_fn(void *context, unsigned lane, const prg_sql_row *row,
                                  prg_error *err);

uint64_t prg_sql_rows_bytes(const prg_job *job);

/* Warns if the dump does not end by saying that it completed; *completed_on is then empty. */
prg_status prg_sql_read_rows(prg_job *job, prg_source *source, const prg_sql_layout *layout,
                             prg_sql_row_fn *take, void *context, prg_date *completed_on,
                             prg_error *err);

#endif
