/* rows.h: reading the rows of a MySQL dump on all threads.
 *
 * Chunks cannot be cut at line ends, since a line may hold one row or a megabyte of them, nor at
 * "),(", which can be part of a title. So the thread that cuts a chunk scans it for quotes and
 * semicolons, which is quick, and cuts after the last whole row. */
#ifndef PRG_INPUT_WIKI_SQL_ROWS_H
#define PRG_INPUT_WIKI_SQL_ROWS_H

#include "input/wiki/sql/values.h"

/* A field: a value that the caller wants from each row. */
typedef struct {
    const char *column; /* the name of its column; NULL if this field is not used */
    prg_sql_type type;
    bool optional; /* the table may lack the column; the field then reads as 0 or as empty text */
} prg_sql_field;

/* Fills in *layout, which maps each column of the table to the field that it is read into. Fails if
 * the table lacks the column of a field that is not optional. */
prg_status prg_sql_lay_out(const prg_sql_table *table,
                           const prg_sql_field fields[PRG_SQL_MAX_FIELDS], prg_sql_layout *layout,
                           prg_error *err);

/* Receives a row. If it fails with PRG_ERR_INPUT, the row's position is added to the message. */
typedef prg_status prg_sql_row_fn(void *context, unsigned lane, const prg_sql_row *row,
                                  prg_error *err);

uint64_t prg_sql_rows_bytes(const prg_job *job);

typedef struct {
    bool closed;   /* the dump has its closing line, "-- Dump completed on ..." */
    prg_date date; /* in that line; else empty */
} prg_sql_ending;

/* Calls `take` for every row, on all threads. Warns if the closing line is missing. */
prg_status prg_sql_read_rows(prg_job *job, prg_source *source, const prg_sql_layout *layout,
                             prg_sql_row_fn *take, void *context, prg_sql_ending *ending,
                             prg_error *err);

#endif
