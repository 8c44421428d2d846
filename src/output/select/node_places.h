/* node_places.h: the place of each of a member's nodes, for rows that cannot simply be counted,
 * since they leave nodes out or come by name.
 *
 * The leader reads the whole ranking, sorts the places by node, and broadcasts them. */
#ifndef PRG_OUTPUT_SELECT_NODE_PLACES_H
#define PRG_OUTPUT_SELECT_NODE_PLACES_H

#include "rank/ranks.h"

/* Creates *places, as prg_fact_plan has them. All members of a team must call it. The caller
 * releases *places even on failure. */
prg_status prg_find_all_places(const prg_ranks *ranks, prg_budget *budget, prg_extent *places,
                               prg_error *err);

#endif
