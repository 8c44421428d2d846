#include "support/model.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static char *name_for(uint32_t node, name_style style)
{
    static const char *const prefixes[] = {"", "-", "0", "-00", "123456789012345678901234567890"};
    static const char *const stems[] = {"n", "é", "http://example.org/a/long/shared/prefix/", "7x"};
    switch (style) {
    case NAMES_SPARSE:
        return test_format("%" PRIu64, node % 2 ? node * UINT64_C(40009) : UINT64_MAX - node);
    case NAMES_NUMERALS:
        return test_format("%s%u", prefixes[node % 5], node / 5);
    case NAMES_TEXT:
        return test_format("%s%u", stems[node % 4], node / 4);
    default:
        return test_format("%u", node + node / 7 * 3);
    }
}

static double random_weight(uint64_t *random, uint64_t style)
{
    if (random_below(random, 12) == 0)
        return 0;
    double fraction = (double)(1 + random_below(random, UINT64_C(1) << 52)) * 0x1p-52;
    if (style == 0)
        return (double)(1 + random_below(random, 5));
    return style == 1 ? fraction : ldexp(fraction, (int)random_below(random, 400) - 200);
}

static uint32_t random_destination(uint64_t *random, uint64_t shape, uint32_t source,
                                   uint32_t nodes)
{
    switch (shape) {
    case 0: /* hubs */
        return (uint32_t)random_below(random,
                                      1 + random_below(random, 1 + random_below(random, nodes)));
    case 1: /* a ring, which converges as slowly as anything can */
        return (source + 1) % nodes;
    case 2: /* closed groups */
        return (source / 4 * 4 + (uint32_t)random_below(random, 4)) % nodes;
    default:
        return (uint32_t)random_below(random, nodes);
    }
}

model_graph random_graph(uint64_t *random, uint32_t most_nodes, name_style style)
{
    uint32_t nodes = 1 + (uint32_t)random_below(random, random_below(random, 8) ? most_nodes : 4);
    uint64_t most_degree = 1 + random_below(random, 16);
    uint64_t shapes[2] = {random_below(random, 4), random_below(random, 4)};
    uint64_t sink_odds = 2 + random_below(random, 30);
    uint64_t weight_style = random_below(random, 3);
    model_graph graph = {nodes, 0, test_alloc((nodes * most_degree + 1) * sizeof(model_edge)),
                         test_alloc((nodes + 1) * sizeof(char *))};

    for (uint32_t node = 0; node < nodes; node++) {
        graph.names[node] = name_for(node, style);
        if (random_below(random, sink_odds) == 0) {
            graph.edges[graph.edge_count++] =
                (model_edge){(uint32_t)random_below(random, nodes), node, 1};
            continue;
        }
        uint64_t shape = shapes[node < nodes / 3];
        for (uint64_t left = 1 + random_below(random, most_degree); left > 0; left--)
            graph.edges[graph.edge_count++] =
                (model_edge){node, random_destination(random, shape, node, nodes),
                             random_weight(random, weight_style)};
    }
    for (size_t i = graph.edge_count; i > 1; i--) {
        size_t other = random_below(random, i);
        model_edge edge = graph.edges[other];
        graph.edges[other] = graph.edges[i - 1];
        graph.edges[i - 1] = edge;
    }
    if (style == NAMES_LATE_TEXT) {
        graph.names[nodes] = "last";
        graph.edges[graph.edge_count++] = (model_edge){0, graph.nodes++, 1};
    }
    return graph;
}

model_graph sample_graph(name_style style)
{
    for (uint64_t random = 0;;) {
        model_graph graph = random_graph(&random, 60, style);
        if (graph.nodes > 40 && graph.edge_count > 150 && graph.edge_count < 250)
            return graph;
    }
}

void draw_whole_weights(model_graph *graph, uint64_t *random)
{
    uint64_t most = (uint64_t[]){3, 20, 340, 4000}[random_below(random, 4)];
    for (size_t e = 0; e < graph->edge_count; e++)
        graph->edges[e].weight =
            random_below(random, 3) ? 1 : (double)(1 + random_below(random, most));
}

void write_edge_list(const model_graph *graph, bool weights, const char *path)
{
    FILE *file = fopen(path, "w");
    cr_assert(file);
    for (const model_edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        (void)fprintf(file, "%s\t%s", graph->names[edge->source], graph->names[edge->destination]);
        if (weights)
            (void)fprintf(file, "\t%.17g", edge->weight);
        (void)fputc('\n', file);
    }
    cr_assert_eq(fclose(file), 0);
}

prg_convert_options write_with_random_options(const model_graph *graph, uint64_t *random,
                                              const char *path)
{
    prg_convert_options options = {
        .size = sizeof options, .format = "edges", .header = PRG_HEADER_NO};
    options.weighted = random_below(random, 2);
    options.undirected = random_below(random, 3) == 0;
    options.duplicates = (prg_duplicate_rule)random_below(random, 3);
    options.self_loops = (prg_self_loop_rule)random_below(random, 3);
    write_edge_list(graph, options.weighted, path);
    return options;
}

uint32_t model_node_named(const model_graph *graph, prg_name name)
{
    for (uint32_t node = 0; node < graph->nodes; node++)
        if (strncmp(graph->names[node], name.bytes, name.length) == 0 &&
            graph->names[node][name.length] == '\0')
            return node;
    cr_assert_fail("no node is named %.*s", (int)name.length, name.bytes);
    return 0;
}

int model_edge_order(const void *a, const void *b)
{
    const model_edge *x = a;
    const model_edge *y = b;
    if (x->source != y->source)
        return x->source < y->source ? -1 : 1;
    return (x->destination > y->destination) - (x->destination < y->destination);
}

model_graph apply_options(const model_graph *graph, const prg_convert_options *options)
{
    model_edge *edges = test_alloc(2 * graph->edge_count * sizeof *edges);
    size_t count = 0;
    for (size_t i = 0; i < graph->edge_count; i++) {
        model_edge edge = graph->edges[i];
        edge.weight = options->weighted ? edge.weight : 1;
        bool loop = edge.source == edge.destination;
        if (!loop || options->self_loops != PRG_SELF_LOOPS_DROP)
            edges[count++] = edge;
        if (!loop && options->undirected)
            edges[count++] = (model_edge){edge.destination, edge.source, edge.weight};
    }
    qsort(edges, count, sizeof *edges, model_edge_order);

    bool sum = options->duplicates == PRG_DUPLICATES_SUM ||
               (options->duplicates == PRG_DUPLICATES_DEFAULT && options->weighted);
    model_graph result = {graph->nodes, 0, edges, graph->names};
    for (size_t i = 0; i < count;) {
        model_edge edge = edges[i];
        long double weight = 0;
        for (; i < count && model_edge_order(&edges[i], &edge) == 0; i++)
            weight = sum ? weight + edges[i].weight : fmaxl(weight, edges[i].weight);
        edge.weight = (double)weight;
        edges[result.edge_count++] = edge;
    }
    return result;
}

static long double from_sinks(model_problem problem, uint32_t nodes, long double all_sinks,
                              long double own, long double jump)
{
    switch (problem.sinks) {
    case PRG_SINKS_JUMP:
        return all_sinks * jump;
    case PRG_SINKS_UNIFORM:
        return all_sinks / nodes;
    case PRG_SINKS_OTHERS:
        return nodes > 1 ? (all_sinks - own) / (nodes - 1) : own;
    case PRG_SINKS_SELF:
        return own;
    default:
        return 0;
    }
}

long double *model_ranks(const model_graph *graph, model_problem problem)
{
    uint32_t nodes = graph->nodes;
    const model_edge *edges_end = graph->edges + graph->edge_count;
    long double *ranks = test_alloc(4 * (size_t)nodes * sizeof *ranks);
    long double *next = ranks + nodes;
    long double *out = next + nodes;
    long double *jump = out + nodes;
    long double jump_total = 0;
    for (uint32_t node = 0; node < nodes; node++) {
        ranks[node] = 1.0L / nodes;
        jump_total += jump[node] = problem.jump ? problem.jump[node] : 1;
    }
    for (const model_edge *edge = graph->edges; edge < edges_end; edge++)
        out[edge->source] += problem.ignore_weights ? 1 : edge->weight;

    long double a = problem.damping;
    long double distance = 2;
    for (uint32_t step = 0; problem.steps ? step < problem.steps : distance > 1e-18L; step++) {
        long double sinks = 0;
        for (uint32_t node = 0; node < nodes; node++)
            sinks += out[node] == 0 ? ranks[node] : 0;
        for (uint32_t node = 0; node < nodes; node++)
            next[node] = from_sinks(problem, nodes, sinks, out[node] == 0 ? ranks[node] : 0,
                                    jump[node] / jump_total);
        for (const model_edge *edge = graph->edges; edge < edges_end; edge++)
            if (out[edge->source] > 0)
                next[edge->destination] += ranks[edge->source] / out[edge->source] *
                                           (problem.ignore_weights ? 1 : edge->weight);
        for (uint32_t node = 0; node < nodes; node++)
            ranks[node] = a * next[node] + (1 - a) * jump[node] / jump_total;
        distance *= a;
    }
    return ranks;
}

void shrink_working_sizes(prg_job *job, uint64_t *random)
{
    prg_tuning *tuning = &job->tuning;
    tuning->chunk_bytes = random_below(random, 2) ? 0 : 200 + random_below(random, 2000);
    tuning->table_names = random_below(random, 2) ? 0 : 2 + random_below(random, 60);
    tuning->sort_run_items = random_below(random, 4) ? 20 + random_below(random, 200) : 0;
    tuning->most_runs = random_below(random, 2) ? 0 : 2 + random_below(random, 8);
    tuning->fan_in = random_below(random, 4) ? 2 + random_below(random, 3) : 0;
    tuning->batch_blocks = random_below(random, 4) ? 1 + random_below(random, 12) : 0;
    tuning->band_ranges = random_below(random, 2) ? 1 + random_below(random, 5) : 0;
    tuning->spill_all = random_below(random, 2);
}
