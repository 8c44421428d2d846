/* planner.h: choosing between the two plans, and dividing the budget among the parts of a pass. */
#ifndef PRG_RANK_SWEEP_PLANNER_H
#define PRG_RANK_SWEEP_PLANNER_H

#include "rank/sweep/layout.h"

/* The memory that the solver takes beside the sweep. */
typedef struct {
    uint64_t fixed_bytes;
    uint64_t worker_bytes;
    uint64_t vector_bytes; /* if all its vectors were in memory */
} prg_solver_needs;

/* Sets the layout's plan, workers and memory sizes, dividing all that its budget has left. `wish`
 * is the plan that the user asked for, or PRG_PLAN_AUTO. */
prg_status prg_choose_layout(prg_layout *layout, prg_plan wish, prg_solver_needs solver,
                             prg_error *err);

#endif
