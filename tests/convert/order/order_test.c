/* --order communities. The property tests of ranking and the tests of damage cover it too. */
#include "cli/fixtures.h"
#include "convert/order/ordering.h"
#include "input/wiki/dumps.h"
#include "store/graph.h"
#include "store/order.h"
#include "support/graphs.h"
#include "support/inject.h"
#include "support/model.h"

#include <stdio.h>
#include <stdlib.h>

SCRATCH_SUITE(order_property);
SCRATCH_SUITE(order);

static const prg_convert_options by_communities = {.size = sizeof by_communities,
                                                   .order = PRG_ORDER_COMMUNITIES};

static prg_status list_edges(prg_graph *graph, const char *path)
{
    prg_output *output;
    PRG_TRY(prg_output_open(graph->job, path, &output, &err));
    prg_status status = prg_output_edges(output, graph, &err);
    if (status == PRG_OK)
        return prg_output_commit(output, &err);
    prg_output_discard(output);
    return status;
}

/* Converts, verifies and lists the edges, and ends the job. */
static char *edges_of(prg_job *job, const char *pattern, prg_convert_options options,
                      prg_node_order order, const char *graph_path)
{
    prg_graph *graph;
    options.order = order;
    job->tuning.any_order_pays = true;
    ASSERT_OK(convert_files(job, pattern, &options, NULL));
    cr_assert_eq(rename(GRAPH_FILE, graph_path), 0);
    ASSERT_OK(prg_graph_open(job, graph_path, &graph, &err));
    cr_assert_eq(graph->info.reordered, order == PRG_ORDER_COMMUNITIES);
    ASSERT_OK(prg_graph_verify(graph, &err));
    ASSERT_OK(list_edges(graph, "listed.tsv"));
    prg_graph_close(graph);
    end_job(job);
    return read_file("listed.tsv", NULL);
}

Test(order_property, the_edges_stay_and_the_bytes_never_vary)
{
    for (uint64_t seed = 0; seed < seed_count(30); seed++) {
        uint64_t random = seed;
        model_graph given =
            random_graph(&random, seed % 6 ? 300 : 3000, (name_style)(seed % NAME_STYLES));
        prg_convert_options options = write_with_random_options(&given, &random, "edges.tsv");
        prg_tuning shape = {.column_bits = (unsigned)random_below(&random, 8),
                            .block_edges = random_below(&random, 100)};

        const char *expected =
            edges_of(test_job(64, 1), "edges.tsv", options, PRG_ORDER_NAMES, "a.prg");
        for (int variant = 0; variant < 2; variant++) {
            prg_job *job = test_job(variant ? 20 + 4 * (unsigned)random_below(&random, 8) : 64,
                                    variant ? 1 + (unsigned)random_below(&random, 4) : 1);
            job->tuning = shape;
            if (variant)
                shrink_working_sizes(job, &random);
            const char *edges = edges_of(job, "edges.tsv", options, PRG_ORDER_COMMUNITIES,
                                         variant ? "b.prg" : "a.prg");
            cr_assert(strcmp(edges, expected) == 0, "seed %zu", (size_t)seed);
        }
        cr_assert(files_equal("a.prg", "b.prg"), "seed %zu", (size_t)seed);
    }
}

Test(order, a_wiki_keeps_its_links)
{
    write_text("w.xml", xml_dump("testwiki", test_format("%s%s%s%s", xml_article("A", "[[C]]"),
                                                         xml_article("B", "[[B]] [[D]]"),
                                                         xml_article("C", "[[A]]"),
                                                         xml_article("D", "[[B]]"))));
    cr_assert_str_eq(
        edges_of(cramped_job(), "w.xml", by_communities, PRG_ORDER_COMMUNITIES, "g.prg"),
        "A\tC\nB\tD\nC\tA\nD\tB\n");
}

/* Node v is in town v % TOWNS, and that in country v % COUNTRIES, so names keep them all apart. */
enum { NODES = 18000, TOWNS = 300, COUNTRIES = 10 };

/* Gives each node these numbers of links to its town, to its country, and to anywhere. */
static void plant(unsigned to_town, unsigned to_country, unsigned to_anywhere)
{
    FILE *file = fopen("edges.tsv", "w");
    cr_assert(file);
    uint64_t random = 1;
    for (unsigned node = 0; node < NODES; node++) {
        for (unsigned link = 0; link < to_town + to_country + to_anywhere; link++) {
            unsigned kinds = link < to_town ? TOWNS : link < to_town + to_country ? COUNTRIES : 1;
            (void)fprintf(file, "%u\t%u\n", node,
                          (unsigned)random_below(&random, NODES / kinds) * kinds + node % kinds);
        }
    }
    cr_assert_eq(fclose(file), 0);
}

/* Enough nodes for two levels, in cliques of 12 whose names are far apart. */
static void plant_cliques(void)
{
    run_ok("awk 'BEGIN { for (v = 0; v < 1104; v++) for (w = v %% 92; w < 1104; w += 92) "
           "print v ^ 3 %% 1109 \"\\t\" w ^ 3 %% 1109 }' > edges.tsv");
}

static prg_convert_summary convert_planted(prg_job *job, const prg_convert_options *options)
{
    prg_convert_summary summary = {.size = sizeof summary};
    job->tuning.column_bits = 11;
    ASSERT_OK(convert_files(job, "edges.tsv", options, &summary));
    end_job(job);
    return summary;
}

/* How many positions have a node of another kind than the one before. */
static unsigned count_borders(unsigned kinds)
{
    prg_job *job = test_job(32, 1);
    prg_graph *graph;
    prg_order_reader order;
    ASSERT_OK(prg_graph_open(job, GRAPH_FILE, &graph, &err));
    cr_assert(graph->info.reordered, "%s", test_notices());
    ASSERT_OK(prg_order_reader_open(graph, &graph->job->budget, &order, &err));
    unsigned borders = 0;
    for (uint32_t position = 0, node, before = 0; position < NODES; position++, before = node) {
        if (prg_node_at(&order, position, &node, &err) != PRG_OK)
            cr_assert_fail("%s", err.message);
        borders += position > 0 && node % kinds != before % kinds;
    }
    prg_order_reader_close(&order);
    prg_graph_close(graph);
    end_job(job);
    return borders;
}

Test(order, planted_communities_are_found_on_both_levels)
{
    plant(8, 4, 2);
    uint64_t named_bytes = convert_planted(test_job(64, 2), NULL).file_bytes;
    cr_assert_lt(convert_planted(test_job(64, 1), &by_communities).file_bytes, named_bytes, "%s",
                 test_notices());
    /* The best order has (kinds - 1) such changes, and name order has (nodes - 1). */
    cr_assert_lt(count_borders(TOWNS), 2 * TOWNS);
    cr_assert_lt(count_borders(COUNTRIES), 2 * COUNTRIES);

    cr_assert_eq(rename(GRAPH_FILE, "roomy.prg"), 0);
    prg_job *job = test_job(32, 3);
    job->tuning.spill_all = true;
    convert_planted(job, &by_communities);
    cr_assert(files_equal(GRAPH_FILE, "roomy.prg"));
}

static void assert_keeps_name_order(const char *input)
{
    run_ok("prgraph-convert %s -o named.prg", input);
    ASSERT_EXITS(run_command("prgraph-convert %s -o g.prg --order communities", input), 0,
                 "keeping name order");
    cr_assert(graphs_equal("g.prg", "named.prg"), "%s", input);
    ASSERT_CONTAINS(run_ok("prgraph-info g.prg --json"), "\"order\": \"names\"");
}

Test(order, name_order_is_kept_if_there_is_nothing_to_find)
{
    plant(0, 0, 8);
    assert_keeps_name_order("edges.tsv");
    write_text("loop.tsv", "1 1\n");
    assert_keeps_name_order("loop.tsv --self-loops drop");
}

Test(order, name_order_is_kept_for_a_crawl)
{
    skip_if_sanitized();
    assert_keeps_name_order(public_data("cnr-2000/cnr-2000.graph-txt.gz"));
}

Test(order, the_programs_and_the_documented_format_agree)
{
    plant_cliques();
    run_ok("prgraph-convert edges.tsv -o g.prg --order communities --undirected");
    ASSERT_CONTAINS(run_ok("prgraph-info g.prg"), "order           communities\n");
    ASSERT_CONTAINS(run_ok("prgraph-info g.prg --json"), "\"order\": \"communities\"");
    run_ok("awk '{print; print $2 \"\\t\" $1}' edges.tsv | sort -u -k1,1n -k2,2n > expected &&"
           " prgraph-info g.prg --edges | cmp - expected &&"
           " python3 " SOURCE_DIR "/tests/store/read_graph.py g.prg | cmp - expected");
}

/* One edge, and so many nodes that 8 bytes for each are more than the least budget. */
Test(order, a_budget_too_small_is_told_one_that_will_do)
{
    skip_if_sanitized();
    write_text("in.txt", "0 2000000\n");
    const char *convert = "prgraph-convert in.txt -o g.prg --fill-ids --order communities";
    command_result refused = run_command("%s --memory 20M", convert);
    const char *advice = "--order communities needs more memory than 20M; use --memory ";
    ASSERT_EXITS(refused, 1, advice);
    cr_assert_str_eq(list_directory("."), "in.txt");

    unsigned long mib = strtoul(strstr(refused.err, advice) + strlen(advice), NULL, 10);
    cr_assert_leq(mib, 32);
    command_result result = run_command("%s --memory %luM", convert, mib);
    ASSERT_EXITS(result, 0, "wrote");
    cr_assert_leq(result.peak_rss_bytes, mib * PRG_MIB);
}

/* A pair 1 <-> last among sinks, with all jumps to 1, has the ranks 1 / 1.85 and 0.85 / 1.85. */
Test(order, a_large_reordered_graph_is_used_within_the_least_budget)
{
    skip_if_sanitized();
    prg_convert_options options = by_communities;
    options.fill_ids = true;
    prg_job *job = test_job(64, 2);
    job->tuning.any_order_pays = true;
    convert_text(job, "1 1500000\n1500000 1\n", &options, "g.prg");
    end_job(job);

    write_text("seeds", "1\n");
    write_text("start", "1\t1\n1500000\t0.85\n");
    command_result result =
        run_command("prgraph-info g.prg --memory 20M --verify --edges > edges &&"
                    " prgraph-run g.prg --memory 20M --personalize seeds --start start --top 2");
    ASSERT_EXITS(result, 0, "ranked 1,500,001 nodes");
    cr_assert_leq(result.peak_rss_bytes, 20 * PRG_MIB);
    cr_assert_str_eq(read_file("edges", NULL), "1\t1500000\n1500000\t1\n");
    cr_assert_float_eq(printed_score(result.out, "1"), 1 / 1.85, 1e-6);
    cr_assert_float_eq(printed_score(result.out, "1500000"), 0.85 / 1.85, 1e-6);
}

static prg_status use_graph(prg_graph *graph)
{
    prg_rank_options options = {.size = sizeof options, .max_passes = 1};
    prg_ranks *ranks = NULL;
    PRG_TRY(prg_graph_verify(graph, &err));
    PRG_TRY(list_edges(graph, "/dev/null"));
    PRG_TRY(prg_seeds_load(graph, (const char *[]){"7", "1"}, 2, NULL, &options.seeds, &err));
    prg_status status = prg_rank(graph, &options, &ranks, &err);
    prg_ranks_free(ranks);
    prg_node_weights_free(options.seeds);
    return status;
}

/* Fails one call of a kind, or with UINT_MAX none, and returns how many there were. */
static unsigned convert_and_use(unsigned kind, unsigned nth)
{
    prg_job *job = test_job(32, 1);
    job->tuning = (prg_tuning){.column_bits = 9, .sort_run_items = 3000, .spill_all = true};
    ASSERT_OK(prg_spill_beside(&job->spill, GRAPH_FILE, &err));
    job->spill.directory_chosen = true; /* so that there is no fallback to hide a failure */
    const injection *faults = inject(job, 0, kind, nth);

    prg_graph *graph = NULL;
    err.message[0] = '\0';
    prg_status status = convert_files(job, "edges.tsv", &by_communities, NULL);
    if (status == PRG_OK)
        status = prg_graph_open(job, GRAPH_FILE, &graph, &err);
    if (status == PRG_OK) {
        cr_assert(graph->info.reordered, "%s", test_notices());
        status = use_graph(graph);
    }
    prg_graph_close(graph);
    end_job(job);
    prg_status failure = kind == FAULT(ALLOCATE) ? PRG_ERR_MEMORY : PRG_ERR_IO;
    cr_assert(has_fired(faults) ? status == failure && err.message[0] : status == PRG_OK,
              "kind %u, call %u gave %d: %s", kind, nth, status, err.message);
    return faults->calls;
}

Test(order, any_failure_is_reported_and_leaks_nothing)
{
    plant_cliques();
    const unsigned kinds[] = {FAULT(ALLOCATE), FAULT(READ), FAULT(WRITE)};
    uint64_t random = 1;
    for (size_t k = 0; k < PRG_COUNT_OF(kinds); k++) {
        unsigned calls = convert_and_use(kinds[k], UINT_MAX);
        unsigned stride = (unsigned)prg_ceil_div(calls, seed_count(40));
        for (unsigned nth = 0; nth < calls; nth += stride)
            convert_and_use(kinds[k], nth + (unsigned)random_below(&random, stride));
    }
}

/* Gives the ordering 4 MB of edges and little memory to sort in, as a wiki's reader does. */
static uint64_t bytes_spilled_by_spool(uint64_t limit_bytes, uint64_t allowance_bytes)
{
    static const uint32_t ends[2 * 1000];
    prg_job *job = test_job(64, 1);
    prg_writer *writer;
    ASSERT_OK(prg_writer_open(job, &job->budget, GRAPH_FILE, &writer, &err));
    ASSERT_OK(prg_writer_add_name(writer, (prg_name){"a", 1}, &err));
    prg_budget stages = prg_budget_share(&job->budget, limit_bytes);
    prg_budget_allow(&stages, allowance_bytes);

    prg_edge_sort sort;
    prg_ordering ordering;
    prg_edge_sort_init(&sort, job, &stages, prg_writer_columns(writer), (prg_edge_rules){0});
    prg_ordering_init(&ordering, writer, &sort);
    prg_edge_consumer *edges = &ordering.consumer;
    ASSERT_OK(edges->begin(edges, PRG_SORTER_LANE_BYTES, &err));
    for (int batch = 0; batch < 500; batch++)
        ASSERT_OK(edges->add(edges, 0, ends, NULL, 1000, false, &err));

    uint64_t spilled_bytes = prg_job_spilled_bytes(job);
    prg_ordering_close(&ordering);
    prg_budget_close(&stages);
    prg_writer_discard(writer);
    end_job(job);
    return spilled_bytes;
}

Test(order, edges_wait_within_the_allowance_unless_the_search_needs_that_memory)
{
    cr_assert_eq(bytes_spilled_by_spool(32 * PRG_MIB, 8 * PRG_MIB), 0);
    cr_assert_gt(bytes_spilled_by_spool(10 * PRG_MIB, 8 * PRG_MIB), 3 * PRG_MIB);
}
