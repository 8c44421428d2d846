/* solver.h: the iteration.
 *
 * With damping a, jump vector v, and P taking each node's rank along its edges or by the rule for
 * sinks, the ranks solve x = aPx + (1 - a)v. The solver holds an estimate x, at first 0, and its
 * residual r = aPx + (1 - a)v - x. It repeats:
 *
 *     choose a step d       the residual itself would make this plain power iteration
 *     sweep                 to get Pd
 *     take the step         x += d;  r += aPd - d
 *
 * That keeps r true for any d at all. So d is rounded until each node sends a whole number of
 * units along each edge, and the sweep adds integers: exactly, in any order, and in 32 bits where
 * the graph allows. What the rounding leaves out stays in r for the next step, and the unit shrinks
 * with the steps. For the same reason Anderson's method (anderson.h) may choose d freely.
 *
 * It stops when bound.h proves x + r to be within the tolerance. */
#ifndef PRG_RANK_SOLVER_SOLVER_H
#define PRG_RANK_SOLVER_SOLVER_H

#include "rank/ranks.h"

/* The options, checked, with their defaults filled in. */
typedef struct {
    double damping;
    double tolerance;
    uint32_t max_passes;
    bool plain; /* exactly max_passes plain steps */
    prg_plan plan;
    prg_sink_rule sinks;
    const prg_node_weights *seeds;
    const prg_node_weights *start;
    bool weighted;
    uint64_t stop_top; /* 0 if there is no such wish, or it could never be met first */
    const char *checkpoint_dir;
    double checkpoint_seconds;
} prg_problem;

/* Fills in the scores and the summary of `ranks`, which has its graph and its scale. */
prg_status prg_solve(const prg_problem *problem, prg_ranks *ranks, prg_error *err);

prg_status prg_refuse_tolerance(const prg_problem *problem, double least, prg_error *err);

#endif
