/* iteration.h: carrying out the steps that step_rule.h chooses, on all threads and all members of
 * a team. */
#ifndef PRG_RANK_SOLVER_ITERATION_H
#define PRG_RANK_SOLVER_ITERATION_H

#include "rank/distributed/exchange.h"
#include "rank/distributed/range_table.h"
#include "rank/solver/step_rule.h"

/* A zeroed iteration is closed. */
typedef struct {
    const prg_problem *problem;
    const prg_graph *graph;
    prg_solver_state state;
    prg_partition partition;
    prg_vectors vectors;
    prg_layout layout;
    prg_sweep *sweep;
    prg_exchange *exchange;
    prg_range_table tallies; /* a prg_tally for each range */
    prg_step_choice choice;
    prg_step_effect effect;
    bool mid_step; /* the last pass was a fine one, so the state and the vectors are not yet usable
                    */
} prg_iteration;

/* Chooses a layout, and opens the vectors and the sweep. They may use all that the budget has left,
 * less `extra`, which is kept for the caller. */
prg_status prg_iteration_open(prg_iteration *self, const prg_problem *problem, prg_budget *budget,
                              prg_solver_needs extra, prg_error *err);
void prg_iteration_close(prg_iteration *self);

/* Makes one pass. That completes a step, unless the weights need a fine pass first: it then sets
 * mid_step, and the next call completes the step. */
prg_status prg_iteration_advance(prg_iteration *self, prg_error *err);

#endif
