/* solver.h: solving for the ranks.
 *
 * With damping a, jump vector v, and P taking each node's rank along its edges or by the rule for
 * sinks, the ranks solve x = aPx + (1 - a)v. The solver has an estimate x, at first 0, and its
 * residual r = aPx + (1 - a)v - x. It repeats:
 *
 *     choose a step d       step_rule.h; d = r, a "plain" step, would be power iteration
 *     sweep                 to get Pd
 *     take the step         x += d;  r += aPd - d
 *
 * This update keeps r correct for any d at all. So d is rounded until each contribution is a whole
 * number of some small unit, and the sweep adds integers: exactly, in any order, and in 32 bits
 * where the graph allows. What the rounding leaves out stays in r for the next step, and the unit
 * shrinks with the steps. Since any d will do, Anderson's method (anderson.h) may also choose it
 * freely.
 *
 * The scores are x + r, and the solver stops when bound.h proves them to be within the tolerance.
 * It stores them in place of x, and adds each step's inflow aPd to them. So nodes with the same
 * in-links get the same bits, although their own steps are rounded differently.
 *
 * Under the rules "self" and "others", a sink's inflow includes c times its own step, its "return":
 * c is a under "self", and -a / (n - 1) under "others". With --start, sinks that are otherwise
 * alike take different steps. So the return is then left out of a sink's score, and the rest is
 * divided by 1 - c, which solves the sink's own equation. That score is x + r / (1 - c). */
#ifndef PRG_RANK_SOLVER_SOLVER_H
#define PRG_RANK_SOLVER_SOLVER_H

#include "rank/ranks.h"
#include "rank/solver/problem.h"

/* Fills in the scores and the summary of `ranks`, whose graph, budget and scale must be set. */
prg_status prg_solve(const prg_problem *problem, prg_ranks *ranks, prg_error *err);

#endif
