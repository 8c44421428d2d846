#include "rank/solver/problem.h"

#include "base/hash.h"
#include "job/team.h"
#include "lookup/node_weights.h"
#include "rank/solver/bound.h"
#include "rank/solver/weight_survey.h"
#include "store/graph.h"

#include <math.h>

#define DEFAULT_DAMPING 0.85
#define DEFAULT_TOLERANCE 1e-6
#define DEFAULT_CHECKPOINT_SECONDS 60

/* The largest graph that gets 32-bit sums. A step is then about 2^31 fixed-point units or more, and
 * rounding drops less than one unit for each edge. Up to these sizes, nearly half of the step is
 * therefore sure to survive rounding, and 99% does in practice. A whole weight counts
 * as so many edges. */
#define FIXED32_MOST_EDGES (UINT64_C(1) << 31)
#define FIXED32_MOST_NODES (UINT64_C(1) << 28)
/* So heavy weights would give a small graph the coarse rounding of a huge one, which costs more in
 * passes than 32 bits save. */
#define FIXED32_MOST_MEAN_WEIGHT 16
/* A graph with fewer edges gets 64-bit sums: its speed does not matter, and the extra precision
 * makes its scores match textbook examples. */
#define FIXED32_LEAST_EDGES 65536

static bool speed_matters(const prg_graph *graph)
{
    return graph->info.edges >= FIXED32_LEAST_EDGES || graph->job->tuning.sums_of_32_bits;
}

static bool suits_32_bits(const prg_problem *problem)
{
    return speed_matters(problem->graph) && problem->total_weight <= FIXED32_MOST_EDGES &&
           problem->total_weight <= FIXED32_MOST_MEAN_WEIGHT * problem->graph->info.edges &&
           problem->graph->info.nodes <= FIXED32_MOST_NODES && !problem->plain;
}

prg_status prg_suit_arithmetic_to_weights(prg_problem *problem, prg_budget *budget, prg_error *err)
{
    /* --iterations must follow power iteration closely. Rounding each product does that better than
     * rounding a contribution, whose error its weight then multiplies. */
    if (problem->arithmetic->weights == PRG_NO_WEIGHTS || !speed_matters(problem->graph) ||
        problem->plain)
        return PRG_OK;
    prg_weight_survey survey;
    PRG_TRY(prg_survey_weights(problem->graph, budget, &survey, err));
    if (survey.whole) {
        problem->total_weight = survey.total;
        problem->largest_weight = survey.largest;
        problem->arithmetic = suits_32_bits(problem) ? &prg_fixed32_whole : &prg_fixed64_whole;
    }
    return PRG_OK;
}

static void settle_sink_rule(prg_problem *problem)
{
    uint64_t nodes = problem->graph->info.nodes;
    if (problem->sinks == PRG_SINKS_OTHERS && nodes == 1)
        problem->sinks = PRG_SINKS_SELF;
    if (problem->sinks == PRG_SINKS_SELF)
        problem->sink_return = problem->damping;
    /* All nodes get a share of the sinks' rank, and each sink gives back its share of its own. */
    if (problem->sinks == PRG_SINKS_OTHERS)
        problem->sink_return = -problem->damping / (double)(nodes - 1);
    /* --iterations must give the scores of power iteration, whatever they are. */
    if (problem->start && !problem->plain)
        problem->solved_return = problem->sink_return;
}

prg_status prg_refuse_tolerance(const prg_problem *problem, double least, prg_error *err)
{
    return prg_fail(
        err, PRG_ERR_USAGE,
        "a tolerance of %g is too tight to prove at a damping of %.15g; the floor is %g",
        problem->tolerance, problem->damping, least);
}

prg_status prg_pose_problem(const prg_graph *graph, const prg_rank_options *options,
                            prg_problem *problem, prg_error *err)
{
    *problem = (prg_problem){
        .graph = graph,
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
        .total_weight = graph->info.edges,
        .largest_weight = 1};
    problem->arithmetic = suits_32_bits(problem) ? &prg_fixed32 : &prg_fixed64;
    if (graph->info.weighted && !options->ignore_weights)
        problem->arithmetic = &prg_fixed64_weighted;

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

    settle_sink_rule(problem);
    /* Scores sum to about 1, so the gaps between the best k cannot all exceed 4 / k^2. If the
     * tolerance is at least that, it is met before k places are proven, so the proof is not
     * tried. */
    uint64_t places = prg_min(options->stop_top, graph->info.nodes);
    if ((double)places * (double)places * problem->tolerance < 4)
        problem->stop_top = places;
    /* The default limit is three times what plain steps need, and a few more. That allows for
     * 32-bit rounding that halves each step, for fine passes, and for Anderson's method going
     * wrong. */
    if (problem->max_passes == 0)
        problem->max_passes = (uint32_t)fmin(
            3 * prg_steps_needed(problem->damping, problem->tolerance) + 30, UINT32_MAX - 1);
    return PRG_OK;
}

static prg_status hash_weights(const prg_node_weights *weights, uint64_t *hash, prg_error *err)
{
    *hash = 0;
    if (!weights)
        return PRG_OK;
    PRG_TRY(prg_tape_rewind(weights->entries, PRG_TAPE_KEEP, err));
    while (prg_tape_left(weights->entries) > 0) {
        prg_node_weight entries[256];
        size_t bytes = prg_min(sizeof entries, prg_tape_left(weights->entries));
        PRG_TRY(prg_tape_read(weights->entries, entries, bytes, err));
        *hash = prg_hash(entries, bytes, *hash);
    }
    return PRG_OK;
}

prg_status prg_hash_problem(const prg_problem *problem, uint64_t more, uint64_t *hash,
                            prg_error *err)
{
    uint64_t words[] = {0,
                        0,
                        prg_bits_of(problem->damping),
                        prg_bits_of(problem->tolerance),
                        problem->max_passes,
                        problem->plain,
                        problem->sinks,
                        problem->stop_top,
                        more};
    PRG_TRY(hash_weights(problem->seeds, &words[0], err));
    PRG_TRY(hash_weights(problem->start, &words[1], err));
    *hash = prg_hash(words, sizeof words, 0);
    return PRG_OK;
}

prg_status prg_check_team_agrees(const prg_problem *problem, prg_error *err)
{
    if (prg_works_alone(problem->graph->job))
        return PRG_OK;
    uint64_t own;
    PRG_TRY(prg_hash_problem(problem,
                             (problem->arithmetic->weights != PRG_NO_WEIGHTS) |
                                 (problem->checkpoint_dir ? 2U : 0),
                             &own, err));
    uint64_t of_leader = own;
    PRG_TRY(prg_team_broadcast(problem->graph->job, &of_leader, sizeof of_leader, err));
    if (of_leader == own)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_USAGE,
                    "its options, seeds or start are not those of process 0; give all the same");
}
