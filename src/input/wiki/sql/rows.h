/* rows.h: reading the rows of a MySQL dump on all threads.
 *
 * Chunks cannot be cut at line ends, since a line may hold one row or a megabyte of them, nor at
 * "),(", which can be part of a title. So the thread that cuts a chunk runs the scanner over it,
 * and cuts where that stops. The chunk's last stretch of rows is then parsed while other threads go
 * on. Earlier stretches are rare, and are parsed at once. */
#ifndef PRG_INPUT_WIKI_SQL_ROWS_H
#define PRG_INPUT_WIKI_SQL_ROWS_H

#include "input/wiki/sql/scanner.h"

/* Where a table's rows go. */
typedef struct {
    prg_sql_row_fn *take; /* NULL skips them */
    void *context;
} prg_row_consumer;

typedef struct {
    prg_sql_catalog *catalog;
    prg_sql_file *file;
    /* Called before any rows of the table are parsed, one call at a time. */
    prg_status (*route)(void *context, const prg_wiki_table *table, prg_row_consumer *consumer,
                        prg_error *err);
    void *context;
    const char *remedy; /* what to do about a damaged file, such as "download it again" */
} prg_sql_reading;

uint64_t prg_sql_rows_bytes(const prg_job *job);

prg_status prg_sql_read_rows(prg_job *job, prg_source *source, const prg_sql_reading *reading,
                             prg_error *err);

#endif
