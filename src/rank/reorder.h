/* reorder.h: ranking a graph whose positions differ from its node numbers (--order communities).
 *
 * The solver knows only positions. So the seeds and the start vector are first mapped from node
 * numbers to positions, and the scores are mapped back afterwards. Both mappings are external
 * sorts, and so fit any budget. */
#ifndef PRG_RANK_REORDER_H
#define PRG_RANK_REORDER_H

#include "rank/solver/solver.h"

/* Like prg_solve, but the problem's seeds and start, and the scores, are by node number. */
prg_status prg_solve_reordered(const prg_problem *problem, prg_ranks *ranks, prg_error *err);

/* Rearranges a 64-bit word for each of this member's nodes from position order into node order.
 * `purpose` is for the error if memory is short, and `phase` for the progress. */
prg_status prg_words_to_nodes(const prg_ranks *ranks, prg_budget *budget, const prg_extent *words,
                              const char *purpose, const char *phase, prg_error *err);

#endif
