#include "rank/rank.h"

#include "base/options.h"
#include "rank/reorder.h"
#include "store/graph.h"

prg_status prg_rank(prg_graph *graph, const prg_rank_options *given, prg_ranks **out,
                    prg_error *err)
{
    return prg_rank_with_kernel(graph, given, prg_best_kernel(), out, err);
}

prg_status prg_rank_with_kernel(prg_graph *graph, const prg_rank_options *given,
                                const prg_kernel *kernel, prg_ranks **out, prg_error *err)
{
    *out = NULL;
    prg_rank_options options;
    prg_problem problem;
    PRG_TRY(prg_import_options(&options, sizeof options, given, err));
    PRG_TRY(prg_pose_problem(graph, &options, &problem, err));
    problem.kernel = kernel;

    prg_ranks *ranks;
    PRG_TRY_ALLOC(ranks, &graph->job->budget, sizeof *ranks, err);
    ranks->graph = graph;
    ranks->budget = prg_budget_share(&graph->job->budget, PRG_NO_LIMIT);
    ranks->scale = options.scale_by_nodes ? (double)graph->info.nodes : 1;
    prg_status status = graph->info.reordered ? prg_solve_reordered(&problem, ranks, err)
                                              : prg_solve(&problem, ranks, err);
    if (status == PRG_OK)
        *out = ranks;
    else
        prg_ranks_free(ranks);
    return status;
}

void prg_ranks_free(prg_ranks *ranks)
{
    if (!ranks)
        return;
    prg_extent_release(&ranks->scores);
    prg_budget_close(&ranks->budget);
    prg_free(ranks);
}

void prg_ranks_get_summary(const prg_ranks *ranks, prg_rank_summary *summary)
{
    prg_struct_export(summary, &ranks->summary, sizeof ranks->summary);
}
