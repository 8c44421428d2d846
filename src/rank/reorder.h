/* reorder.h: ranking a graph whose file has an order of its own.
 *
 * The solver knows only positions. So seeds and start are taken from nodes to positions before it,
 * and its scores back to nodes after it. All of that is sorting, and so fits any budget. */
#ifndef PRG_RANK_REORDER_H
#define PRG_RANK_REORDER_H

#include "rank/solver/solver.h"

/* As prg_solve. */
prg_status prg_solve_reordered(const prg_problem *problem, prg_ranks *ranks, prg_error *err);

#endif
