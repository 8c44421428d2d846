/* Edges that the caller supplies. */
#include "support/graphs.h"
#include "support/inject.h"
#include "support/model.h"

#include <math.h>
#include <stdlib.h>

SCRATCH_SUITE(feed);

#define NAME(text)                                                                                 \
    {                                                                                              \
        text, sizeof(text) - 1                                                                     \
    }
#define OPTIONS(...) (&(prg_convert_options){sizeof(prg_convert_options), __VA_ARGS__})

typedef struct {
    model_graph graph;
    bool weighted;
    bool has_ids;
    uint64_t random;
} model_supply;

/* In batches of 0 to 7 edges, by name or by id at random. */
static prg_status supply_model(void *user, prg_feed *feed, prg_error *error)
{
    model_supply *self = user;
    for (size_t done = 0, count; done < self->graph.edge_count; done += count) {
        prg_name names[14];
        uint64_t ids[14];
        double weights[7];
        count = prg_min(random_below(&self->random, 8), self->graph.edge_count - done);
        for (size_t i = 0; i < 2 * count; i++) {
            model_edge edge = self->graph.edges[done + i / 2];
            const char *name = self->graph.names[i % 2 ? edge.destination : edge.source];
            names[i] = (prg_name){name, strlen(name)};
            ids[i] = strtoull(name, NULL, 10);
            weights[i / 2] = edge.weight;
        }
        const double *given = self->weighted ? weights : NULL;
        PRG_TRY(self->has_ids && random_below(&self->random, 2)
                    ? prg_feed_edges_by_id(feed, ids, given, count, error)
                    : prg_feed_edges(feed, names, given, count, error));
    }
    return PRG_OK;
}

Test(feed, the_graph_is_that_of_a_file_of_the_same_edges)
{
    for (uint64_t seed = 0; seed < seed_count(30); seed++) {
        uint64_t random = seed;
        name_style style = (name_style)(seed % NAME_STYLES);
        prg_convert_options options = {.size = sizeof options,
                                       .weighted = random_below(&random, 2),
                                       .undirected = random_below(&random, 3) == 0,
                                       .duplicates = (prg_duplicate_rule)random_below(&random, 3),
                                       .self_loops = (prg_self_loop_rule)random_below(&random, 3),
                                       .order = (prg_node_order)random_below(&random, 2)};
        model_supply supply = {random_graph(&random, 400, style), options.weighted,
                               style <= NAMES_SPARSE, seed};
        prg_job *job = test_job(32, 1 + (unsigned)random_below(&random, 3));
        shrink_working_sizes(job, &random);
        ASSERT_OK(prg_convert_feed(job, supply_model, &supply, "fed.prg", &options, NULL, &err));

        write_edge_list(&supply.graph, options.weighted, "edges.tsv");
        options.format = "edges";
        options.header = PRG_HEADER_NO;
        ASSERT_OK(
            prg_convert(job, (const char *[]){"edges.tsv"}, 1, "read.prg", &options, NULL, &err));
        end_job(job);
        cr_assert(graphs_equal("fed.prg", "read.prg"), "seed %zu", (size_t)seed);
    }
}

static prg_status supply_lone_nodes(void *user, prg_feed *feed, prg_error *error)
{
    (void)user;
    PRG_TRY(prg_feed_edges_by_id(feed, (uint64_t[]){1, 2}, NULL, 1, error));
    PRG_TRY(prg_feed_nodes_by_id(feed, (uint64_t[]){2, 7, 7}, 3, error));
    return prg_feed_nodes(feed, (prg_name[]){NAME("7"), NAME("9")}, 2, error);
}

Test(feed, nodes_without_edges)
{
    prg_job *job = test_job(20, 1);
    prg_convert_summary summary = {.size = sizeof summary};
    ASSERT_OK(prg_convert_feed(job, supply_lone_nodes, NULL, "g.prg", NULL, &summary, &err));
    cr_assert(summary.nodes == 4 && summary.edges == 1 && summary.sinks == 3);
    /* Node 2 has 1 + 0.85 times what each of the others has. */
    ranking ranks = rank_file(job, "g.prg", NULL);
    for (size_t node = 0; node < 4; node++)
        cr_assert_float_eq(ranks.scores[node], (node == 1 ? 1.85 : 1) / 4.85, 1e-6);

    ASSERT_OK(prg_convert_feed(job, supply_lone_nodes, NULL, "g.prg", OPTIONS(.fill_ids = true),
                               &summary, &err));
    cr_assert_eq(summary.nodes, 10);
    end_job(job);
}

/* Node n links to the next 8, in a ring of *user nodes. */
static prg_status supply_ring(void *user, prg_feed *feed, prg_error *error)
{
    uint64_t nodes = *(uint64_t *)user;
    for (uint64_t e = 0; e < 8 * nodes; e++) {
        uint64_t ends[] = {e / 8, (e / 8 + e % 8 + 1) % nodes};
        PRG_TRY(prg_feed_edges_by_id(feed, ends, NULL, 1, error));
    }
    return PRG_OK;
}

Test(feed, more_edges_than_the_budget_holds)
{
    uint64_t nodes = 400000;
    prg_job *job = test_job(24, 2);
    prg_convert_summary summary = {.size = sizeof summary};
    ASSERT_OK(prg_convert_feed(job, supply_ring, &nodes, "g.prg", NULL, &summary, &err));
    cr_assert(summary.nodes == nodes && summary.edges == 8 * nodes && summary.sinks == 0);
    cr_assert_gt(prg_job_spilled_bytes(job), 0);
    end_job(job);
}

Test(feed, any_allocation_may_fail)
{
    for (unsigned nth = 0;; nth++) {
        prg_job *job = test_job(20, 1);
        injection *faults = inject(job, 0, FAULT(ALLOCATE), nth);
        prg_status status =
            prg_convert_feed(job, supply_lone_nodes, NULL, "g.prg", NULL, NULL, &err);
        end_job(job);
        cr_assert_eq(status, has_fired(faults) ? PRG_ERR_MEMORY : PRG_OK);
        cr_assert_str_eq(list_directory("."), has_fired(faults) ? "" : "g.prg");
        if (!has_fired(faults))
            break;
    }
}

typedef struct {
    prg_name name;
    double weight;
} suspect;

/* A supplier that ignores the failure, and goes on. */
static prg_status supply_carelessly(void *user, prg_feed *feed, prg_error *error)
{
    const suspect *given = user;
    prg_name ends[] = {NAME("a"), NAME("b"), NAME("c"), given->name};
    prg_status status = prg_feed_edges(feed, ends, (double[]){1, given->weight}, 2, error);
    cr_assert_neq(status, PRG_OK);
    cr_assert_eq(prg_feed_nodes(feed, ends, 1, error), status);
    return PRG_OK;
}

static prg_status supply_node(void *name, prg_feed *feed, prg_error *error)
{
    return prg_feed_nodes(feed, name, name != NULL, error);
}

Test(feed, bad_names_and_weights_fail_with_their_place)
{
    char *long_name = memset(test_alloc(PRG_MAX_NAME_BYTES + 1), 'x', PRG_MAX_NAME_BYTES + 1);
    struct {
        suspect given;
        const char *message;
    } cases[] = {{{{NULL, 0}, 1}, "supplied edge 2: the name \"\" is empty"},
                 {{NAME("a\0b"), 1}, "holds a zero byte"},
                 {{NAME("caf\xE9"), 1}, "the name \"caf\\xE9\" is not UTF-8"},
                 {{{long_name, PRG_MAX_NAME_BYTES + 1}, 1}, "is longer than"},
                 {{NAME("d"), -1}, "supplied edge 2: the weight is -1"},
                 {{NAME("d"), INFINITY}, "the weight is inf"},
                 {{NAME("d"), NAN}, "the weight is nan"}};
    prg_job *job = test_job(20, 1);
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++)
        ASSERT_FAILS(prg_convert_feed(job, supply_carelessly, &cases[c].given, "g.prg",
                                      OPTIONS(.weighted = true), NULL, &err),
                     PRG_ERR_INPUT, cases[c].message);
    ASSERT_FAILS(prg_convert_feed(job, supply_node, &(prg_name){"", 0}, "g.prg", NULL, NULL, &err),
                 PRG_ERR_INPUT, "supplied node 1: the name \"\" is empty");
    ASSERT_FAILS(prg_convert_feed(job, supply_node, NULL, "g.prg", NULL, NULL, &err), PRG_ERR_INPUT,
                 "has no nodes");
    cr_assert_str_eq(list_directory("."), "");
    ASSERT_OK(prg_convert_feed(job, supply_node, &(prg_name){long_name, PRG_MAX_NAME_BYTES},
                               "g.prg", NULL, NULL, &err));
    end_job(job);
}

Test(feed, options_that_would_do_nothing_are_refused)
{
    const prg_convert_options *cases[] = {
        OPTIONS(.format = "edges"),         OPTIONS(.columns = "1,2"),
        OPTIONS(.delimiter = ','),          OPTIONS(.header = PRG_HEADER_NO),
        OPTIONS(.nodes_path = "nodes.txt"), OPTIONS(.if_changed = true)};
    prg_job *job = test_job(20, 1);
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++)
        ASSERT_FAILS(prg_convert_feed(job, supply_lone_nodes, NULL, "g.prg", cases[c], NULL, &err),
                     PRG_ERR_USAGE, "is for files");
    ASSERT_FAILS(prg_convert_feed(job, supply_carelessly, &(suspect){NAME("d"), 1}, "g.prg", NULL,
                                  NULL, &err),
                 PRG_ERR_USAGE, "set the option weighted");
    end_job(job);
}

static prg_status give_up(void *message, prg_feed *feed, prg_error *error)
{
    PRG_TRY(supply_lone_nodes(NULL, feed, error));
    if (message)
        memcpy(error->message, message, strlen(message) + 1);
    return PRG_ERR_IO;
}

Test(feed, a_supplier_that_gives_up_leaves_the_old_graph)
{
    write_text("g.prg", "old");
    prg_job *job = test_job(20, 1);
    ASSERT_FAILS(prg_convert_feed(job, give_up, "no database", "g.prg", NULL, NULL, &err),
                 PRG_ERR_IO, "no database");
    cr_assert_eq(err.status, PRG_ERR_IO);
    ASSERT_FAILS(prg_convert_feed(job, give_up, NULL, "g.prg", NULL, NULL, &err), PRG_ERR_IO,
                 "gave up");
    end_job(job);
    cr_assert_str_eq(read_file("g.prg", NULL), "old");
}
