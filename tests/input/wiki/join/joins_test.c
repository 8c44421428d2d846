/* Random wikis against a plain resolver, and the joins under tight memory and under failures. */
#include "input/wiki/dumps.h"
#include "support/inject.h"
#include "support/programs.h"

#include <stdio.h>
#include <unistd.h>

SCRATCH_SUITE(wiki_joins);

#ifdef PRG_SANITIZED
#define FAILURE_STEP 7
#define DAMAGE_ROUNDS 10
#else
#define FAILURE_STEP 1
#define DAMAGE_ROUNDS 40
#endif

typedef enum { ARTICLE, REDIRECT, TALK, MISSING } page_kind;

/* Page p has the title "P" and p in six digits, then the padding. */
typedef struct {
    size_t pages;
    size_t links;
    const char *padding;
    uint64_t id_step; /* between every eighth page's id, which makes outliers */
    page_kind *kinds;
    size_t *redirect_targets;
    size_t (*link_ends)[2];
} random_wiki;

/* Half the redirects point at the next page, which makes long chains among runs of them. */
static random_wiki make_wiki(uint64_t seed, size_t pages, size_t links, const char *padding)
{
    random_wiki w = {pages,
                     links,
                     padding,
                     seed % 2 ? 1 : UINT64_C(1) << 33,
                     test_alloc(pages * sizeof *w.kinds),
                     test_alloc(pages * sizeof *w.redirect_targets),
                     test_alloc(links * sizeof *w.link_ends)};
    for (size_t p = 1; p < pages; p++) {
        bool in_chain = p > pages / 2 && p < pages / 2 + 70;
        w.kinds[p] = in_chain ? REDIRECT : (page_kind)(random_below(&seed, 6) % 4);
        w.redirect_targets[p] =
            in_chain || random_below(&seed, 2) ? (p + 1) % pages : random_below(&seed, pages);
    }
    for (size_t l = 0; l < 2 * links; l++)
        w.link_ends[l / 2][l % 2] = random_below(&seed, pages);
    return w;
}

static size_t id_of(const random_wiki *w, size_t page)
{
    return page % 8 == 7 ? page * w->id_step : page;
}

static void print_title(FILE *out, const random_wiki *w, size_t page)
{
    (void)fprintf(out, "%d,'P%06zu%s'", w->kinds[page] == TALK, page, w->padding);
}

typedef enum { PAGES, REDIRECTS, TARGETS, LINKS_BY_ID, LINKS_BY_TITLE } row_kind;

static void write_rows(const random_wiki *w, const char *table, const char *columns, row_kind kind)
{
    FILE *out = fopen(test_format("%s.sql", table), "w");
    cr_assert_not_null(out);
    (void)fputs(sql_dump(table, columns, ""), out);
    size_t rows = kind >= LINKS_BY_ID ? w->links : w->pages;
    size_t written = 0;
    for (size_t r = rows; r-- > 0;) {
        if ((kind == PAGES && w->kinds[r] == MISSING) ||
            (kind == REDIRECTS && w->kinds[r] != REDIRECT))
            continue;
        if (written++ % 50 == 0)
            (void)fprintf(out, ";\nINSERT INTO `%s` VALUES ", table);
        else
            (void)fputs(",", out);
        size_t page = kind >= LINKS_BY_ID ? w->link_ends[r][0] : r;
        size_t target = kind >= LINKS_BY_ID ? w->link_ends[r][1] : r;
        (void)fprintf(out, "(%zu,", id_of(w, page) + (kind == TARGETS ? 5 : 0));
        if (kind == LINKS_BY_ID)
            (void)fprintf(out, "0,%zu", id_of(w, target) + 5);
        else
            print_title(out, w, kind == REDIRECTS ? w->redirect_targets[r] : target);
        if (kind <= REDIRECTS)
            (void)fputs(kind == REDIRECTS ? ",''" : w->kinds[r] == REDIRECT ? ",1" : ",0", out);
        (void)fputs(")", out);
    }
    (void)fputs(";\n-- Dump completed\n", out);
    cr_assert_eq(fclose(out), 0);
}

static void write_sql(const random_wiki *w, bool by_id)
{
    write_rows(w, "page", PAGE_COLUMNS, PAGES);
    write_rows(w, "redirect", REDIRECT_COLUMNS, REDIRECTS);
    write_rows(w, "linktarget", TARGET_COLUMNS, TARGETS);
    write_rows(w, "pagelinks", by_id ? LINK_BY_ID_COLUMNS : LINK_BY_TITLE_COLUMNS,
               by_id ? LINKS_BY_ID : LINKS_BY_TITLE);
}

static void write_xml(const random_wiki *w)
{
    const char *pages = "";
    for (size_t p = 0; p < w->pages; p++) {
        const char *title = test_format("P%06zu", p);
        const char *text = "";
        for (size_t l = 0; l < w->links; l++)
            if (w->link_ends[l][0] == p)
                text = test_format("%s [[%c%06zu]]", text, l % 2 ? 'p' : 'P', w->link_ends[l][1]);
        if (w->kinds[p] == ARTICLE)
            pages = test_format("%s%s", pages, xml_article(title, text));
        else if (w->kinds[p] == REDIRECT)
            pages = test_format("%s%s", pages,
                                xml_redirect(title, test_format("P%06zu", w->redirect_targets[p])));
    }
    write_text("dump.xml", xml_dump("testwiki", pages));
}

static char *expected_edges(const random_wiki *w)
{
    bool *linked = test_alloc(w->pages * w->pages);
    for (size_t l = 0; l < w->links; l++) {
        size_t source = w->link_ends[l][0];
        size_t target = w->link_ends[l][1];
        for (size_t steps = 0; steps < w->pages && w->kinds[target] == REDIRECT; steps++)
            target = w->redirect_targets[target];
        if (w->kinds[source] == ARTICLE && w->kinds[target] == ARTICLE && source != target)
            linked[source * w->pages + target] = true;
    }
    char *edges = test_alloc(16 * w->links + 1);
    char *end = edges;
    for (size_t pair = 0; pair < w->pages * w->pages; pair++)
        if (linked[pair])
            end += sprintf(end, "P%06zu\tP%06zu\n", pair / w->pages, pair % w->pages);
    return edges;
}

Test(wiki_joins, random_wikis_match_a_plain_resolver)
{
    for (uint64_t seed = 1; seed <= 6; seed++) {
        random_wiki w = make_wiki(seed, 100 * seed, 1000 * seed, "");
        const char *expected = expected_edges(&w);
        cr_assert_gt(strlen(expected), 100);
        for (int layout = 0; layout < 3; layout++) {
            if (layout < 2)
                write_sql(&w, layout);
            else
                write_xml(&w);
            converted graph = convert_dump(layout < 2 ? "*.sql" : "*.xml", NULL);
            cr_assert_eq(graph.status, PRG_OK, "%s", graph.message);
            cr_assert(strcmp(graph.edges, expected) == 0, "seed %zu, layout %d", seed, layout);
        }
    }
}

static uint64_t bytes_spilled_by(prg_job *job)
{
    ASSERT_OK(convert_files(job, "*.sql", NULL, NULL));
    uint64_t bytes = prg_job_spilled_bytes(job);
    end_job(job);
    return bytes;
}

Test(wiki_joins, the_disk_is_used_only_when_memory_is_short)
{
    random_wiki w = make_wiki(1, 100000, 100000, repeated("x", 200));
    write_sql(&w, true);
    cr_assert_eq(bytes_spilled_by(test_job(1024, 2)), 0);
    cr_assert_eq(rename(GRAPH_FILE, "roomy.prg"), 0);
    cr_assert_gt(bytes_spilled_by(test_job(24, 2)), 30 * PRG_MIB);
    cr_assert(files_equal(GRAPH_FILE, "roomy.prg"));

    command_result tight = run_command("ulimit -n 32; prgraph-convert --memory 20M *.sql -o t.prg");
    ASSERT_EXITS(tight, 0, "wrote");
    cr_assert(files_equal("t.prg", "roomy.prg"));
#ifndef PRG_SANITIZED
    cr_assert_leq(tight.peak_rss_bytes, 20 * PRG_MIB);
#endif
}

/* Whatever the damage, and wherever the chunks are cut, the outcome is the same. */
static void damage_at_random(const char *path, const char *pattern, const char *syntax)
{
    size_t bytes;
    char *text = read_file(path, &bytes);
    uint64_t random = bytes;
    unsigned refused = 0;
    for (unsigned round = 0; round < DAMAGE_ROUNDS; round++) {
        size_t at = random_below(&random, bytes);
        char original = text[at];
        text[at] = syntax[random_below(&random, strlen(syntax) + 1)];
        write_bytes(path, text, bytes);
        text[at] = original;
        prg_status status = convert_dump(pattern, NULL).status;
        cr_assert(status == PRG_OK || status == PRG_ERR_INPUT, "%s", err.message);
        refused += status != PRG_OK;
    }
    cr_assert_gt(refused, 0);
    write_bytes(path, text, bytes);
}

Test(wiki_joins, damaged_dumps)
{
    random_wiki w = make_wiki(3, 80, 100, "");
    write_sql(&w, true);
    write_xml(&w);
    damage_at_random("page.sql", "*.sql", "'\\(),;`-/*\n0");
    damage_at_random("pagelinks.sql", "*.sql", "'(),;-\n0");
    damage_at_random("dump.xml", "dump.xml", "<>/!?&[]|%\n");
}

/* end_job checks that nothing leaks. */
static void fail_each_call(const char *pattern, bool on_disk)
{
    for (unsigned nth = 0;; nth += FAILURE_STEP) {
        prg_job *job = test_job(64, 1);
        job->tuning.spill_all = on_disk;
        injection *faults = inject(job, 0, FAULT(ALLOCATE) | FAULT(READ) | FAULT(WRITE), nth);
        prg_status status = convert_files(job, pattern, NULL, NULL);
        end_job(job);
        if (!has_fired(faults)) {
            cr_assert_eq(status, PRG_OK, "%s", err.message);
            cr_assert_eq(unlink(GRAPH_FILE), 0);
            return;
        }
        if ((status != PRG_ERR_MEMORY && status != PRG_ERR_IO) || access(GRAPH_FILE, F_OK) == 0)
            cr_assert_fail("call %u of %s gave %d: %s", nth, pattern, status, err.message);
    }
}

Test(wiki_joins, every_failure_ends_in_an_error)
{
    random_wiki w = make_wiki(2, 12, 40, "");
    write_sql(&w, true);
    write_xml(&w);
    run_ok("bzip2 dump.xml");
    for (int on_disk = 0; on_disk < 2; on_disk++) {
        fail_each_call("*.sql", on_disk);
        fail_each_call("*.bz2", on_disk);
    }
}
