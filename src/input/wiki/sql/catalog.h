/* catalog.h: which of a wiki's tables are in which SQL file.
 *
 * A table enters the catalog when its declaration is met: in the first bytes of a file, or later
 * while the file is read. The catalog makes sure that all of them belong to one wiki. */
#ifndef PRG_INPUT_WIKI_SQL_CATALOG_H
#define PRG_INPUT_WIKI_SQL_CATALOG_H

#include "input/wiki/origin.h"
#include "input/wiki/sql/uses.h"

/* What has been seen of a file so far. */
typedef struct {
    const char *name;
    char first_table[PRG_SQL_NAME_BYTES];
    char first_other_table[PRG_SQL_NAME_BYTES]; /* the first that is not in the catalog */
    bool several_tables;
    bool has_comments;       /* mysqldump --compact writes none, and so no closing line */
    bool names_remote_host;  /* its opening names a host other than localhost */
    bool has_wikimedia_name; /* it is named as Wikimedia names the dump of its first table */
    bool all_declared;       /* it holds no further table, as its end or its name shows */
    bool unclosed;           /* it has been scanned to its end, and lacks the closing line */
    bool done;               /* it has been read or skipped */
} prg_sql_file;

typedef struct {
    const prg_sql_file *file; /* NULL if the table has not been met */
    prg_table_kind kind;
    prg_origin origin;
    prg_sql_table declared;
    const prg_table_use *use;
    prg_sql_layout layout;

    bool closed;        /* its rows are followed by the closing line, "-- Dump completed on ..." */
    prg_date closed_on; /* the date in that line; else empty */
} prg_wiki_table;

/* A zeroed one is empty. It must not be moved. */
typedef struct {
    prg_wiki_table tables[PRG_TABLE_KINDS];
    char prefix[PRG_SQL_NAME_BYTES]; /* of all tables' names, such as "mw_" */
    bool pages_ended;                /* it is too late for page_props */
} prg_sql_catalog;

/* Enters a table of `file`, and sets *table to its entry, or to NULL if the graph has no use for
 * it. A declaration may be repeated. */
prg_status prg_catalog_declare(prg_sql_catalog *catalog, const prg_sql_file *file,
                               const prg_sql_table *declared, prg_wiki_table **table,
                               prg_error *err);
/* The entry of the table in `file` that has the name and the database of `named`, or NULL. */
prg_wiki_table *prg_catalog_find(prg_sql_catalog *catalog, const prg_sql_file *file,
                                 const prg_sql_table *named);
/* Whether one of the wiki's tables would have this name. */
bool prg_catalog_expects(const prg_sql_catalog *catalog, const char *name);

/* Whether the graph needs the table, for all that is known so far. */
bool prg_catalog_needs(const prg_sql_catalog *catalog, prg_table_kind kind);
/* Whether the graph cannot be made without the table, and it has not been met. */
bool prg_catalog_lacks(const prg_sql_catalog *catalog, prg_table_kind kind);

#endif
