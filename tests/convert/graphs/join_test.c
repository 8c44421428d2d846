/* --key: made-up wikis in three languages, against a join that is done here with matrices. */
#include "input/wiki/dumps.h"
#include "support/contents.h"
#include "support/graphs.h"
#include "support/model.h"
#include "support/programs.h"

#include <stdio.h>

SCRATCH_SUITE(join);
SCRATCH_SUITE(join_property);

enum {
    WIKIS = 3,
    ITEMS = 40,
    MOST_PAGES = 60,
    NO_ITEM = ITEMS,
    REDIRECTS = 6,
    REDIRECT_IDS = 1000
};

static const char *const languages[WIKIS] = {"aa", "bb", "cc"};

/* Page p has the id p + 1. Its title rises with p, and has its language in it. */
typedef struct {
    const char *language;
    size_t pages;
    size_t items[MOST_PAGES];
    size_t redirects[REDIRECTS]; /* the page that each leads to */
    bool links[MOST_PAGES][MOST_PAGES];
} made_up_wiki;

static char *title_of(const made_up_wiki *wiki, size_t page)
{
    return test_format("Page_%02zu_%s", page, wiki->language);
}

static void write_wiki_table(const made_up_wiki *wiki, const char *table, const char *columns,
                             line_set rows)
{
    char *listed = join_lines(rows);
    for (char *gap = listed; (gap = strchr(gap, ';'));)
        *gap = ',';
    const char *dump = sql_dump(table, columns, listed);
    const char *name = strstr(dump, "testwiki");
    write_text(
        test_format("%s-%s.sql", wiki->language, table),
        test_format("%.*s%s%s", (int)(name - dump), dump, wiki->language, name + strlen("test")));
}

static void make_up_wiki(made_up_wiki *wiki, uint64_t *random)
{
    line_set pages = {0};
    line_set props = {0};
    line_set redirects = {0};
    line_set links = {0};
    for (size_t p = 0; p < wiki->pages; p++) {
        wiki->items[p] =
            p > 0 && random_below(random, 6) == 0 ? NO_ITEM : random_below(random, ITEMS);
        add_line(&pages, "(%zu,0,'%s',0)", p + 1, title_of(wiki, p));
        add_line(&props, "(%zu,'page_image','Q1')", p + 1);
        if (wiki->items[p] != NO_ITEM)
            add_line(&props, "(%zu,'wikibase_item','Q1%zu')", p + 1, wiki->items[p]);
    }
    for (size_t r = 0; r < REDIRECTS; r++) {
        wiki->redirects[r] = random_below(random, wiki->pages);
        add_line(&pages, "(%zu,0,'Other_%zu',1)", REDIRECT_IDS + r, r);
        add_line(&redirects, "(%zu,0,'%s','')", REDIRECT_IDS + r,
                 title_of(wiki, wiki->redirects[r]));
    }
    for (size_t left = 1 + random_below(random, 6 * wiki->pages); left > 0; left--) {
        size_t source = random_below(random, wiki->pages);
        size_t target = random_below(random, wiki->pages + REDIRECTS);
        bool direct = target < wiki->pages;
        wiki->links[source][direct ? target : wiki->redirects[target - wiki->pages]] = true;
        add_line(&links, "(%zu,0,'%s')", source + 1,
                 direct ? title_of(wiki, target) : test_format("Other_%zu", target - wiki->pages));
    }
    write_wiki_table(wiki, "page", PAGE_COLUMNS, pages);
    write_wiki_table(wiki, "page_props", "pp_page pp_propname pp_value", props);
    write_wiki_table(wiki, "redirect", REDIRECT_COLUMNS, redirects);
    write_wiki_table(wiki, "pagelinks", LINK_BY_TITLE_COLUMNS, links);
}

/* `wikis` are the largest first. */
static void expect_nodes(const made_up_wiki *wikis, graph_contents *expected)
{
    line_set nodes = {0};
    line_set aliases = {0};
    bool seen[ITEMS + 1] = {[NO_ITEM] = true};
    for (const made_up_wiki *wiki = wikis; wiki < wikis + WIKIS; wiki++) {
        for (size_t p = 0; p < wiki->pages; p++) {
            size_t item = wiki->items[p];
            if (seen[item])
                continue;
            seen[item] = true;
            const char *title = title_of(wiki, p);
            const char *language = wiki->language;
            add_line(&nodes,
                     "Q1%zu label=%s page_id=%zu title=Page %02zu %s "
                     "url=https://%s.wikipedia.org/wiki/%s wiki=%swiki wikidata=Q1%zu",
                     item, title, p + 1, p, language, language, title, language, item);
            add_line(&aliases, "%s>Q1%zu", title, item);
        }
    }
    for (size_t r = 0; r < REDIRECTS; r++)
        if (wikis->items[wikis->redirects[r]] != NO_ITEM)
            add_line(&aliases, "Other_%zu>Q1%zu", r, wikis->items[wikis->redirects[r]]);
    expected->nodes = join_lines(nodes);
    expected->aliases = join_lines(aliases);
}

static char *expected_edges(const made_up_wiki *wikis, const prg_convert_options *options)
{
    unsigned counts[ITEMS + 1][ITEMS + 1] = {0};
    for (const made_up_wiki *wiki = wikis; wiki < wikis + WIKIS; wiki++) {
        bool has[ITEMS + 1][ITEMS + 1] = {0};
        for (size_t a = 0; a < wiki->pages; a++)
            for (size_t b = 0; b < wiki->pages; b++)
                has[wiki->items[a]][wiki->items[b]] |= wiki->links[a][b];
        for (size_t a = 0; a < ITEMS; a++)
            for (size_t b = 0; b < ITEMS; b++)
                counts[a][b] += options->reverse ? has[b][a] : has[a][b];
    }
    line_set edges = {0};
    for (size_t a = 0; a < ITEMS; a++)
        for (size_t b = 0; b < ITEMS; b++)
            if (counts[a][b] > 0 && (a != b || options->self_loops == PRG_SELF_LOOPS_KEEP))
                add_line(&edges, "Q1%zu>Q1%zu%s", a, b,
                         options->duplicates == PRG_DUPLICATES_SUM
                             ? test_format("*%u", counts[a][b])
                             : "");
    return join_lines(edges);
}

static prg_tuning random_shape(uint64_t *random)
{
    return (prg_tuning){.column_bits = (unsigned)random_below(random, 6),
                        .block_edges = random_below(random, 40),
                        .name_block_names = random_below(random, 9),
                        .any_order_pays = true};
}

/* Leaves each wiki as a dump, or makes it a graph file. Returns a pattern for all of them. */
static char *prepare_inputs(prg_self_loop_rule self_loops, uint64_t *random)
{
    char *pattern = "";
    for (size_t w = 0; w < WIKIS; w++) {
        char *input = test_format("%s-*.sql", languages[w]);
        if (random_below(random, 2)) {
            prg_job *job = test_job(32, 1);
            job->tuning = random_shape(random);
            prg_convert_options options = {.size = sizeof options,
                                           .self_loops = self_loops,
                                           .order = (prg_node_order)random_below(random, 2)};
            ASSERT_OK(convert_files(job, input, &options, NULL));
            end_job(job);
            input = test_format("%s.prg", languages[w]);
            cr_assert_eq(rename(GRAPH_FILE, input), 0);
        }
        pattern = test_format("%s%s%s", pattern, w > 0 ? "," : "", input);
    }
    return test_format("{%s}", pattern);
}

Test(join_property, made_up_wikis_match_an_independent_join_in_memory_and_on_disk)
{
    for (uint64_t seed = 0; seed < seed_count(40); seed++) {
        uint64_t random = seed;
        made_up_wiki *wikis = test_alloc(WIKIS * sizeof *wikis);
        for (size_t w = 0; w < WIKIS; w++) {
            wikis[w].language = languages[(w + seed) % WIKIS];
            wikis[w].pages = MOST_PAGES - 20 * w - random_below(&random, 18);
            make_up_wiki(&wikis[w], &random);
        }
        prg_convert_options options = {
            .size = sizeof options,
            .key = "wikidata",
            .duplicates = random_below(&random, 4) ? PRG_DUPLICATES_SUM : PRG_DUPLICATES_DEFAULT,
            .self_loops = (prg_self_loop_rule)random_below(&random, 3),
            .reverse = random_below(&random, 3) == 0,
            .order = (prg_node_order)(random_below(&random, 4) == 0)};
        const char *inputs = prepare_inputs(options.self_loops, &random);
        prg_tuning shape = random_shape(&random);
        for (int on_disk = 0; on_disk < 2; on_disk++) {
            prg_job *job =
                test_job(on_disk ? 40 : 512, on_disk ? 1 + (unsigned)random_below(&random, 3) : 2);
            job->tuning = shape;
            if (on_disk) {
                cr_assert_eq(rename(GRAPH_FILE, "roomy.prg"), 0);
                shrink_working_sizes(job, &random);
                job->tuning.spill_all = true;
            }
            ASSERT_OK(convert_files(job, inputs, &options, NULL));
            end_job(job);
        }
        cr_assert(files_equal(GRAPH_FILE, "roomy.prg"), "seed %zu", (size_t)seed);

        graph_contents got = contents_of(GRAPH_FILE);
        graph_contents expected = {.edges = expected_edges(wikis, &options)};
        expect_nodes(wikis, &expected);
        cr_assert_str_eq(got.nodes, expected.nodes, "seed %zu:\n%s\n%s", (size_t)seed, got.nodes,
                         expected.nodes);
        cr_assert_str_eq(got.edges, expected.edges, "seed %zu:\n%s\n%s", (size_t)seed, got.edges,
                         expected.edges);
        cr_assert_str_eq(got.aliases, expected.aliases, "seed %zu", (size_t)seed);
    }
}

static void make_up_wikis(void)
{
    uint64_t random = 1;
    for (size_t w = 0; w < WIKIS; w++) {
        made_up_wiki wiki = {languages[w], .pages = 50 - 20 * w};
        make_up_wiki(&wiki, &random);
    }
    run_ok("for w in aa bb cc; do prgraph-convert -q $w-*.sql -o $w.prg; done");
}

Test(join, a_joined_graph_takes_in_another_wiki_and_keeps_its_labels)
{
    make_up_wikis();
    const char *join = "prgraph-convert -q --key wikidata --duplicates sum";
    run_ok("%s aa.prg bb.prg cc.prg -o once.prg", join);
    run_ok("%s aa.prg bb.prg -o two.prg && %s cc.prg two.prg -o twice.prg", join, join);
    /* The largest wiki that has an item labels it, and the first two together are larger. */
    graph_contents once = contents_of("once.prg");
    graph_contents twice = contents_of("twice.prg");
    cr_assert_str_eq(twice.nodes, once.nodes);
    cr_assert_str_eq(twice.edges, once.edges);
    cr_assert_str_eq(twice.aliases, once.aliases);
    ASSERT_CONTAINS(run_ok("prgraph-info once.prg"), "wikis           aawiki,bbwiki,ccwiki\n");
    ASSERT_CONTAINS(run_ok("prgraph-info twice.prg"), "wikis           aawiki,bbwiki,ccwiki\n");

    ASSERT_EXITS(run_command("prgraph-convert two.prg cc.prg -o g.prg"), 3,
                 "by title, so their nodes do not match; join them with --key wikidata");
    ASSERT_EXITS(run_command("prgraph-convert once.prg cc.prg --key wikidata -o g.prg"), 0,
                 "both hold ccwiki");
}

Test(join, several_wikis_need_a_key_and_a_key_needs_its_field)
{
    make_up_wikis();
    ASSERT_EXITS(run_command("prgraph-convert aa.prg bb.prg -o g.prg"), 3,
                 "aa.prg is from aawiki, but bb.prg is from bbwiki");
    ASSERT_EXITS(run_command("prgraph-convert aa-*.sql bb.prg -o g.prg"), 3, "--key wikidata");
    ASSERT_EXITS(run_command("prgraph-convert aa-*.sql bb-*.sql -o g.prg"), 3, "--key wikidata");

    run_ok("rm bb-page_props.sql && prgraph-convert -q bb-*.sql -o bb.prg");
    command_result result = run_command("prgraph-convert aa.prg bb.prg --key wikidata -o g.prg");
    ASSERT_EXITS(result, 3, "bb.prg: --key needs the field \"wikidata\"");
    ASSERT_CONTAINS(result.err, "page_props table too; its fields are page_id, title, url");
    ASSERT_EXITS(run_command("prgraph-convert aa.prg bb-*.sql --key wikidata -o g.prg"), 3,
                 "bb-page.sql: --key needs the field");
    ASSERT_EXITS(run_command("echo 1 2 > e && prgraph-convert aa.prg e --key wikidata -o g.prg"), 3,
                 "e: --key needs the field");
    ASSERT_EXITS(run_command("prgraph-convert aa.prg aa-*.sql --key wikidata -o twice.prg"), 0,
                 "both hold aawiki");
    run_ok("test ! -e g.prg");
}

Test(join, an_export_keeps_its_page_props_among_other_wikis)
{
    make_up_wikis();
    write_text("export.xml", xml_dump("testwiki", "<page><title>Lone</title><ns>0</ns><id>5</id>"
                                                  "<revision><text>x</text></revision></page>"));
    write_table("page_props", "pp_page pp_propname pp_value", "(5,'wikibase_item','Q999')");
    ASSERT_EXITS(run_command("prgraph-convert aa-*.sql export.xml --key wikidata -o g.prg"), 3,
                 "export.xml: --key needs the field");
    run_ok("prgraph-convert -q page_props.sql aa-*.sql export.xml --key wikidata -o g.prg");
    ASSERT_CONTAINS(contents_of("g.prg").nodes, "Q999 label=Lone page_id=5 ");
}

Test(join, chwiki_has_the_graph_that_danker_makes_of_it)
{
    const char *dump = public_data("wikipedia/chwiki-20240501");
    run_ok("prgraph-convert -q %s/*.sql.gz --namespaces 0,14 --self-loops keep --key wikidata "
           "-o g.prg --report r.json",
           dump);
    cr_assert_str_eq(json_query("r.json", "r['nodes'], r['edges']"), "769 1121");
    cr_assert_str_eq(
        run_ok("prgraph-run -q g.prg --show España --show Dededo --fields name,page_id,title |"
               "cut -f 1-3 | sed '3s/.*\\t//'"),
        "name\tpage_id\ttitle\nQ29\t2429\tEspaña\nDedidu\n");
}
