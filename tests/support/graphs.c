#include "support/graphs.h"

#include "base/sum.h"
#include "lookup/node_weights.h"
#include "rank/ranks.h"
#include "store/graph.h"

void convert_text(prg_job *job, const char *text, const prg_convert_options *options,
                  const char *graph_path)
{
    write_text("edges.txt", text);
    ASSERT_OK(prg_convert(job, (const char *[]){"edges.txt"}, 1, graph_path, options, NULL, &err));
}

bool graphs_equal(const char *path, const char *other_path)
{
    prg_job *job = test_job(32, 1);
    prg_graph *graph;
    prg_graph *other;
    ASSERT_OK(prg_graph_open(job, path, &graph, &err));
    ASSERT_OK(prg_graph_open(job, other_path, &other, &err));
    uint64_t bytes = graph->sections[PRG_SECTION_PROPERTIES].offset;
    bool equal = bytes == other->sections[PRG_SECTION_PROPERTIES].offset &&
                 memcmp(&graph->counts, &other->counts, sizeof graph->counts) == 0 &&
                 memcmp(read_file(path, NULL), read_file(other_path, NULL), bytes) == 0;
    prg_graph_close(graph);
    prg_graph_close(other);
    end_job(job);
    return equal;
}

prg_status try_ranking(prg_job *job, const char *graph_path, const prg_rank_options *options,
                       ranking *result)
{
    prg_graph *graph;
    prg_ranks *ranks;
    *result = (ranking){.summary.size = sizeof result->summary};
    PRG_TRY(prg_graph_open(job, graph_path, &graph, &err));
    prg_status status = prg_rank(graph, options, &ranks, &err);
    if (status == PRG_OK) {
        prg_ranks_get_summary(ranks, &result->summary);
        result->nodes = ranks->scores.bytes / sizeof(double);
        result->scores = test_alloc(ranks->scores.bytes);
        status = prg_extent_read(&ranks->scores, 0, result->scores, ranks->scores.bytes, &err);
    }
    prg_ranks_free(ranks);
    prg_graph_close(graph);
    return status;
}

ranking rank_file(prg_job *job, const char *graph_path, const prg_rank_options *options)
{
    ranking result;
    ASSERT_OK(try_ranking(job, graph_path, options, &result));
    return result;
}

prg_node_weights *weights_from(prg_graph *graph, const double *weights)
{
    prg_node_weights *made;
    ASSERT_OK(prg_node_weights_create(graph, &made, &err));
    prg_sum total = {0};
    for (uint64_t node = 0; node < graph->info.nodes; node++) {
        prg_node_weight entry = {node, weights[node]};
        prg_sum_add(&total, entry.weight);
        if (entry.weight > 0 && prg_tape_write(made->entries, &entry, sizeof entry, &err) != PRG_OK)
            cr_assert_fail("%s", err.message);
    }

    made->total = prg_sum_total(total);
    return made;
}
