#include "input/wiki/sql/uses.h"

#include "input/wiki/join/items.h"

#include <inttypes.h>

/* Indexes into a prg_sql_row's `numbers` and `texts`. The last one's meaning depends on the
 * table, and page_props has its own. */
enum { ID, NAMESPACE, TITLE, IS_REDIRECT, INTERWIKI = IS_REDIRECT, TARGET = IS_REDIRECT };
enum { PROPERTY = 1, VALUE };

typedef struct {
    prg_name name;
    prg_title room;
} page_name;

/* The name of the page that a row refers to, or NULL if its namespace was not chosen. A name that
 * is too long is empty, and so matches no page. */
static const prg_name *name_in(const prg_row_importer *importer, const prg_sql_row *row,
                               page_name *page)
{
    int64_t number = (int64_t)row->numbers[NAMESPACE];
    if (!prg_namespaces_has(importer->namespaces, number))
        return NULL;
    if (!prg_page_name(importer->namespaces, number, row->texts[TITLE], &page->room, &page->name))
        page->name.length = 0;
    return &page->name;
}

static prg_status take_page(void *context, unsigned lane, const prg_sql_row *row, prg_error *err)
{
    const prg_row_importer *importer = context;
    page_name page;
    const prg_name *name = name_in(importer, row, &page);
    prg_name title = row->texts[TITLE];
    if (name && (title.length == 0 || memchr(title.bytes, '\0', title.length)))
        return prg_fail(err, PRG_ERR_INPUT, "the title %s is empty or holds a zero byte",
                        prg_quote(title.bytes, title.length).text);
    if (name && name->length == 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "with its prefix, the title %s is longer than the limit of %d bytes",
                        prg_quote(title.bytes, title.length).text, PRG_MAX_TITLE_BYTES);
    bool is_redirect = row->numbers[IS_REDIRECT] != 0;
    if (!is_redirect)
        prg_resolver_count_page(importer->resolver, lane, (int64_t)row->numbers[NAMESPACE]);
    return prg_resolver_add_page(importer->resolver, lane, row->numbers[ID], name, is_redirect,
                                 err);
}

static prg_status take_property(void *context, unsigned lane, const prg_sql_row *row,
                                prg_error *err)
{
    static const char wanted[] = "wikibase_item";
    prg_row_importer *importer = context;
    prg_name property = row->texts[PROPERTY];
    if (prg_compare_bytes(property.bytes, property.length, wanted, sizeof wanted - 1) != 0)
        return PRG_OK;
    uint64_t item;
    if (prg_parse_item(row->texts[VALUE], &item))
        return prg_resolver_add_item(importer->resolver, lane, row->numbers[ID], item, err);
    importer->bad_items++;
    return PRG_OK;
}

void prg_warn_of_bad_items(prg_job *job, const prg_row_importer *importer, const char *file_name)
{
    uint64_t count = importer->bad_items;
    if (count > 0)
        prg_warn(job,
                 "%s: skipped %" PRIu64
                 " of the values of wikibase_item, which are no ids like Q29",
                 file_name, count);
}

static prg_status take_redirect(void *context, unsigned lane, const prg_sql_row *row,
                                prg_error *err)
{
    const prg_row_importer *importer = context;
    page_name page;
    const prg_name *name = row->texts[INTERWIKI].length == 0 ? name_in(importer, row, &page) : NULL;
    return prg_resolver_add_link(importer->resolver, lane, row->numbers[ID], name, err);
}

static prg_status take_target(void *context, unsigned lane, const prg_sql_row *row, prg_error *err)
{
    const prg_row_importer *importer = context;
    page_name page;
    return prg_resolver_add_target(importer->resolver, lane, row->numbers[ID],
                                   name_in(importer, row, &page), err);
}

static prg_status take_link_by_title(void *context, unsigned lane, const prg_sql_row *row,
                                     prg_error *err)
{
    const prg_row_importer *importer = context;
    page_name page;
    return prg_resolver_add_link(importer->resolver, lane, row->numbers[ID],
                                 name_in(importer, row, &page), err);
}

static prg_status take_link_by_id(void *context, unsigned lane, const prg_sql_row *row,
                                  prg_error *err)
{
    const prg_row_importer *importer = context;
    return prg_resolver_add_link_to_target(importer->resolver, lane, row->numbers[ID],
                                           row->numbers[TARGET], err);
}

static const struct {
    const char *name;
    const char *telltale_column;
    prg_table_use use;
} tables[PRG_TABLE_KINDS] = {
    [PRG_PAGE] = {"page",
                  "page_namespace",
                  {{{"page_id", PRG_SQL_ID, false},
                    {"page_namespace", PRG_SQL_INTEGER, false},
                    {"page_title", PRG_SQL_TEXT, false},
                    {"page_is_redirect", PRG_SQL_INTEGER, false}},
                   .take = take_page}},
    [PRG_PAGE_PROPS] = {"page_props",
                        "pp_propname",
                        {{{"pp_page", PRG_SQL_ID, false},
                          {"pp_propname", PRG_SQL_ANY_TEXT, false},
                          {"pp_value", PRG_SQL_ANY_TEXT, false}},
                         .take = take_property,
                         .skips_long_rows = true}},
    [PRG_REDIRECT_TABLE] = {"redirect",
                            "rd_from",
                            {{{"rd_from", PRG_SQL_ID, false},
                              {"rd_namespace", PRG_SQL_INTEGER, false},
                              {"rd_title", PRG_SQL_TEXT, false},
                              {"rd_interwiki", PRG_SQL_TEXT_OR_NULL, true}},
                             .take = take_redirect}},
    [PRG_LINKTARGET] = {"linktarget",
                        "lt_namespace",
                        {{{"lt_id", PRG_SQL_ID, false},
                          {"lt_namespace", PRG_SQL_INTEGER, false},
                          {"lt_title", PRG_SQL_TEXT, false}},
                         .take = take_target}},
    [PRG_PAGELINKS] =
        {"pagelinks",
         "pl_from",
         {{[ID] = {"pl_from", PRG_SQL_ID, false}, [TARGET] = {"pl_target_id", PRG_SQL_ID, false}},
          .take = take_link_by_id,
          .needs_targets = true}},
};

/* How to read a pagelinks table that has a pl_title column. The titles are used even if it has
 * pl_target_id too, since those ids may then be NULL. */
static const prg_table_use links_by_title = {{{"pl_from", PRG_SQL_ID, false},
                                              {"pl_namespace", PRG_SQL_INTEGER, false},
                                              {"pl_title", PRG_SQL_TEXT, false}},
                                             .take = take_link_by_title};

const char *prg_table_name(prg_table_kind kind)
{
    return tables[kind].name;
}

const char *prg_telltale_column(prg_table_kind kind)
{
    return tables[kind].telltale_column;
}

const prg_table_use *prg_use_of(prg_table_kind kind, const prg_sql_table *table)
{
    if (kind == PRG_PAGELINKS && prg_sql_find_column(table, "pl_title") < table->column_count)
        return &links_by_title;
    return &tables[kind].use;
}
