/* problem.h: what is to be solved: the caller's options, checked, with their defaults filled in. */
#ifndef PRG_RANK_SOLVER_PROBLEM_H
#define PRG_RANK_SOLVER_PROBLEM_H

#include "rank/kernel/arithmetic.h"
#include "rank/kernel/kernel.h"

#include <prgraph/rank.h>

typedef struct {
    const prg_graph *graph;
    double damping;
    double tolerance;
    uint32_t max_passes;
    bool plain; /* --iterations: take exactly max_passes steps of power iteration */
    prg_plan plan;
    prg_sink_rule sinks;
    double sink_return;   /* a sink's inflow includes this times its own step */
    double solved_return; /* sink_return if the scores are solved for it (solver.h), else 0 */
    const prg_node_weights *seeds;
    const prg_node_weights *start;
    /* Stop once the order of the best `stop_top` nodes is proven. 0 if that was not asked for, or
     * could not happen before the tolerance is met. */
    uint64_t stop_top;
    const char *checkpoint_dir;
    double checkpoint_seconds;
    const prg_arithmetic *arithmetic;
    /* The sum and the largest of the weights, if the arithmetic takes them as whole. Otherwise each
     * edge counts as 1. */
    uint64_t total_weight;
    uint64_t largest_weight;
    const prg_kernel *kernel;
} prg_problem;

/* Checks the options, and fills in all of *problem except `kernel`. */
prg_status prg_pose_problem(const prg_graph *graph, const prg_rank_options *options,
                            prg_problem *problem, prg_error *err);

/* Changes to a faster arithmetic if the graph's weights are whole. That reads the graph, in all
 * members of a team together, so prg_check_team_agrees must come first. */
prg_status prg_suit_arithmetic_to_weights(prg_problem *problem, prg_budget *budget, prg_error *err);

/* Returns a usage error which says that the tolerance is too tight to prove, and that `least` is
 * the tightest possible. */
prg_status prg_refuse_tolerance(const prg_problem *problem, double least, prg_error *err);

/* Sets *hash to a hash of the options that decide which steps are taken, and of `more`, any other
 * value that the caller wants included. */
prg_status prg_hash_problem(const prg_problem *problem, uint64_t more, uint64_t *hash,
                            prg_error *err);

/* Fails if this member's options, seeds or start differ from the leader's. */
prg_status prg_check_team_agrees(const prg_problem *problem, prg_error *err);

#endif
