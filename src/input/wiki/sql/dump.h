/* dump.h: the SQL files of one wiki, as a set: what they hold, and what to tell the user about
 * tables that are missing, skipped or cut short. */
#ifndef PRG_INPUT_WIKI_SQL_DUMP_H
#define PRG_INPUT_WIKI_SQL_DUMP_H

#include "input/wiki/sql/catalog.h"

typedef struct {
    prg_job *job;
    prg_namespaces namespaces;
    prg_sql_catalog catalog;
    prg_origins origins;
    unsigned kinds_in_origins; /* a bit for each table that `origins` covers */
    size_t file_count;
    prg_sql_file files[];
} prg_sql_dump;

/* Looks at the start of a file, and adds it to dump->files. */
prg_status prg_dump_add_file(prg_sql_dump *dump, prg_source *source, prg_error *err);
/* The wiki that a file is from, as far as its start tells. */
prg_origin prg_sql_origin(const prg_head *head);

/* The first kind of table that the file is known to hold and that is needed, or PRG_TABLE_KINDS. */
prg_table_kind prg_first_needed_kind(const prg_sql_dump *dump, const prg_sql_file *file);
/* Marks the file as done, and tells the user what was left out of it or may be missing from it. */
prg_status prg_dump_end_file(prg_sql_dump *dump, prg_sql_file *file, prg_error *err);

bool prg_dump_lacks_tables(const prg_sql_dump *dump);
/* Fails if it does, and says how to get them. */
prg_status prg_refuse_missing_tables(const prg_sql_dump *dump, prg_error *err);
/* What to do about a damaged file. */
const char *prg_dump_remedy(const prg_sql_dump *dump);

/* Once all is read: compares the tables' dates, and gives the consumer the dump's properties. */
prg_status prg_dump_record(const prg_sql_dump *dump, prg_consumer *consumer, prg_error *err);

#endif
