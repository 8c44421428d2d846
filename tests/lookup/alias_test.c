/* Nodes given by their aliases. */
#include "lookup/baseline.h"
#include "lookup/node_finder.h"
#include "support/inject.h"
#include "support/programs.h"

#include <stdio.h>

SCRATCH_SUITE(alias);

typedef struct {
    const char *title;
    const char *redirect_to; /* NULL for an article */
    const char *wikidata;
} page;

/* Converts the pages to g.prg. The first links to all others. */
static void make_wiki(const page *pages, size_t count)
{
    FILE *titles = fopen("page.sql", "w");
    FILE *links = fopen("pagelinks.sql", "w");
    FILE *redirects = fopen("redirect.sql", "w");
    FILE *props = fopen("page_props.sql", "w");
    (void)fputs("CREATE TABLE `page` (`page_id` int, `page_namespace` int, `page_title` text, "
                "`page_is_redirect` int);\n",
                titles);
    (void)fputs("CREATE TABLE `pagelinks` (`pl_from` int, `pl_namespace` int, `pl_title` text);\n",
                links);
    (void)fputs("CREATE TABLE `redirect` (`rd_from` int, `rd_namespace` int, `rd_title` text, "
                "`rd_interwiki` text);\n",
                redirects);
    (void)fputs("CREATE TABLE `page_props` (`pp_page` int, `pp_propname` text, `pp_value` text);\n",
                props);
    for (size_t id = 1; id <= count; id++) {
        const page *p = &pages[id - 1];
        (void)fprintf(titles, "INSERT INTO `page` VALUES (%zu,0,'%s',%d);\n", id, p->title,
                      p->redirect_to != NULL);
        if (p->redirect_to)
            (void)fprintf(redirects, "INSERT INTO `redirect` VALUES (%zu,0,'%s','');\n", id,
                          p->redirect_to);
        else
            (void)fprintf(links, "INSERT INTO `pagelinks` VALUES (1,0,'%s');\n", p->title);
        if (p->wikidata)
            (void)fprintf(props, "INSERT INTO `page_props` VALUES (%zu,'wikibase_item','%s');\n",
                          id, p->wikidata);
    }
    cr_assert((fclose(titles) | fclose(links) | fclose(redirects) | fclose(props)) == 0);
    run_ok("prgraph-convert *.sql -o g.prg");
}

static void make_small_wiki(void)
{
    static const page pages[] = {
        {"Jazz", NULL, "Q1"},      {"New_York", NULL, "Q60"},       {"Q60", NULL, "Q2"},
        {"Twin_A", NULL, "Q7"},    {"Twin_B", NULL, "Q7"},          {"No_id", NULL, NULL},
        {"NYC", "New_York", NULL}, {"Big_Apple", "New_York", NULL}, {"Bebop", "Jazz", NULL}};
    make_wiki(pages, PRG_COUNT_OF(pages));
}

/* With no damping, the ranks are the seeds' shares. */
static char *shares(const char *options)
{
    return run_ok(
        "prgraph-run g.prg --damping 0 -o - %s | awk '$2 > 0 {printf \"%%s:%%g \", $1, $2}'",
        options);
}

Test(alias, a_name_comes_first_and_then_an_alias)
{
    make_small_wiki();
    cr_assert_str_eq(shares("--seed 'Big Apple' --seed 'New York' --seed NYC --seed Q1"),
                     "New_York:0.75 Jazz:0.25 ");
    cr_assert_str_eq(shares("--seed Q60"), "Q60:1 ");
    write_text("s", "NYC\t1\nBebop\t1\nNew_York\t2\nNo id\t2\nBig Apple\t4\n");
    cr_assert_str_eq(shares("--personalize s"), "New_York:0.7 No_id:0.2 Jazz:0.1 ");
    cr_assert_str_eq(run_ok("prgraph-run g.prg --only s --fields name --sort name -o -"),
                     "name\nJazz\nNew_York\nNo_id\n");
    cr_assert_str_eq(run_ok("prgraph-run g.prg --show 'Big Apple' | cut -f1"), "New_York\n");

    ASSERT_EXITS(run_command("prgraph-run g.prg --seed 'big aple'"), 3,
                 "did you mean \"Big_Apple\"?");
    ASSERT_EXITS(run_command("prgraph-run g.prg --seed Q7"), 3,
                 "--seed: \"Q7\" is an alias of 2 nodes: \"Twin_A\", \"Twin_B\"; give the name");
    write_text("s", "Jazz\nNowhere\nQ7\n");
    ASSERT_EXITS(run_command("prgraph-run g.prg --only s --unknown skip"), 3,
                 "s: line 3: \"Q7\" is an alias of 2 nodes");
}

Test(alias, a_column_of_wikidata_ids_is_not_taken_for_titles)
{
    make_small_wiki();
    const char *files[] = {
        "wikidata\tscore\nQ60\t3\n\t9\nQ1\t1\n", "score,page_id,wikidata\n3,2,Q60\n9,6,\n1,1,Q1\n",
        "{\"wikidata\": null, \"score\": 9}\n{\"wikidata\": \"Q60\", \"score\": 3}\n"
        "{\"score\": 1, \"wikidata\": \"Q1\"}",
        "wikidata,title,score\nQ7,New York,3\n,Jazz,1\n",
        "[{\"wikidata\": null, \"score\": 3, \"title\": \"New York\"},"
        "{\"title\": \"Jazz\", \"wikidata\": \"Q60\", \"score\": 1}]"};
    for (size_t i = 0; i < PRG_COUNT_OF(files); i++) {
        write_text("s", files[i]);
        cr_expect_str_eq(shares("--personalize s"), "New_York:0.75 Jazz:0.25 ", "%s", files[i]);
    }
    write_text("s", files[0]);
    ASSERT_EXITS(run_command("prgraph-run g.prg --start s"), 0,
                 "no value to tell their node by (1 in all)");
    write_text("s", "page_id\tscore\n1\t0.5\n");
    ASSERT_EXITS(run_command("prgraph-run g.prg --start s"), 3,
                 "s: line 1: no column of \"page_id, score\" names the nodes");
}

Test(alias, a_renamed_page_keeps_its_past_and_a_merged_one_went)
{
    make_small_wiki();
    write_text("s", "Jazz\t1\nBebop\t8\nBig_Apple\t2\nNYC\t4\nNYC\t3\nQ7\t5\nQ60\t1\nTwin_A\t1\n");
    command_result result = run_command("prgraph-run g.prg --start s --report r.json -o -");
    ASSERT_EXITS(result, 0, "for 1 of the nodes, the score is that of an alias");
    ASSERT_CONTAINS(result.err, "of those, 1 are aliases of several nodes, such as \"Q7\"");
    cr_assert_str_eq(json_query("r.json", "[m['name'] for m in r['movers']['went']], "
                                          "sorted(m['name'] for m in r['movers']['came']), "
                                          "r['start_matched'], r['start_unknown']"),
                     "['Bebop', 'Q7', 'Big_Apple'] ['No_id', 'Twin_B'] 4 3");
}

Test(alias, info_lists_fields_and_aliases)
{
    make_small_wiki();
    cr_assert_str_eq(run_ok("prgraph-info g.prg --aliases"),
                     "Bebop\tJazz\nBig_Apple\tNew_York\nNYC\tNew_York\nQ1\tJazz\nQ2\tQ60\n"
                     "Q60\tNew_York\nQ7\tTwin_A\nQ7\tTwin_B\n");
    ASSERT_CONTAINS(run_ok("prgraph-info g.prg | grep '^fields '"), "wikidata");
    ASSERT_CONTAINS(run_ok("prgraph-info g.prg"), "\naliases         8\n");
    run_ok("prgraph-info g.prg --json > i.json");
    cr_assert_str_eq(
        json_query("i.json",
                   "r['aliases'], sorted(f['name'] + ':' + f['type'] for f in r['fields'])"),
        "8 ['page_id:integer', 'title:text', 'url:text', 'wikidata:text']");

    run_ok("echo a b | prgraph-convert - -o g.prg && prgraph-info g.prg --json > i.json");
    cr_assert_str_eq(json_query("i.json", "r['aliases'], r['fields']"), "0 []");
    cr_assert_str_eq(run_ok("prgraph-info g.prg --aliases"), "");
}

/* Article i is "P_i", and so is node i. Redirect r leads to article r * STRIDE % ARTICLES. */
enum { ARTICLES = 3000, REDIRECTS = 20000, STRIDE = 7919 };

static void make_large_wiki(void)
{
    page *pages = test_alloc((ARTICLES + REDIRECTS) * sizeof *pages);
    for (int i = 0; i < ARTICLES; i++)
        pages[i] = (page){test_format("P_%04d", i), NULL, test_format("Q%d", i + 1)};
    for (int r = 0; r < REDIRECTS; r++)
        pages[ARTICLES + r] =
            (page){test_format("R_%d", r), pages[r * STRIDE % ARTICLES].title, NULL};
    make_wiki(pages, ARTICLES + REDIRECTS);
}

static void write_random_list(uint64_t seed, double sums[ARTICLES], uint64_t *unknown)
{
    FILE *list = fopen("s", "w");
    for (int line = 0; line < 8000; line++) {
        int kind = (int)random_below(&seed, 4);
        int number = (int)random_below(&seed, kind == 0 ? REDIRECTS : ARTICLES);
        int weight = (int)random_below(&seed, 100);
        char gap = random_below(&seed, 2) ? ' ' : '_';
        if (kind == 1)
            (void)fprintf(list, "Q%d\t%d\n", number + 1, weight);
        else
            (void)fprintf(list, "%c%c%0*d\t%d\n", "R-PX"[kind], gap, kind == 0 ? 1 : 4, number,
                          weight);
        if (kind == 3)
            ++*unknown;
        else
            sums[kind == 0 ? number * STRIDE % ARTICLES : number] += weight;
    }
    (void)fclose(list);
}

Test(alias, long_lists_add_up_in_memory_and_on_disk)
{
    make_large_wiki();
    for (uint64_t seed = 0; seed < 2; seed++) {
        double sums[ARTICLES] = {0};
        uint64_t unknown = 0;
        write_random_list(seed, sums, &unknown);
        prg_job *job = test_job(seed ? 20 : 64, 1);
        if (seed)
            job->tuning = (prg_tuning){.sort_run_items = 100, .fan_in = 3, .spill_all = true};
        prg_graph *graph;
        prg_node_weights *seeds;
        prg_list_summary summary = {.size = sizeof summary};
        ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
        ASSERT_OK(prg_seeds_load_with_rule(graph, NULL, 0, "s", PRG_UNKNOWN_SKIP, &seeds, &summary,
                                           &err));
        cr_assert_eq(summary.skipped, unknown);
        prg_node_weight entry;
        ASSERT_OK(prg_seek_weight(seeds, 0, &entry, &err));
        for (uint64_t node = 0; node < ARTICLES; node++) {
            cr_assert(sums[node] == (entry.node == node ? entry.weight : 0));
            if (entry.node == node)
                ASSERT_OK(prg_next_weight(seeds->entries, &entry, &err));
        }
        cr_assert_eq(entry.node, UINT64_MAX);
        prg_node_weights_free(seeds);
        prg_graph_close(graph);
        end_job(job);
    }
    run_ok("prgraph-info g.prg --aliases --memory 20M | cmp - <(awk 'BEGIN {"
           "for (i = 0; i < %d; i++) printf \"Q%%d\\tP_%%04d\\n\", i + 1, i;"
           "for (r = 0; r < %d; r++) printf \"R_%%d\\tP_%%04d\\n\", r, r * %d %% %d}' | LC_ALL=C "
           "sort)",
           ARTICLES, REDIRECTS, STRIDE, ARTICLES);
}

Test(alias, any_failure_ends_in_an_error_and_no_leak)
{
    make_small_wiki();
    write_text("s", "Jazz\t1\nBebop\t8\nNew York\t2\nNYC\t4\nX\t5\n");
    prg_job *job = test_job(64, 1);
    prg_graph *graph;
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    for (unsigned nth = 0;; nth++) {
        injection *faults = inject(job, 0, FAULT(ALLOCATE) | FAULT(OPEN) | FAULT(READ), nth);
        prg_baseline *baseline;
        prg_status status = prg_baseline_load(graph, "s", &baseline, NULL, &err);
        cr_assert(status == PRG_OK ? baseline->gone_count == 3 : has_fired(faults));
        prg_baseline_free(baseline);
        if (!has_fired(faults))
            break;
    }
    prg_graph_close(graph);
    end_job(job);
}
