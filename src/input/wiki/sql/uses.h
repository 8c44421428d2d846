/* uses.h: the tables of MediaWiki that make a graph, and how their rows reach the resolver. */
#ifndef PRG_INPUT_WIKI_SQL_USES_H
#define PRG_INPUT_WIKI_SQL_USES_H

#include "input/wiki/join/resolver.h"
#include "input/wiki/sql/values.h"

/* In the order in which the resolver takes them. It takes the first two together. */
typedef enum {
    PRG_PAGE,
    PRG_PAGE_PROPS,
    PRG_REDIRECT_TABLE,
    PRG_LINKTARGET,
    PRG_PAGELINKS,
    PRG_TABLE_KINDS
} prg_table_kind;

/* The table's name, without any prefix. */
const char *prg_table_name(prg_table_kind kind);
/* A column by which to tell the table from another program's that has a similar name. */
const char *prg_telltale_column(prg_table_kind kind);

/* The context of each prg_table_use's `take`. */
typedef struct {
    prg_resolver *resolver;
    const prg_namespaces *namespaces;
    _Atomic uint64_t bad_items; /* rows of page_props whose Wikidata id is not one */
} prg_row_importer;

void prg_warn_of_bad_items(prg_job *job, const prg_row_importer *importer, const char *file_name);

typedef struct {
    prg_sql_field fields[PRG_SQL_MAX_FIELDS];
    prg_sql_row_fn *take;
    bool needs_targets;   /* its rows refer to those of linktarget */
    bool skips_long_rows; /* a row too long to parse holds nothing that is needed */
} prg_table_use;

/* How to read a table of this kind that has the given columns. */
const prg_table_use *prg_use_of(prg_table_kind kind, const prg_sql_table *table);

#endif
