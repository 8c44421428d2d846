/* Seeds and starts at the ends of a double's range. The result must be within its bound of the
 * ranks for the weights as they were written. */
#include "support/graphs.h"

#include <math.h>

SCRATCH_SUITE(extreme_weights);

/* Nodes a and b link only to themselves, so their true ranks are their shares of the jump. */
static prg_status rank_with(const char *seeds_text, const char *start_text, ranking *result)
{
    prg_job *job = test_job(32, 1);
    convert_text(job, "a\ta\nb\tb\n", NULL, "g.prg");
    write_text("seeds", seeds_text);
    write_text("start", start_text);
    prg_graph *graph;
    prg_ranks *ranks = NULL;
    prg_rank_options options = {sizeof options, .tolerance = 1e-12};
    ASSERT_OK(prg_graph_open(job, "g.prg", &graph, &err));
    ASSERT_OK(prg_start_load(graph, "start", &options.start, NULL, &err));
    prg_status status = prg_seeds_load(graph, NULL, 0, "seeds", &options.seeds, &err);
    if (status == PRG_OK) {
        prg_ranked_node found[2];
        ASSERT_OK(prg_rank(graph, &options, &ranks, &err));
        ASSERT_OK(prg_ranks_find(ranks, (const char *[]){"a", "b"}, 2, found, &err));
        result->summary.size = sizeof result->summary;
        result->scores = test_alloc(2 * sizeof *result->scores);
        prg_ranks_get_summary(ranks, &result->summary);
        result->scores[0] = found[0].score;
        result->scores[1] = found[1].score;
    }
    prg_ranks_free(ranks);
    prg_node_weights_free(options.seeds);
    prg_node_weights_free(options.start);
    prg_graph_close(graph);
    end_job(job);
    return status;
}

Test(extreme_weights, any_seeds_and_any_start_keep_the_bound)
{
    const struct {
        const char *text;
        double share_of_a;
    } cases[] = {{"a\t1e-320\n", 1},
                 {"a\t1e-320\nb\t1.7e-320\n", 10.0 / 27},
                 {"a\t5e-324\nb\t7e-324\n", 5.0 / 12},
                 {"{\"a\": 1e-315, \"b\": 2.5e-315}", 2.0 / 7},
                 {"a\t1e-320\nb\t3e-308\n", 1 / (1 + 3e12)},
                 {"a\t3e-308\nb\t9e-308\n", 0.25},
                 {"a\t1e-320\nb\t1e-240\n", 0},
                 {"a\t1.7e308\nb\t5e-324\n", 1},
                 {"a\t1.5e308\nb\t0.5e308\n", 0.75},
                 {"a\t1.5e308\nb\t1e308\na\t1.5e308\nb\t1e-320\n", 0.75},
                 {"a\t1.7976931348623157e308\nb\t1.7976931348623157e308\n", 0.5}};
    size_t count = PRG_COUNT_OF(cases);
    for (size_t c = 0; c < count; c++) {
        for (size_t s = 0; s < count; s++) {
            ranking found;
            const char *start = cases[s].text;
            ASSERT_OK(rank_with(cases[c].text, start, &found));
            double error = fabs(found.scores[0] - cases[c].share_of_a) +
                           fabs(found.scores[1] - (1 - cases[c].share_of_a));
            cr_assert(found.summary.converged && error <= found.summary.error_bound,
                      "seeds %zu, start %zu: off by %g", c, s, error);
        }
    }
}
