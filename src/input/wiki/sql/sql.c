/* MediaWiki's SQL dumps: the tables page, redirect and pagelinks, since 2024 linktarget, and
 * perhaps page_props. Wikimedia publishes a file for each, and mysqldump writes one with all of
 * them.
 *
 * The resolver takes the tables in stages, and each file is read once, in the stage of the first
 * table that it is known to hold. The rows of any later table in it are held until their stage. */
#include "input/format.h"
#include "input/wiki/sql/dump.h"
#include "input/wiki/sql/held_rows.h"
#include "input/wiki/sql/page_props.h"
#include "input/wiki/sql/rows.h"

typedef struct {
    const prg_file_set *files;
    prg_sql_dump *dump;
    prg_row_importer importer;
    prg_table_kind stage; /* the last kind of table that the resolver can take now */
    prg_held_rows held[PRG_TABLE_KINDS];
} dump_reader;

static prg_status open_dump(prg_file_set *files, prg_input_needs *needs, prg_error *err)
{
    prg_job *job = files->job;
    if (needs->weighted)
        return prg_fail_unweighted(files, err);
    PRG_TRY_ALLOC(files->state, files->budget,
                  sizeof(prg_sql_dump) + files->count * sizeof(prg_sql_file), err);
    prg_sql_dump *dump = files->state;
    dump->job = job;
    PRG_TRY(prg_namespaces_parse(files->options->namespaces, &dump->namespaces, err));
    for (size_t f = 0; f < files->count; f++)
        PRG_TRY(prg_dump_add_file(dump, files->sources[f], err));

    bool all_declared = true;
    for (prg_sql_file *file = dump->files; file < dump->files + dump->file_count; file++) {
        all_declared &= file->all_declared;
        if (file->all_declared && prg_first_needed_kind(dump, file) == PRG_TABLE_KINDS)
            PRG_TRY(prg_dump_end_file(dump, file, err));
    }
    if (all_declared)
        PRG_TRY(prg_refuse_missing_tables(dump, err));
    if (all_declared && !dump->catalog.tables[PRG_PAGE_PROPS].file)
        PRG_TRY(prg_check_key_without_ids(files, err));
    needs->least_bytes = prg_sql_rows_bytes(job) + prg_resolver_least_bytes(job);
    needs->wanted_bytes = job->cap.memory_bytes;
    needs->by_id = true;
    needs->drops_self_loops = true;
    return PRG_OK;
}

/* The tapes of held rows need no memory of their own: while rows are being added, the resolver
 * leaves the room of one sorter unused. */
static prg_status route_rows(void *context, const prg_wiki_table *table, prg_row_consumer *consumer,
                             prg_error *err)
{
    dump_reader *reader = context;
    prg_held_rows *held = &reader->held[table->kind];
    if (!prg_catalog_needs(&reader->dump->catalog, table->kind)) {
        *consumer = (prg_row_consumer){NULL, NULL};
    } else if (table->kind <= reader->stage) {
        *consumer = (prg_row_consumer){table->use->take, &reader->importer};
    } else {
        if (!held->use)
            *held =
                (prg_held_rows){reader->files->job, prg_resolver_budget(reader->importer.resolver),
                                .use = table->use};
        *consumer = (prg_row_consumer){prg_hold_row, held};
    }
    return table->kind == PRG_PAGE_PROPS ? prg_resolver_begin_items(reader->importer.resolver, err)
                                         : PRG_OK;
}

static prg_status read_file(dump_reader *reader, size_t index, prg_error *err)
{
    prg_sql_dump *dump = reader->dump;
    prg_sql_reading reading = {&dump->catalog, &dump->files[index], route_rows, reader,
                               prg_dump_remedy(dump)};
    PRG_TRY(prg_sql_read_rows(dump->job, reader->files->sources[index], &reading, err));
    return prg_dump_end_file(dump, &dump->files[index], err);
}

/* The stage to read a file in. If its start shows no needed table, or several tables, it may hold
 * any of them, and is read first. */
static prg_table_kind stage_of(const prg_sql_dump *dump, const prg_sql_file *file)
{
    prg_table_kind kind = prg_first_needed_kind(dump, file);
    return kind == PRG_TABLE_KINDS || (file->several_tables && !file->all_declared) ? PRG_PAGE
                                                                                    : kind;
}

static prg_status read_stage(dump_reader *reader, prg_table_kind stage, prg_error *err)
{
    const prg_sql_dump *dump = reader->dump;
    reader->stage = stage;
    PRG_TRY(prg_release_rows(&reader->held[stage], &reader->importer,
                             stage == PRG_PAGELINKS ? "resolving links" : NULL, err));
    for (size_t f = 0; f < dump->file_count; f++)
        if (!dump->files[f].done && stage_of(dump, &dump->files[f]) <= stage)
            PRG_TRY(read_file(reader, f, err));
    return PRG_OK;
}

/* The first stage. It also reads whatever files it takes to find all tables. */
static prg_status read_pages(dump_reader *reader, prg_error *err)
{
    prg_sql_dump *dump = reader->dump;
    PRG_TRY(read_stage(reader, PRG_PAGE_PROPS, err));
    for (size_t f = 0; f < dump->file_count && prg_dump_lacks_tables(dump); f++)
        if (!dump->files[f].all_declared)
            PRG_TRY(read_file(reader, f, err));
    PRG_TRY(prg_refuse_missing_tables(dump, err));
    dump->catalog.pages_ended = true;

    prg_resolver *resolver = reader->importer.resolver;
    const prg_sql_file *properties = dump->catalog.tables[PRG_PAGE_PROPS].file;
    if (properties) {
        PRG_TRY(prg_resolver_begin_items(resolver, err));
        prg_warn_of_bad_items(dump->job, &reader->importer, properties->name);
    }
    prg_resolver_name_file(resolver, dump->catalog.tables[PRG_PAGE].file->name);
    return prg_resolver_end_pages(resolver, err);
}

static prg_status begin_reading(const dump_reader *reader, prg_error *err)
{
    const prg_file_set *files = reader->files;
    prg_source **unread;
    PRG_TRY_ALLOC(unread, files->budget, files->count * sizeof(prg_source *), err);
    for (size_t f = 0; f < files->count; f++)
        unread[f] = reader->dump->files[f].done ? NULL : files->sources[f];
    prg_begin_reading(files->job, unread, files->count);
    prg_free(unread);
    return PRG_OK;
}

static prg_status read_tables(dump_reader *reader, prg_error *err)
{
    prg_resolver *resolver = reader->importer.resolver;
    PRG_TRY(begin_reading(reader, err));
    PRG_TRY(read_pages(reader, err));
    bool needs_targets = prg_catalog_needs(&reader->dump->catalog, PRG_LINKTARGET);
    if (!needs_targets)
        prg_discard_rows(&reader->held[PRG_LINKTARGET]);
    PRG_TRY(read_stage(reader, PRG_REDIRECT_TABLE, err));
    PRG_TRY(prg_resolver_end_redirects(resolver, err));
    if (needs_targets) {
        PRG_TRY(prg_resolver_begin_targets(resolver, err));
        PRG_TRY(read_stage(reader, PRG_LINKTARGET, err));
    }
    PRG_TRY(prg_resolver_begin_links(resolver, err));
    PRG_TRY(read_stage(reader, PRG_PAGELINKS, err));
    return prg_resolver_end_links(resolver, err);
}

static prg_status read_dump(prg_file_set *files, prg_consumer *consumer, prg_error *err)
{
    prg_job *job = files->job;
    prg_sql_dump *dump = files->state;
    dump_reader reader = {files, dump, .importer.namespaces = &dump->namespaces};
    prg_resolver_plan plan = {.memory_bytes = files->memory_bytes - prg_sql_rows_bytes(job),
                              .namespaces = &dump->namespaces};
    prg_status status =
        prg_resolver_create(job, files->budget, consumer, &plan, &reader.importer.resolver, err);
    if (status == PRG_OK)
        status = read_tables(&reader, err);
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++)
        prg_discard_rows(&reader.held[kind]);
    prg_resolver_destroy(reader.importer.resolver);
    PRG_TRY(status);
    return prg_dump_record(dump, consumer, err);
}

const prg_format prg_wiki_sql_format = {.name = "wiki-sql",
                                        .together = true,
                                        .recognises = prg_is_sql_dump,
                                        .origin = prg_sql_origin,
                                        .open = open_dump,
                                        .read = read_dump};
