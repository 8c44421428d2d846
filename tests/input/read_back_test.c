/* What prgraph writes, it reads back as the same names, however awkward they are. */
#include "input/recorder.h"

#include "lookup/node_weights.h"
#include "support/graphs.h"

#include <stdio.h>

SCRATCH_SUITE(read_back);

static const char *const pieces[] = {"a",  "b",  "name", "7", "0",  " ", "  ", "\t", "\n", "\r",
                                     "\"", "\\", "t",    "#", "%",  ",", ";",  "'",  "=",  "-",
                                     "+",  "@",  "é",    "{", "\1", ":", "|",  "."};

static void write_random_name(FILE *out, uint64_t *state)
{
    (void)fputc('"', out);
    for (uint64_t left = 1 + random_below(state, 4); left > 0; left--) {
        const char *piece = pieces[random_below(state, PRG_COUNT_OF(pieces))];
        (void)fputs(piece[0] == '"' ? "\"\"" : piece, out);
    }
    (void)fputc('"', out);
}

static void write_random_graph(const char *path, uint64_t seed)
{
    FILE *out = fopen(path, "w");
    (void)fputs("source,target,weight\n", out);
    for (uint64_t left = 1 + random_below(&seed, 12); left > 0; left--) {
        write_random_name(out, &seed);
        (void)fputc(',', out);
        write_random_name(out, &seed);
        (void)fprintf(out, ",%.17g\n", (double)random_bits(&seed) / 1e19);
    }
    (void)fclose(out);
}

static void write_listing(prg_job *job, prg_graph *graph, const char *path,
                          prg_status (*list)(prg_output *, prg_graph *, prg_error *))
{
    prg_output *output;
    ASSERT_OK(prg_output_open(job, path, &output, &err));
    ASSERT_OK(list(output, graph, &err));
    ASSERT_OK(prg_output_commit(output, &err));
}

/* If the list held other names, the graph would gain nodes. */
static void assert_converts_back(prg_job *job, const char *nodes_path, bool weighted)
{
    prg_status status =
        prg_convert(job, (const char *[]){"edges"}, 1, "back.prg",
                    WITH(.nodes_path = nodes_path, .weighted = weighted), NULL, &err);
    cr_assert(status == PRG_OK && graphs_equal("g.prg", "back.prg"), "%s\n%s\n%s",
              status == PRG_OK ? "another graph" : err.message, read_file("edges", NULL),
              read_file(nodes_path, NULL));
}

static void assert_ranks_read_back(prg_job *job, prg_graph *graph, bool weighted)
{
    prg_graph_info info = {.size = sizeof info};
    prg_graph_get_info(graph, &info);
    prg_ranks *ranks;
    ASSERT_OK(prg_rank(graph, NULL, &ranks, &err));
    const prg_output_format formats[] = {PRG_OUTPUT_TSV, PRG_OUTPUT_CSV, PRG_OUTPUT_RANKMANIAC};
    for (size_t i = 0; i < PRG_COUNT_OF(formats); i++) {
        prg_output *output;
        ASSERT_OK(prg_output_open(job, "ranks", &output, &err));
        ASSERT_OK(prg_output_ranks(output, formats[i], ranks, PRG_ALL_NODES, &err));
        ASSERT_OK(prg_output_commit(output, &err));
        assert_converts_back(job, "ranks", weighted);

        prg_node_weights *seeds;
        ASSERT_OK(prg_seeds_load(graph, NULL, 0, "ranks", &seeds, &err));
        ASSERT_OK(prg_tape_rewind(seeds->entries, PRG_TAPE_KEEP, &err));
        cr_assert_eq(prg_tape_left(seeds->entries), info.nodes * sizeof(prg_node_weight));
        cr_assert_float_eq(seeds->total, 1, 1e-5);
        prg_node_weights_free(seeds);
    }
    prg_ranks_free(ranks);
}

Test(read_back, listings_and_ranks_of_random_names)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        prg_job *job = test_job(64, 1);
        bool weighted = seed % 2;
        write_random_graph("g.csv", seed);
        ASSERT_OK(prg_convert(job, (const char *[]){"g.csv"}, 1, "g.prg",
                              WITH(.weighted = weighted), NULL, &err));
        prg_graph *graph;
        ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
        write_listing(job, graph, "edges", prg_output_edges);
        write_listing(job, graph, "nodes", prg_output_nodes);
        assert_converts_back(job, "nodes", weighted);
        assert_ranks_read_back(job, graph, weighted);
        prg_graph_close(graph);
        end_job(job);
    }
}
