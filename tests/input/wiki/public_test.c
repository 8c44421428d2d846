/* Real dumps, whose answers come from MariaDB, MediaWiki's parser and igraph. */
#include "input/wiki/dumps.h"
#include "support/programs.h"

#include <math.h>
#include <stdlib.h>

SCRATCH_SUITE(wiki_public);

static char *data(const char *set, const char *name)
{
    return public_data(test_format("wikipedia/%s/%s", set, name));
}

typedef struct {
    const char *expected; /* lines of name, tab, score, after a line end */
    uint64_t nodes;
    double distance;
} rank_check;

static bool check_rank(void *user, const prg_ranked_node *node)
{
    rank_check *check = user;
    const char *key = test_format("\n%.*s\t", (int)node->name.length, node->name.bytes);
    const char *line = strstr(check->expected, key);
    check->distance += line ? fabs(strtod(line + strlen(key), NULL) - node->score) : 1;
    check->nodes++;
    return true;
}

static void assert_ranks(prg_job *job, const char *answers, uint64_t nodes)
{
    prg_graph *graph;
    prg_ranks *ranks;
    prg_rank_options options = {.size = sizeof options, .tolerance = 1e-10};
    rank_check check = {test_format("\n%s", read_file(data(answers, "expected-ranks.tsv"), NULL)),
                        0, 0};
    ASSERT_OK(prg_graph_open(job, GRAPH_FILE, &graph, &err));
    ASSERT_OK(prg_rank(graph, &options, &ranks, &err));
    ASSERT_OK(prg_ranks_each(ranks, PRG_ALL_NODES, check_rank, &check, &err));
    cr_assert_eq(check.nodes, nodes);
    cr_assert_leq(check.distance, 1e-9);
    prg_ranks_free(ranks);
    prg_graph_close(graph);
}

static void assert_set(const char *set, const char *answers, const char *properties)
{
    const char *files = data(set, "*.{sql,xml}*");
    converted graph = convert_dump(files, NULL);
    cr_assert_eq(graph.status, PRG_OK, "%s", graph.message);
    cr_assert(strcmp(graph.nodes, read_file(data(answers, "expected-nodes.txt"), NULL)) == 0);
    cr_assert(strcmp(graph.edges, read_file(data(answers, "expected-edges.tsv"), NULL)) == 0);
    ASSERT_CONTAINS(graph.properties, properties);

    const unsigned budgets_mib[] = {64, 0 /* the default */};
    for (size_t i = 0; i < PRG_COUNT_OF(budgets_mib); i++) {
        prg_job *job = test_job(budgets_mib[i], 0);
        ASSERT_OK(convert_files(job, files, NULL, NULL));
        cr_assert(files_equal(GRAPH_FILE, "roomy.prg"));
        assert_ranks(job, answers, graph.summary.nodes);
        end_job(job);
    }
}

Test(wiki_public, sql)
{
    assert_set("chwiki-20240501", "chwiki-20240501", "wiki=chwiki date=2024-05-01");
    assert_set("chwiki-20240501-redumped", "chwiki-20240501", "wiki=chwiki date=2024-05-01");
    assert_set("crwiki-20160111", "crwiki-20160111", "wiki=crwiki date=2016-01-11");
    assert_set("traps-sql", "traps-sql", "wiki=traps");
}

Test(wiki_public, xml)
{
    assert_set("ltgwiki-2017", "ltgwiki-2017", "wiki=ltgwiki date=2017-");
    assert_set("ltgwiki-2017-multistream", "ltgwiki-2017", "wiki=ltgwiki date=2017-");
    assert_set("traps-xml", "traps-xml", "wiki=trapswiki");
}

Test(wiki_public, excerpts_with_counts)
{
    const struct {
        const char *file;
        uint64_t nodes, edges;
    } excerpts[] = {
        {"enwiki-2016.xml.bz2", 106, 87},   {"enwiktionary-2018.xml.bz2", 1332, 1355},
        {"itwiki-2013.xml.gz", 608, 877},   {"bgwiki-2017-utf16.xml.bz2", 1, 0},
        {"aawiki-*-current.xml.bz2", 1, 0},
    };
    for (size_t i = 0; i < PRG_COUNT_OF(excerpts); i++) {
        prg_job *job = test_job(64, 0);
        prg_convert_summary summary = {.size = sizeof summary};
        ASSERT_OK(convert_files(job, data("excerpts", excerpts[i].file), NULL, &summary));
        cr_expect_eq(summary.nodes, excerpts[i].nodes, "%s", excerpts[i].file);
        cr_expect_eq(summary.edges, excerpts[i].edges, "%s", excerpts[i].file);
        end_job(job);
    }
    converted clicks = convert_dump(data("excerpts", "clickstream-2015-02-head.tsv"), NULL);
    ASSERT_COUNT(clicks, "links", 23);
}

Test(wiki_public, excerpts_alone_get_a_message)
{
    ASSERT_BAD_INPUT(data("excerpts", "aawiki-*.sql.gz"), "add aawiki-20260101-page.sql.gz");
    ASSERT_BAD_INPUT(data("excerpts", "*-redirect-head.sql"), "the page table is missing");
    ASSERT_BAD_INPUT(data("excerpts", "*0920-pagelinks-insert.sql.gz"), "no whole CREATE TABLE");
}

/* Each excerpt is completed into a valid dump, and all of its rows must then be read. */
Test(wiki_public, excerpts_of_pagelinks)
{
    const struct {
        const char *file, *columns;
        uint64_t rows;
    } excerpts[] = {
        {"enwiki-20230920-pagelinks-insert.sql.gz", " pl_from_namespace", 25342},
        {"enwiki-20231001-pagelinks-insert.sql.gz", " pl_from_namespace pl_target_id", 27630},
    };
    write_table("page", PAGE_COLUMNS, "(1,0,'A',0)");
    write_table("redirect", REDIRECT_COLUMNS, "");
    for (size_t i = 0; i < PRG_COUNT_OF(excerpts); i++) {
        write_table("pagelinks", test_format(LINK_BY_TITLE_COLUMNS "%s", excerpts[i].columns), "");
        run_ok("gzip -dc '%s' >> pagelinks.sql", data("excerpts", excerpts[i].file));
        converted graph = convert_dump("*.sql", NULL);
        ASSERT_COUNT(graph, "links", excerpts[i].rows);
    }
}
