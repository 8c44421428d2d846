/* node_degrees.h: the in-degrees and out-degrees of a member's nodes.
 *
 * The graph file holds out-degrees. In-degrees take a pass over the edges, or, if the counters do
 * not all fit the budget, one over the blocks of each band of rows. */
#ifndef PRG_OUTPUT_SELECT_NODE_DEGREES_H
#define PRG_OUTPUT_SELECT_NODE_DEGREES_H

#include "rank/ranks.h"

/* Creates *degrees, as prg_fact_plan has them; the in-degrees are 0 unless `count_in_links`. All
 * members of a team must call it. The caller releases *degrees even on failure. */
prg_status prg_find_degrees(const prg_ranks *ranks, bool count_in_links, prg_budget *budget,
                            prg_extent *degrees, prg_error *err);

#endif
