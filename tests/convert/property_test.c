/* Random inputs, checked against the model graph. PRGRAPH_TEST_SEEDS runs more of them. */
#include "store/edges.h"
#include "store/graph.h"
#include "store/names/names.h"
#include "support/model.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

SCRATCH_SUITE(convert_property);

typedef struct {
    const model_graph *expected;
    uint32_t *model_nodes; /* by the file's node */
    size_t edges;
} comparison;

/* As long doubles, two of the model's integers may compare equal, but never in the wrong order. */
static bool in_name_order(const char *before, const char *after, bool by_value)
{
    if (by_value && strtold(before, NULL) != strtold(after, NULL))
        return strtold(before, NULL) < strtold(after, NULL);
    if (by_value && strlen(before) > 25 && strlen(before) != strlen(after))
        return strlen(before) < strlen(after);
    return strcmp(before, after) < 0;
}

static void compare_names(const prg_graph *graph, comparison *self, bool by_value)
{
    char *const *names = self->expected->names;
    prg_name_reader *reader;
    ASSERT_OK(prg_name_reader_open(graph, &graph->job->budget, &reader, &err));
    for (uint32_t node = 0; node < self->expected->nodes; node++) {
        prg_name name;
        if (prg_name_of(reader, node, &name, &err) != PRG_OK)
            cr_assert_fail("%s", err.message);
        self->model_nodes[node] = model_node_named(self->expected, name);
        if (node > 0 && !in_name_order(names[self->model_nodes[node - 1]],
                                       names[self->model_nodes[node]], by_value))
            cr_assert_fail("%s is out of order", names[self->model_nodes[node]]);
    }
    for (uint32_t model_node = 0; model_node < self->expected->nodes; model_node++) {
        const char *name = names[model_node];
        const char *absent = test_format("%s00000007", name);
        uint32_t found;
        uint32_t not_found;
        if (prg_node_named(reader, (prg_name){name, strlen(name)}, &found, &err) != PRG_OK ||
            prg_node_named(reader, (prg_name){absent, strlen(absent)}, &not_found, &err) !=
                PRG_OK ||
            found == PRG_NO_NODE || self->model_nodes[found] != model_node ||
            not_found != PRG_NO_NODE)
            cr_assert_fail("looking up %s", name);
    }
    prg_name_reader_close(reader);
}

static prg_status compare_edge(void *context, prg_edge edge, prg_error *error)
{
    comparison *self = context;
    self->edges++;
    model_edge wanted = {self->model_nodes[edge.source], self->model_nodes[edge.destination], 0};
    const model_edge *found = bsearch(&wanted, self->expected->edges, self->expected->edge_count,
                                      sizeof wanted, model_edge_order);
    if (!found || fabs(found->weight - edge.weight) > DBL_EPSILON * found->weight)
        return prg_fail(error, PRG_ERR_INPUT, "wrong edge from %s",
                        self->expected->names[wanted.source]);
    return PRG_OK;
}

static void compare_graph(const char *path, const model_graph *expected, name_style style)
{
    prg_job *job = test_job(32, 1);
    prg_graph *graph;
    prg_graph_info info = {.size = sizeof info};
    ASSERT_OK(prg_graph_open(job, path, &graph, &err));
    ASSERT_OK(prg_graph_verify(graph, &err));
    prg_graph_get_info(graph, &info);
    cr_assert(info.nodes == expected->nodes && info.edges == expected->edge_count);
    cr_assert_eq(info.integer_names, style < NAMES_TEXT);

    comparison self = {expected, test_alloc(expected->nodes * sizeof(uint32_t)), 0};
    compare_names(graph, &self, info.integer_names);
    ASSERT_OK(prg_graph_scan_edges(graph, &graph->job->budget, compare_edge, &self, &err));
    cr_assert_eq(self.edges, expected->edge_count);
    prg_graph_close(graph);
    end_job(job);
}

Test(convert_property, the_file_holds_the_graph_and_its_bytes_never_vary)
{
    for (uint64_t seed = 0; seed < seed_count(100); seed++) {
        uint64_t random = seed;
        name_style style = (name_style)(seed % NAME_STYLES);
        model_graph given = random_graph(&random, 400, style);
        prg_convert_options options = write_with_random_options(&given, &random, "edges.tsv");
        prg_tuning shape = {.column_bits = (unsigned)random_below(&random, 8),
                            .block_edges = random_below(&random, 100),
                            .name_block_names = random_below(&random, 20)};

        for (int variant = 0; variant < 2; variant++) {
            prg_job *job = test_job(variant ? 20 + 4 * (unsigned)random_below(&random, 8) : 64,
                                    variant ? 1 + (unsigned)random_below(&random, 4) : 1);
            job->tuning = shape;
            if (variant)
                shrink_working_sizes(job, &random);
            if (prg_convert(job, (const char *[]){"edges.tsv"}, 1, variant ? "b.prg" : "a.prg",
                            &options, NULL, &err) != PRG_OK)
                cr_assert_fail("seed %zu: %s", (size_t)seed, err.message);
            end_job(job);
        }
        cr_assert(files_equal("a.prg", "b.prg"), "seed %zu", (size_t)seed);
        model_graph expected = apply_options(&given, &options);
        compare_graph("b.prg", &expected, style);
    }
    cr_assert_str_eq(list_directory("."), "a.prg b.prg edges.tsv");
}
