#include "input/wiki/sql/page_props.h"

#include "input/wiki/sql/dump.h"
#include "input/wiki/sql/rows.h"
#include "store/fields/field_list.h"

/* Makes a dump of one file. The caller frees *out even on failure. */
static prg_status open_alone(const prg_file_set *files, prg_source *source, prg_sql_dump **out,
                             prg_error *err)
{
    PRG_TRY_ALLOC(*out, files->budget, sizeof **out + sizeof(prg_sql_file), err);
    (*out)->job = files->job;
    return prg_dump_add_file(*out, source, err);
}

static prg_status is_page_props(const prg_file_set *files, prg_source *source, bool *is,
                                prg_origin *origin, prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_source_peek(source, &head, err));
    prg_sql_dump *dump = NULL;
    prg_status status = prg_is_sql_dump(&head) ? open_alone(files, source, &dump, err) : PRG_OK;
    *is = status == PRG_OK && dump && dump->catalog.tables[PRG_PAGE_PROPS].file &&
          !dump->files[0].several_tables;
    if (*is)
        *origin = dump->catalog.tables[PRG_PAGE_PROPS].origin;
    prg_free(dump);
    prg_source_suspend(source);
    return status;
}

prg_status prg_take_page_props(prg_file_set *files, prg_source **others, prg_source **found,
                               prg_origin *origin, prg_error *err)
{
    *found = NULL;
    size_t count = 0;
    for (size_t f = 0; f < files->count; f++) {
        bool is = false;
        if (!*found && files->count > 1)
            PRG_TRY(is_page_props(files, files->sources[f], &is, origin, err));
        *(is ? found : &others[count++]) = files->sources[f];
    }
    files->sources = others;
    files->count = count;
    return PRG_OK;
}

static prg_status route_rows(void *importer, const prg_wiki_table *table,
                             prg_row_consumer *consumer, prg_error *err)
{
    *consumer = (prg_row_consumer){table->use->take, importer};
    if (table->kind == PRG_PAGE_PROPS)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: the %s table cannot be mixed with XML dumps; give page_props alone",
                    table->file->name, table->declared.name);
}

static prg_status read_alone(prg_sql_dump *dump, prg_source *source, prg_resolver *resolver,
                             prg_consumer *consumer, prg_error *err)
{
    prg_row_importer importer = {.resolver = resolver};
    prg_sql_reading reading = {&dump->catalog, dump->files, route_rows, &importer,
                               prg_dump_remedy(dump)};
    PRG_TRY(prg_resolver_begin_items(resolver, err));
    prg_begin_reading(dump->job, &source, 1);
    PRG_TRY(prg_sql_read_rows(dump->job, source, &reading, err));
    prg_warn_of_bad_items(dump->job, &importer, dump->files[0].name);
    if (!dump->catalog.tables[PRG_PAGE_PROPS].closed)
        consumer->add_count(consumer, "tables_without_closing_line", 1);
    return prg_dump_end_file(dump, dump->files, err);
}

prg_status prg_read_page_props(const prg_file_set *files, prg_source *source,
                               prg_resolver *resolver, prg_consumer *consumer, prg_error *err)
{
    prg_sql_dump *dump = NULL;
    prg_status status = open_alone(files, source, &dump, err);
    if (status == PRG_OK)
        status = read_alone(dump, source, resolver, consumer, err);
    prg_free(dump);
    return status;
}

prg_status prg_check_key_without_ids(const prg_file_set *files, prg_error *err)
{
    const char *key = files->options->key;
    if (!key || strcmp(key, PRG_WIKIDATA_FIELD) != 0)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: --key needs the field \"%s\", which this input lacks; give the wiki's "
                    "page_props table too",
                    prg_source_name(files->sources[0]), key);
}
