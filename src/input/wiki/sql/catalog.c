#include "input/wiki/sql/catalog.h"

/* The length of what precedes the kind's name in a table's; SIZE_MAX if it does not end so. */
static size_t prefix_length(const char *name, prg_table_kind kind)
{
    size_t length = strlen(name);
    size_t ending = strlen(prg_table_name(kind));
    bool ends_so = length >= ending && strcmp(name + length - ending, prg_table_name(kind)) == 0;
    return ends_so ? length - ending : SIZE_MAX;
}

/* PRG_TABLE_KINDS for a table of no use. Other programs that share the database may have tables
 * such as "cms_page", so the columns count too. But a file that begins with a table of just the
 * right name was meant to hold it, whatever its columns. */
static prg_table_kind kind_of(const prg_sql_file *file, const prg_sql_table *table)
{
    prg_table_kind kind = PRG_PAGE;
    for (; kind < PRG_TABLE_KINDS; kind++) {
        size_t prefix = prefix_length(table->name, kind);
        bool has_column =
            prg_sql_find_column(table, prg_telltale_column(kind)) < table->column_count;
        if ((prefix != SIZE_MAX && has_column) || (prefix == 0 && !file->several_tables))
            break;
    }
    return kind;
}

/* Fails unless `table` may be of the same wiki as `known`. */
static prg_status refuse_other_wiki(const prg_sql_catalog *catalog, const prg_wiki_table *known,
                                    const prg_wiki_table *table, prg_error *err)
{
    const char *file_name = table->file->name;
    const prg_sql_table *first = &known->declared;
    const prg_sql_table *second = &table->declared;
    if (known->file == table->file && first->database[0] && second->database[0] &&
        strcmp(first->database, second->database) != 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: this dump holds several wikis, in the databases %s and %s; dump one "
                        "database at a time, as with: mysqldump %s",
                        file_name, first->database, second->database, first->database);
    PRG_TRY(prg_refuse_other_wiki(&known->origin, &table->origin, err));

    const char *prefix = catalog->prefix;
    size_t length = prefix_length(second->name, table->kind);
    if (prg_compare_bytes(prefix, strlen(prefix), second->name, length) == 0)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: the table %s has another prefix than %s%s%s, so there are several wikis; "
                    "dump the tables of one, as with: mysqldump %s %spage %sredirect %spagelinks, "
                    "and %slinktarget if there is one",
                    file_name, second->name, first->name, known->file == table->file ? "" : " in ",
                    known->file == table->file ? "" : known->file->name,
                    first->database[0] ? first->database : "DATABASE", prefix, prefix, prefix,
                    prefix);
}

static prg_status check_table(const prg_sql_catalog *catalog, const prg_wiki_table *table,
                              prg_error *err)
{
    const char *file_name = table->file->name;
    const char *name = table->declared.name;
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++)
        if (catalog->tables[kind].file)
            PRG_TRY(refuse_other_wiki(catalog, &catalog->tables[kind], table, err));

    const prg_wiki_table *known = &catalog->tables[table->kind];
    if (known->file && known->file != table->file)
        return prg_fail(err, PRG_ERR_INPUT, "%s and %s both hold the %s table; give only one",
                        known->file->name, file_name, name);
    if (known->file && !prg_sql_same_columns(&known->declared, &table->declared))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the %s table is declared twice, with other columns; give only one "
                        "dump of it",
                        file_name, name);
    if (table->declared.column_count > PRG_SQL_MAX_COLUMNS)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the table %s has more than %d columns, so it is none of MediaWiki's; "
                        "leave it out",
                        file_name, name, PRG_SQL_MAX_COLUMNS);
    if (!known->file && table->kind == PRG_PAGE_PROPS && catalog->pages_ended)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the %s table is needed before the table that this file begins with; "
                        "put it in a file of its own, or in that of the page table",
                        file_name, name);
    return PRG_OK;
}

prg_status prg_catalog_declare(prg_sql_catalog *catalog, const prg_sql_file *file,
                               const prg_sql_table *declared, prg_wiki_table **table,
                               prg_error *err)
{
    *table = NULL;
    prg_table_kind kind = kind_of(file, declared);
    if (kind == PRG_TABLE_KINDS)
        return PRG_OK;
    prg_name database = {declared->database, strlen(declared->database)};
    prg_wiki_table met = {file, kind, prg_origin_of(file->name, database), *declared,
                          .use = prg_use_of(kind, declared)};
    PRG_TRY(check_table(catalog, &met, err));

    prg_wiki_table *entry = *table = &catalog->tables[kind];
    if (entry->file)
        return PRG_OK;
    *entry = met;
    prg_sql_copy_name(catalog->prefix,
                      (prg_name){declared->name, prefix_length(declared->name, kind)});
    if (prg_sql_lay_out(&entry->declared, entry->use->fields, &entry->layout, err) == PRG_OK)
        return PRG_OK;
    prg_error_prepend(err, "%s: ", file->name);
    return err->status;
}

prg_wiki_table *prg_catalog_find(prg_sql_catalog *catalog, const prg_sql_file *file,
                                 const prg_sql_table *named)
{
    for (prg_wiki_table *table = catalog->tables; table < catalog->tables + PRG_TABLE_KINDS;
         table++)
        if (table->file == file && strcmp(table->declared.name, named->name) == 0 &&
            strcmp(table->declared.database, named->database) == 0)
            return table;
    return NULL;
}

bool prg_catalog_expects(const prg_sql_catalog *catalog, const char *name)
{
    size_t length = strlen(catalog->prefix);
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++)
        if (prefix_length(name, kind) == length && memcmp(name, catalog->prefix, length) == 0)
            return true;
    return false;
}

bool prg_catalog_needs(const prg_sql_catalog *catalog, prg_table_kind kind)
{
    const prg_wiki_table *links = &catalog->tables[PRG_PAGELINKS];
    return kind != PRG_LINKTARGET || !links->file || links->use->needs_targets;
}

bool prg_catalog_lacks(const prg_sql_catalog *catalog, prg_table_kind kind)
{
    if (catalog->tables[kind].file || kind == PRG_PAGE_PROPS)
        return false;
    return kind != PRG_LINKTARGET ||
           (catalog->tables[PRG_PAGELINKS].file && prg_catalog_needs(catalog, kind));
}
