/* The tables, laid out and ordered as Wikimedia dumps them. */
#include "model.h"

#include <stdio.h>
#include <string.h>

#define ROWS_PER_INSERT 20000

char *begin_row(table *t, uint64_t id)
{
    char *out = output_start();
    if (t->rows % ROWS_PER_INSERT == 0)
        out += sprintf(out, "%sINSERT INTO `%s` VALUES", t->rows ? ";\n" : "", t->name);
    else
        *out++ = ',';
    t->rows++;
    return stpcpy(put_decimal(stpcpy(out, "\n("), id), ",");
}

static char *put_namespace_and_title(char *out, const wiki *w, page what)
{
    out = put_decimal(out, namespace_of(what));
    return stpcpy(put_title(stpcpy(out, ",'"), w, what, '_', "\\'"), "'");
}

static char *put_timestamp(char *out, uint64_t bits)
{
    uint64_t day = 20260001 + 100 * (1 + bits % 9) + (bits >> 8) % 28;
    uint64_t time = 10000 * ((bits >> 16) % 24) + 100 * ((bits >> 24) % 60) + (bits >> 32) % 60;
    return stpcpy(put_decimal(stpcpy(out, ",'"), day * 1000000 + time), "'");
}

static void write_pages(wiki *w, table *t)
{
    page what;
    for (uint64_t id = 1; id <= w->groups * page_ids.range; id++) {
        if (!page_with_id(w, &page_ids, id, &what))
            continue;
        char *out = put_namespace_and_title(begin_row(t, id), w, what);
        out = stpcpy(out, what.kind == REDIRECT ? ",1,0,0." : ",0,0,0.");
        out = put_decimal(out, random_bits(w) % UINT64_C(1000000000000));
        out = put_timestamp(put_timestamp(out, random_bits(w)), random_bits(w));
        out = put_decimal(stpcpy(out, ","), random_bits(w) % 1300000000);
        out = put_decimal(stpcpy(out, ","), random_bits(w) % 9000);
        output_advance(stpcpy(out, ",'wikitext',NULL)"));
    }
}

/* Other namespaces have redirects too, which the graph must ignore. */
static void write_redirects(wiki *w, table *t)
{
    page what;
    for (uint64_t id = 1; id <= w->groups * page_ids.range; id++) {
        if (!page_with_id(w, &page_ids, id, &what) ||
            (what.kind != REDIRECT && (what.kind != OTHER || id % 13 != 0)))
            continue;
        page target =
            what.kind == REDIRECT ? redirect_target(w, what.index) : (page){OTHER, id / 2};
        char *out = put_namespace_and_title(begin_row(t, id), w, target);
        output_advance(stpcpy(out, id % 8 ? ",'','')" : ",'','History')"));
    }
}

static void write_targets(wiki *w, table *t)
{
    page what;
    for (uint64_t id = 1; id <= w->groups * target_ids.range; id++)
        if (page_with_id(w, &target_ids, id, &what))
            output_advance(stpcpy(put_namespace_and_title(begin_row(t, id), w, what), ")"));
}

static const struct {
    const char *name;
    void (*write_rows)(wiki *w, table *t);
    const char *columns;
} tables[] = {
    {"page", write_pages,
     "  `page_id` int(8) unsigned NOT NULL,\n"
     "  `page_namespace` int(11) NOT NULL,\n"
     "  `page_title` varbinary(255) NOT NULL,\n"
     "  `page_is_redirect` tinyint(1) unsigned NOT NULL,\n"
     "  `page_is_new` tinyint(1) unsigned NOT NULL,\n"
     "  `page_random` double unsigned NOT NULL,\n"
     "  `page_touched` binary(14) NOT NULL,\n"
     "  `page_links_updated` varbinary(14),\n"
     "  `page_latest` int(8) unsigned NOT NULL,\n"
     "  `page_len` int(8) unsigned NOT NULL,\n"
     "  `page_content_model` varbinary(32),\n"
     "  `page_lang` varbinary(35)\n"},
    {"redirect", write_redirects,
     "  `rd_from` int(8) unsigned NOT NULL,\n"
     "  `rd_namespace` int(11) NOT NULL,\n"
     "  `rd_title` varbinary(255) NOT NULL,\n"
     "  `rd_interwiki` varbinary(32),\n"
     "  `rd_fragment` varbinary(255)\n"},
    {"linktarget", write_targets,
     "  `lt_id` bigint(20) unsigned NOT NULL,\n"
     "  `lt_namespace` int(11) NOT NULL,\n"
     "  `lt_title` varbinary(255) NOT NULL\n"},
    {"pagelinks", write_links,
     "  `pl_from` int(8) unsigned NOT NULL,\n"
     "  `pl_from_namespace` int(11) NOT NULL,\n"
     "  `pl_target_id` bigint(20) unsigned NOT NULL\n"},
    {"page_props", write_properties,
     "  `pp_page` int(10) unsigned NOT NULL,\n"
     "  `pp_propname` varbinary(60) NOT NULL,\n"
     "  `pp_value` blob NOT NULL,\n"
     "  `pp_sortkey` float\n"},
};

bool write_table(wiki *w, const char *name)
{
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        if (strcmp(name, tables[i].name) != 0)
            continue;
        char *out = output_start();
        output_advance(out + sprintf(out,
                                     "-- MariaDB dump, made up by mkwiki\n"
                                     "-- Host: localhost    Database: %s\n\n"
                                     "CREATE TABLE `%s` (\n%s);\n\n",
                                     w->database, name, tables[i].columns));
        tables[i].write_rows(w, &(table){name, 0});
        output_advance(stpcpy(output_start(), ";\n\n-- Dump completed on 2026-10-01 12:00:00\n"));
        return true;
    }
    return false;
}
