/* sql_source.c: the SQL tables, in WIKI/20240501/. A table is listed in WIKI-DATE-sha1sums.txt only
 * once it is finished. The directory `latest` is of no use: during a dump, it mixes two dates. */
#include "nightly/source.h"

#include <isa-l/igzip_lib.h>

#include <stdlib.h>
#include <string.h>

enum { PAGE, REDIRECT, PAGELINKS, LINKTARGET, PAGE_PROPS, TABLES };
static const char *const table_names[TABLES] = {"page", "redirect", "pagelinks", "linktarget",
                                                "page_props"};

static path_text locate(wiki_dump *dump)
{
    dump->directory = path_of("%s/%s/", dump->wiki, dump->date.text);
    return path_of("%s-%s-sha1sums.txt", dump->wiki, dump->date.text);
}

typedef struct {
    uint8_t packed[BEGINNING_BYTES];
    char text[BEGINNING_BYTES + 1];
    struct inflate_state inflate;
} table_head;

static bool has_title_column(table_head *head, size_t packed_bytes)
{
    struct inflate_state *inflate = &head->inflate;
    isal_inflate_init(inflate);
    inflate->crc_flag = ISAL_GZIP;
    inflate->next_in = head->packed;
    inflate->avail_in = (uint32_t)packed_bytes;
    inflate->next_out = (uint8_t *)head->text;
    inflate->avail_out = BEGINNING_BYTES;
    (void)isal_inflate(inflate); /* a damaged file is for its checksum to find */

    const char *column = strstr(head->text, "`pl_title`");
    const char *rows = strstr(head->text, "INSERT INTO");
    return column && (!rows || column < rows);
}

/* Until mid-2024, pagelinks had the titles of its targets. The list cannot tell such a dump from
 * one whose linktarget is still being made, so this looks at the table's columns. */
static prg_status find_titles(dump_mirror *mirror, const wiki_dump *dump, const char *links_name,
                              bool *has_titles, prg_error *err)
{
    table_head *head = calloc(1, sizeof *head);
    if (!head)
        return fail_for_memory(err);
    size_t count;
    prg_status status = mirror_read_beginning(
        mirror, path_of("%s%s", dump->directory.text, links_name).text, head->packed, &count, err);
    *has_titles = status == PRG_OK && has_title_column(head, count);
    free(head);
    return mirror->was_missing ? PRG_OK : status;
}

static prg_status select_tables(dump_mirror *mirror, const char *text, wiki_dump *dump,
                                prg_error *err)
{
    (void)text;
    listed_file tables[TABLES];
    size_t count = 0;
    for (size_t table = 0; table < TABLES; table++) {
        path_text name =
            path_of("%s-%s-%s.sql.gz", dump->wiki, dump->date.text, table_names[table]);
        const listed_file *listed = find_listed(&dump->list, name.text);
        /* If page_props is listed later, the recipe changes, and the graph is made again. */
        bool can_do_without = table == PAGE_PROPS && !dump->needs_ids;
        if (listed) {
            tables[count++] = *listed;
            dump->last_is_optional = can_do_without;
            continue;
        }
        if (table == LINKTARGET)
            TRY(find_titles(mirror, dump, tables[PAGELINKS].name, &can_do_without, err));
        if (!can_do_without) {
            (void)snprintf(dump->lacks, sizeof dump->lacks,
                           "its list of checksums lacks the %s table", table_names[table]);
            return PRG_OK;
        }
    }
    memcpy(dump->list.files, tables, count * sizeof *tables);
    dump->list.count = count;
    return PRG_OK;
}

const dump_source sql_source = {.top = "",
                                .date_shape = "99999999/",
                                .checksums = CHECKSUM_SHA1,
                                .locate = locate,
                                .select = select_tables};
