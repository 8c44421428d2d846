/* The public calls for ranking: options in, a result out. */
#include "base/options.h"
#include "job/job.h"
#include "lookup/node_weights.h"
#include "rank/reorder.h"
#include "rank/solver/bound.h"
#include "rank/solver/solver.h"
#include "store/graph.h"

#include <math.h>

#define DEFAULT_DAMPING 0.85
#define DEFAULT_TOLERANCE 1e-6
#define DEFAULT_CHECKPOINT_SECONDS 60

static prg_status pose(const prg_graph *graph, const prg_rank_options *options,
                       prg_problem *problem, prg_error *err)
{
    *problem = (prg_problem){
        .damping = options->damping ? *options->damping : DEFAULT_DAMPING,
        .tolerance = options->tolerance != 0 ? options->tolerance : DEFAULT_TOLERANCE,
        .max_passes = options->iterations ? options->iterations : options->max_passes,
        .plain = options->iterations > 0,
        .plan = options->plan,
        .sinks = options->sinks,
        .seeds = options->seeds,
        .start = options->start,
        .checkpoint_dir = options->checkpoint_dir,
        .checkpoint_seconds =
            options->checkpoint_seconds ? *options->checkpoint_seconds : DEFAULT_CHECKPOINT_SECONDS,
        .weighted = graph->info.weighted && !options->ignore_weights};

    if (!(problem->damping >= 0 && problem->damping < 1))
        return prg_fail(err, PRG_ERR_USAGE, "the damping must be from 0 to below 1, not %g",
                        problem->damping);
    if (!(problem->tolerance > 0 && isfinite(problem->tolerance)))
        return prg_fail(err, PRG_ERR_USAGE, "the tolerance must be above 0, not %g",
                        problem->tolerance);
    if ((unsigned)problem->plan > PRG_PLAN_COLUMNS || (unsigned)problem->sinks > PRG_SINKS_DROP)
        return prg_fail(err, PRG_ERR_USAGE, "unknown plan, or rule for sinks");
    if (options->iterations && options->max_passes)
        return prg_fail(err, PRG_ERR_USAGE,
                        "--iterations fixes the passes, so leave out --max-passes");
    if (options->iterations && options->stop_top)
        return prg_fail(err, PRG_ERR_USAGE,
                        "--iterations fixes the passes, so leave out --stop top");
    if (!(problem->checkpoint_seconds >= 0))
        return prg_fail(err, PRG_ERR_USAGE, "the time between checkpoints must not be negative");
    if ((problem->seeds && problem->seeds->graph != graph) ||
        (problem->start && problem->start->graph != graph))
        return prg_fail(err, PRG_ERR_USAGE, "the seeds or the start were loaded for another graph");
    if (!problem->plain && problem->tolerance < prg_tolerance_floor(problem->damping))
        return prg_refuse_tolerance(problem, prg_tolerance_floor(problem->damping), err);

    if (problem->sinks == PRG_SINKS_OTHERS && graph->info.nodes == 1)
        problem->sinks = PRG_SINKS_SELF;
    /* Scores sum to about 1, so k of them cannot all be more than 4 / k^2 apart. */
    uint64_t places = prg_min(options->stop_top, graph->info.nodes);
    if ((double)places * (double)places * problem->tolerance < 4)
        problem->stop_top = places;
    /* Room for narrow steps at their coarsest, for fine sweeps, and for Anderson's setbacks. */
    if (problem->max_passes == 0)
        problem->max_passes = (uint32_t)fmin(
            3 * prg_steps_needed(problem->damping, problem->tolerance) + 30, UINT32_MAX - 1);
    return PRG_OK;
}

prg_status prg_rank(prg_graph *graph, const prg_rank_options *given, prg_ranks **out,
                    prg_error *err)
{
    *out = NULL;
    prg_rank_options options;
    prg_problem problem;
    PRG_TRY(prg_import_options(&options, sizeof options, given, err));
    PRG_TRY(pose(graph, &options, &problem, err));

    prg_ranks *ranks = prg_alloc(graph->job, sizeof *ranks, err);
    if (!ranks)
        return PRG_ERR_MEMORY;
    ranks->graph = graph;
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
    prg_free(ranks);
}

void prg_ranks_get_summary(const prg_ranks *ranks, prg_rank_summary *summary)
{
    prg_struct_export(summary, &ranks->summary, sizeof ranks->summary);
}
