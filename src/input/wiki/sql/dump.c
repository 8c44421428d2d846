#include "input/wiki/sql/dump.h"

#include "input/wiki/sql/scanner.h"
#include "store/fields/wiki_url.h"

#include <stdio.h>

/* Wikimedia dumps all tables of one snapshot, or "run", within this many days; the next snapshot is
 * weeks later. */
#define DAYS_IN_A_RUN 10

/* Whether a file is named like "enwiki-20240501-TABLE.sql.gz", or has "latest" for the date. */
static bool has_published_name(const prg_sql_file *file)
{
    const char *at = strchr(prg_last_component(file->name), '-');
    if (!at || (strspn(at + 1, "0123456789") != 8 && strncmp(at + 1, "latest", 6) != 0))
        return false;
    at = strchr(at + 1, '-');
    size_t length = strlen(file->first_table);
    return at && strncmp(at + 1, file->first_table, length) == 0 &&
           strncmp(at + 1 + length, ".sql", 4) == 0;
}

static prg_status add_origins(prg_sql_dump *dump, prg_error *err)
{
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++) {
        const prg_wiki_table *table = &dump->catalog.tables[kind];
        if (table->file && !(dump->kinds_in_origins & 1U << kind)) {
            dump->kinds_in_origins |= 1U << kind;
            PRG_TRY(prg_origins_add(dump->job, &dump->origins, &table->origin, err));
        }
    }
    return PRG_OK;
}

prg_status prg_dump_add_file(prg_sql_dump *dump, prg_source *source, prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_source_peek(source, &head, err));
    if (!prg_is_sql_dump(&head))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: this is no SQL dump, and SQL dumps cannot be mixed with other input; "
                        "leave it out",
                        head.file_name);
    prg_sql_file *file = &dump->files[dump->file_count++];
    file->name = prg_source_name(source);
    prg_sql_scanner scanner = {.catalog = &dump->catalog, .file = file};
    PRG_TRY(prg_sql_scan_head(&scanner, &head, err));
    prg_source_suspend(source);
    file->has_wikimedia_name = !file->several_tables && has_published_name(file);
    /* It does no harm if a file is cut short or damaged in its only table, when that is not needed.
     */
    bool is_other_table = head.whole && !file->several_tables && file->first_other_table[0];
    file->all_declared |= file->has_wikimedia_name || is_other_table;
    return add_origins(dump, err);
}

prg_origin prg_sql_origin(const prg_head *head)
{
    prg_sql_catalog catalog = {0};
    prg_sql_file file = {.name = head->file_name};
    prg_sql_scanner scanner = {.catalog = &catalog, .file = &file};
    prg_error left_for_opening;
    (void)prg_sql_scan_head(&scanner, head, &left_for_opening);
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++)
        if (catalog.tables[kind].file)
            return catalog.tables[kind].origin;
    return prg_origin_of(head->file_name, (prg_name){scanner.database, strlen(scanner.database)});
}

static bool is_needed_from(const prg_sql_dump *dump, const prg_sql_file *file, prg_table_kind kind)
{
    return dump->catalog.tables[kind].file == file && prg_catalog_needs(&dump->catalog, kind);
}

prg_table_kind prg_first_needed_kind(const prg_sql_dump *dump, const prg_sql_file *file)
{
    prg_table_kind kind = PRG_PAGE;
    while (kind < PRG_TABLE_KINDS && !is_needed_from(dump, file, kind))
        kind++;
    return kind;
}

static void tell_skipped(const prg_sql_dump *dump, const prg_sql_file *file)
{
    const char *other = file->first_other_table;
    if (other[0] && file->several_tables)
        prg_notice(dump->job, "%s: skipped the tables that are not needed, such as %s", file->name,
                   other);
    else if (other[0])
        prg_notice(dump->job, "%s: skipped: the %s table is not needed", file->name, other);
    else if (prg_first_needed_kind(dump, file) == PRG_TABLE_KINDS)
        prg_notice(dump->job, "%s: skipped: this pagelinks table has the titles of its targets",
                   file->name);
}

static unsigned unclosed_tables(const prg_sql_dump *dump, const prg_sql_file *file)
{
    unsigned count = 0;
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++)
        count += is_needed_from(dump, file, kind) && !dump->catalog.tables[kind].closed;
    return count;
}

prg_status prg_dump_end_file(prg_sql_dump *dump, prg_sql_file *file, prg_error *err)
{
    file->done = true;
    tell_skipped(dump, file);
    /* Of several dumps in one file, the last may be cut before its table begins. */
    bool may_be_cut = unclosed_tables(dump, file) > 0 ||
                      (file->unclosed && prg_first_needed_kind(dump, file) < PRG_TABLE_KINDS);
    if (may_be_cut && file->has_comments)
        prg_warn(dump->job,
                 "%s: the closing line \"-- Dump completed\" is missing; rows may be too",
                 file->name);
    else if (unclosed_tables(dump, file) > 0)
        prg_notice(dump->job,
                   "%s: a dump without comments has no closing line \"-- Dump completed\", so "
                   "whether it is whole cannot be checked",
                   file->name);
    return add_origins(dump, err);
}

/* Whether the dump has a shape that Wikimedia never publishes. */
static bool has_private_shape(const prg_sql_dump *dump)
{
    bool several_tables = false;
    for (const prg_sql_file *file = dump->files; file < dump->files + dump->file_count; file++)
        several_tables |= file->several_tables;
    return several_tables || dump->catalog.prefix[0];
}

static bool is_from_wikimedia(const prg_sql_dump *dump)
{
    bool looks_so = false;
    for (const prg_sql_file *file = dump->files; file < dump->files + dump->file_count; file++)
        looks_so |= file->has_wikimedia_name || file->names_remote_host;
    char url_pattern[PRG_MAX_URL_PATTERN_BYTES + 1];
    prg_wikimedia_url_pattern(dump->origins.with_wiki.wiki, url_pattern);
    return looks_so && url_pattern[0] && !has_private_shape(dump);
}

const char *prg_dump_remedy(const prg_sql_dump *dump)
{
    return is_from_wikimedia(dump) ? "download the dump again" : "get or make the dump again";
}

bool prg_dump_lacks_tables(const prg_sql_dump *dump)
{
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++)
        if (prg_catalog_lacks(&dump->catalog, kind))
            return true;
    return false;
}

static void advise_download(const prg_sql_dump *dump, prg_error *err)
{
    const char *wiki = dump->origins.with_wiki.wiki;
    const char *day = dump->origins.with_date.date.text;
    char date[16] = "DATE";
    if (day[8])
        (void)snprintf(date, sizeof date, "%.4s%.2s%.2s", day, day + 5, day + 8);
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++)
        if (prg_catalog_lacks(&dump->catalog, kind))
            prg_error_append(err, "the %s table is missing: add %s-%s-%s.sql.gz; ",
                             prg_table_name(kind), wiki, date, prg_table_name(kind));
    prg_error_append(err, "download from https://dumps.wikimedia.org/%s/%s/", wiki, date);
}

static void advise_dumping(const prg_sql_dump *dump, prg_error *err)
{
    if (dump->file_count == 1)
        prg_error_append(err, "%s: ", dump->files[0].name);
    for (prg_table_kind kind = PRG_PAGE; kind < PRG_TABLE_KINDS; kind++)
        if (prg_catalog_lacks(&dump->catalog, kind))
            prg_error_append(err, "the %s%s table is missing; ", dump->catalog.prefix,
                             prg_table_name(kind));
    for (const prg_sql_file *file = dump->files; file < dump->files + dump->file_count; file++)
        if (file->unclosed && file->has_comments && (file->several_tables || dump->file_count == 1))
            prg_error_append(err, "%s has no closing line, and may be cut short; ", file->name);
    const char *wiki = dump->origins.with_wiki.wiki;
    prg_error_append(err,
                     "give a dump of each, or of the wiki's whole database, as with: mysqldump %s",
                     wiki[0] ? wiki : "DATABASE");
}

prg_status prg_refuse_missing_tables(const prg_sql_dump *dump, prg_error *err)
{
    if (!prg_dump_lacks_tables(dump))
        return PRG_OK;
    prg_set_error(err, PRG_ERR_INPUT, "%s", "");
    (is_from_wikimedia(dump) ? advise_download : advise_dumping)(dump, err);
    return PRG_ERR_INPUT;
}

/* Warns if the tables are from different snapshots of the wiki. Names such as
 * "enwiki-latest-page.sql.gz" have no date, so this compares the dates in the files' last lines. */
static void compare_completion_dates(const prg_sql_dump *dump)
{
    const prg_wiki_table *links = &dump->catalog.tables[PRG_PAGELINKS];
    if (dump->origins.dates_differ || !links->closed_on.text[0])
        return;
    for (const prg_wiki_table *table = dump->catalog.tables; table < links; table++)
        if (table->closed_on.text[0] && prg_catalog_needs(&dump->catalog, table->kind) &&
            prg_days_apart(table->closed_on, links->closed_on) > DAYS_IN_A_RUN)
            prg_warn(dump->job, "%s was dumped on %s, but %s on %s; the graph is a mix of dates",
                     table->file->name, table->closed_on.text, links->file->name,
                     links->closed_on.text);
}

prg_status prg_dump_record(const prg_sql_dump *dump, prg_consumer *consumer, prg_error *err)
{
    for (const prg_sql_file *file = dump->files; file < dump->files + dump->file_count; file++)
        if (unclosed_tables(dump, file) > 0)
            consumer->add_count(consumer, "tables_without_closing_line",
                                unclosed_tables(dump, file));
    compare_completion_dates(dump);
    bool is_private =
        has_private_shape(dump) ||
        (prg_is_common_private_name(dump->origins.with_wiki.wiki) && !is_from_wikimedia(dump));
    if (is_private)
        PRG_TRY(consumer->declare_titles(consumer, "", err));
    return prg_origins_record(&dump->origins, dump->catalog.tables[PRG_PAGELINKS].closed_on,
                              consumer, err);
}
