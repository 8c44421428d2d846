/* The four tables, laid out and ordered as Wikimedia dumps them. */
#include "model.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define ROWS_PER_INSERT 20000
#define RANK_SCATTER UINT64_C(2654435761) /* a prime */
/* The page of rank r has links in proportion to r to the minus this. */
#define POPULARITY_EXPONENT 0.7

/* The links that each target gets on average, by the kinds of source and of target:
 * 1.8 G in all, of which 700 M are edges. */
static const double mean_links[MISSING][PAGE_KINDS] = {
    [ARTICLE] = {88, 7.6, 2.4, 1.0},
    [REDIRECT] = {1.6, 0, 0.25, 0},
    [OTHER] = {30, 3.5, 9.1, 1.2},
};

typedef struct {
    const char *name;
    uint64_t rows;
} table;

static char *begin_row(table *t, uint64_t id, unsigned namespace)
{
    char *out = output_start();
    if (t->rows % ROWS_PER_INSERT == 0)
        out += sprintf(out, "%sINSERT INTO `%s` VALUES", t->rows ? ";\n" : "", t->name);
    else
        *out++ = ',';
    t->rows++;
    out = put_decimal(stpcpy(out, "\n("), id);
    return stpcpy(put_decimal(stpcpy(out, ","), namespace), ",");
}

static char *put_quoted_title(char *out, page what)
{
    return stpcpy(put_title(stpcpy(out, "'"), what, '_', "\\'"), "'");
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
        if (!page_with_id(&page_ids, id, &what))
            continue;
        char *out = put_quoted_title(begin_row(t, id, namespace_of(what)), what);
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
        if (!page_with_id(&page_ids, id, &what) ||
            (what.kind != REDIRECT && (what.kind != OTHER || id % 13 != 0)))
            continue;
        page target =
            what.kind == REDIRECT ? redirect_target(w, what.index) : (page){OTHER, id / 2};
        char *out = put_quoted_title(begin_row(t, id, namespace_of(target)), target);
        output_advance(stpcpy(out, id % 8 ? ",'','')" : ",'','History')"));
    }
}

static void write_targets(wiki *w, table *t)
{
    page what;
    for (uint64_t id = 1; id <= w->groups * target_ids.range; id++)
        if (page_with_id(&target_ids, id, &what))
            output_advance(
                stpcpy(put_quoted_title(begin_row(t, id, namespace_of(what)), what), ")"));
}

static uint64_t link_count(wiki *w, page_kind source_kind, page target)
{
    uint64_t targets = w->groups * target_ids.counts[target.kind];
    double rank = ((double)(target.index * RANK_SCATTER % targets) + 0.5) / (double)targets;
    double links = mean_links[source_kind][target.kind] * (1 - POPULARITY_EXPONENT) *
                   pow(rank, -POPULARITY_EXPONENT);
    return (uint64_t)fmin(links + random_fraction(w), (double)count_of(w, source_kind) / 2);
}

/* One source from each of so many stretches of pages, so they are distinct and nearly in order.
 * Half the targets have theirs from a neighbourhood, as if linked from one template. */
static void write_links_to(wiki *w, table *t, page_kind source_kind, page target, uint64_t id)
{
    uint64_t links = link_count(w, source_kind, target);
    if (links == 0)
        return;
    uint64_t sources = count_of(w, source_kind);
    uint64_t stretch = sources / links;
    if (stretch > 16 && random_bits(w) % 2)
        stretch = 16;
    uint64_t first = (id - 1) / target_ids.range * page_ids.counts[source_kind];
    if (first + links * stretch > sources)
        first = sources - links * stretch;

    char tail[48];
    size_t tail_bytes = (size_t)(stpcpy(put_decimal(tail, id), ")") - tail);
    for (uint64_t link = 0; link < links; link++) {
        page source = {source_kind,
                       first + link * stretch + ((random_bits(w) >> 32) * stretch >> 32)};
        char *out = begin_row(t, id_of(&page_ids, source), namespace_of(source));
        memcpy(out, tail, sizeof tail);
        output_advance(out + tail_bytes);
    }
    w->links += links;
    if (source_kind == ARTICLE)
        count_links_from_articles(w, target, links);
}

/* Those from namespace 0 come first, and then they go by target. */
static void write_links(wiki *w, table *t)
{
    page target;
    for (int from_main = 1; from_main >= 0; from_main--) {
        for (uint64_t id = 1; id <= w->groups * target_ids.range; id++) {
            if (!page_with_id(&target_ids, id, &target))
                continue;
            write_links_to(w, t, from_main ? ARTICLE : OTHER, target, id);
            if (from_main)
                write_links_to(w, t, REDIRECT, target, id);
        }
    }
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
};

bool write_table(wiki *w, const char *name)
{
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        if (strcmp(name, tables[i].name) != 0)
            continue;
        char *out = output_start();
        output_advance(out + sprintf(out,
                                     "-- MariaDB dump, made up by mkwiki\n"
                                     "-- Host: localhost    Database: madeupwiki\n\n"
                                     "CREATE TABLE `%s` (\n%s);\n\n",
                                     name, tables[i].columns));
        tables[i].write_rows(w, &(table){name, 0});
        output_advance(stpcpy(output_start(), ";\n\n-- Dump completed on 2026-10-01 12:00:00\n"));
        return true;
    }
    return false;
}
