/* Wikipedia's SQL dumps: the tables page, redirect and pagelinks, and since 2024 linktarget. */
#include "input/format.h"
#include "input/wiki/join/resolver.h"
#include "input/wiki/sql/rows.h"
#include "job/progress.h"

#include <stdio.h>

/* Wikimedia dumps all tables of one snapshot, or "run", within this many days; the next snapshot is
 * weeks later. */
#define DAYS_IN_A_RUN 10

/* The tables of a dump, in the order in which they are read. */
typedef enum { PAGE, REDIRECT, LINKTARGET, PAGELINKS, TABLE_KINDS } table_kind;

static const char *const table_names[] = {"page", "redirect", "linktarget", "pagelinks"};

typedef struct {
    prg_sql_field fields[PRG_SQL_MAX_FIELDS];
    prg_sql_row_fn *take;
} table_use;

typedef struct {
    prg_source *source; /* NULL if the table was not given, or is not needed */
    prg_sql_table table;
    const table_use *use;
    prg_sql_layout layout;
    prg_sql_ending ending;
} table_file;

typedef struct {
    table_file files[TABLE_KINDS];
    prg_origins origins;
} sql_dump;

/* Indexes into a prg_sql_row's `numbers` and `texts`. The last one's meaning depends on the
 * table. */
enum { ID, NAMESPACE, TITLE, IS_REDIRECT, INTERWIKI = IS_REDIRECT, TARGET = IS_REDIRECT };

static const prg_name *title_of(const prg_sql_row *row)
{
    return row->numbers[NAMESPACE] == 0 ? &row->texts[TITLE] : NULL;
}

static prg_status take_page(void *resolver, unsigned lane, const prg_sql_row *row, prg_error *err)
{
    const prg_name *title = title_of(row);
    if (title && (title->length == 0 || memchr(title->bytes, '\0', title->length)))
        return prg_fail(err, PRG_ERR_INPUT, "the title %s is empty or holds a zero byte",
                        prg_quote(title->bytes, title->length).text);
    return prg_resolver_add_page(resolver, lane, row->numbers[ID], title,
                                 row->numbers[IS_REDIRECT] != 0, err);
}

static prg_status take_redirect(void *resolver, unsigned lane, const prg_sql_row *row,
                                prg_error *err)
{
    const prg_name *title = row->texts[INTERWIKI].length == 0 ? title_of(row) : NULL;
    return prg_resolver_add_link(resolver, lane, row->numbers[ID], title, err);
}

static prg_status take_target(void *resolver, unsigned lane, const prg_sql_row *row, prg_error *err)
{
    return prg_resolver_add_target(resolver, lane, row->numbers[ID], title_of(row), err);
}

static prg_status take_link_by_title(void *resolver, unsigned lane, const prg_sql_row *row,
                                     prg_error *err)
{
    return prg_resolver_add_link(resolver, lane, row->numbers[ID], title_of(row), err);
}

static prg_status take_link_by_id(void *resolver, unsigned lane, const prg_sql_row *row,
                                  prg_error *err)
{
    return prg_resolver_add_link_to_target(resolver, lane, row->numbers[ID], row->numbers[TARGET],
                                           err);
}

static const table_use uses[TABLE_KINDS] = {
    [PAGE] = {{{"page_id", PRG_SQL_ID, false},
               {"page_namespace", PRG_SQL_INTEGER, false},
               {"page_title", PRG_SQL_TEXT, false},
               {"page_is_redirect", PRG_SQL_INTEGER, false}},
              take_page},
    [REDIRECT] = {{{"rd_from", PRG_SQL_ID, false},
                   {"rd_namespace", PRG_SQL_INTEGER, false},
                   {"rd_title", PRG_SQL_TEXT, false},
                   {"rd_interwiki", PRG_SQL_TEXT_OR_NULL, true}},
                  take_redirect},
    [LINKTARGET] = {{{"lt_id", PRG_SQL_ID, false},
                     {"lt_namespace", PRG_SQL_INTEGER, false},
                     {"lt_title", PRG_SQL_TEXT, false}},
                    take_target},
    [PAGELINKS] =
        {{[ID] = {"pl_from", PRG_SQL_ID, false}, [TARGET] = {"pl_target_id", PRG_SQL_ID, false}},
         take_link_by_id},
};

/* How to read a pagelinks table that has a pl_title column. The titles are used even if it has
 * pl_target_id too, since those ids may then be NULL. */
static const table_use links_by_title = {{{"pl_from", PRG_SQL_ID, false},
                                          {"pl_namespace", PRG_SQL_INTEGER, false},
                                          {"pl_title", PRG_SQL_TEXT, false}},
                                         take_link_by_title};

static prg_status add_table(prg_job *job, sql_dump *dump, prg_source *source,
                            const prg_sql_table *table, prg_error *err)
{
    const char *file_name = prg_source_name(source);
    table_kind kind = PAGE;
    while (kind < TABLE_KINDS && strcmp(table->name, table_names[kind]) != 0)
        kind++;
    if (kind == TABLE_KINDS) {
        prg_notice(job, "%s: skipped: the %s table is not needed", file_name, table->name);
        return PRG_OK;
    }
    PRG_TRY(prg_origins_add(job, &dump->origins, &table->origin, err));
    table_file *file = &dump->files[kind];
    if (file->source)
        return prg_fail(err, PRG_ERR_INPUT, "%s and %s both hold the %s table; give only one",
                        prg_source_name(file->source), file_name, table->name);
    file->source = source;
    file->table = *table;
    bool by_title =
        kind == PAGELINKS && prg_sql_find_column(table, "pl_title") < table->column_count;
    file->use = by_title ? &links_by_title : &uses[kind];
    return prg_sql_lay_out(&file->table, file->use->fields, &file->layout, err);
}

static prg_status add_file(prg_job *job, sql_dump *dump, prg_source *source, prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_source_peek(source, &head, err));
    if (!prg_is_sql_dump(&head))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: this is no SQL dump, and SQL dumps cannot be mixed with other input; "
                        "leave it out",
                        head.file_name);
    prg_sql_table table;
    PRG_TRY(prg_sql_read_table(&head, &table, err));
    prg_source_suspend(source);
    return add_table(job, dump, source, &table, err);
}

static bool needs_targets(const sql_dump *dump)
{
    return dump->files[PAGELINKS].use == &uses[PAGELINKS];
}

static prg_status refuse_missing_tables(const sql_dump *dump, prg_error *err)
{
    const char *wiki = dump->origins.with_wiki.wiki[0] ? dump->origins.with_wiki.wiki : "WIKI";
    const char *day = dump->origins.with_date.date.text;
    char date[16] = "DATE";
    if (day[8])
        (void)snprintf(date, sizeof date, "%.4s%.2s%.2s", day, day + 5, day + 8);

    prg_status status = PRG_OK;
    for (table_kind kind = PAGE; kind < TABLE_KINDS; kind++) {
        if (dump->files[kind].source || (kind == LINKTARGET && !needs_targets(dump)))
            continue;
        if (status == PRG_OK)
            status = prg_fail(err, PRG_ERR_INPUT, "%s", "");
        prg_error_append(err, "the %s table is missing: add %s-%s-%s.sql.gz; ", table_names[kind],
                         wiki, date, table_names[kind]);
    }
    if (status != PRG_OK)
        prg_error_append(err, "download from https://dumps.wikimedia.org/%s/%s/", wiki, date);
    return status;
}

static prg_status open_dump(prg_file_set *files, prg_input_needs *needs, prg_error *err)
{
    prg_job *job = files->job;
    if (needs->weighted)
        return prg_fail_unweighted(files, err);
    PRG_TRY_ALLOC(files->state, files->budget, sizeof(sql_dump), err);
    sql_dump *dump = files->state;
    for (size_t f = 0; f < files->count; f++)
        PRG_TRY(add_file(job, dump, files->sources[f], err));
    PRG_TRY(refuse_missing_tables(dump, err));

    table_file *targets = &dump->files[LINKTARGET];
    if (targets->source && !needs_targets(dump)) {
        prg_notice(job, "%s: skipped: this pagelinks table has the titles of its targets",
                   prg_source_name(targets->source));
        targets->source = NULL;
    }
    needs->least_bytes = prg_sql_rows_bytes(job) + prg_resolver_least_bytes(job);
    needs->wanted_bytes = job->cap.memory_bytes;
    needs->by_id = true;
    needs->drops_self_loops = true;
    return PRG_OK;
}

static prg_status read_table(prg_job *job, table_file *file, prg_resolver *resolver, prg_error *err)
{
    if (!file->source)
        return PRG_OK;
    return prg_sql_read_rows(job, file->source, &file->layout, file->use->take, resolver,
                             &file->ending, err);
}

static prg_status read_tables(prg_job *job, sql_dump *dump, prg_resolver *resolver, prg_error *err)
{
    prg_source *sources[TABLE_KINDS];
    for (table_kind kind = PAGE; kind < TABLE_KINDS; kind++)
        sources[kind] = dump->files[kind].source;
    prg_begin_reading(job, sources, TABLE_KINDS);

    PRG_TRY(read_table(job, &dump->files[PAGE], resolver, err));
    PRG_TRY(prg_resolver_end_pages(resolver, err));
    PRG_TRY(read_table(job, &dump->files[REDIRECT], resolver, err));
    PRG_TRY(prg_resolver_end_redirects(resolver, err));
    if (needs_targets(dump))
        PRG_TRY(prg_resolver_begin_targets(resolver, err));
    PRG_TRY(read_table(job, &dump->files[LINKTARGET], resolver, err));
    PRG_TRY(prg_resolver_begin_links(resolver, err));
    PRG_TRY(read_table(job, &dump->files[PAGELINKS], resolver, err));
    return prg_resolver_end_links(resolver, err);
}

/* Warns if the tables are from different snapshots of the wiki. Names such as
 * "enwiki-latest-page.sql.gz" have no date, so this compares the dates in the files' last lines. */
static void compare_completion_dates(prg_job *job, const sql_dump *dump)
{
    const table_file *links = &dump->files[PAGELINKS];
    if (dump->origins.dates_differ || !links->ending.date.text[0])
        return;
    for (const table_file *file = dump->files; file < links; file++)
        if (file->ending.date.text[0] &&
            prg_days_apart(file->ending.date, links->ending.date) > DAYS_IN_A_RUN)
            prg_warn(job, "%s was dumped on %s, but %s on %s; the graph is a mix of dates",
                     prg_source_name(file->source), file->ending.date.text,
                     prg_source_name(links->source), links->ending.date.text);
}

static void count_cut_tables(const sql_dump *dump, prg_consumer *consumer)
{
    for (const table_file *file = dump->files; file < dump->files + TABLE_KINDS; file++)
        if (file->source && !file->ending.closed)
            consumer->add_count(consumer, "tables_without_closing_line", 1);
}

static prg_status read_dump(prg_file_set *files, prg_consumer *consumer, prg_error *err)
{
    prg_job *job = files->job;
    sql_dump *dump = files->state;
    prg_resolver_plan plan = {.file_name = prg_source_name(dump->files[PAGE].source),
                              .memory_bytes = files->memory_bytes - prg_sql_rows_bytes(job)};
    prg_resolver *resolver;
    prg_status status = prg_resolver_create(job, files->budget, consumer, &plan, &resolver, err);
    if (status == PRG_OK)
        status = read_tables(job, dump, resolver, err);
    prg_resolver_destroy(resolver);
    PRG_TRY(status);
    count_cut_tables(dump, consumer);
    compare_completion_dates(job, dump);
    return prg_origins_record(&dump->origins, dump->files[PAGELINKS].ending.date, consumer, err);
}

const prg_format prg_wiki_sql_format = {.name = "wiki-sql",
                                        .together = true,
                                        .recognises = prg_is_sql_dump,
                                        .open = open_dump,
                                        .read = read_dump};
