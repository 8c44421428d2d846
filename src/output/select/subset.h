/* subset.h: a list of nodes as a bitmap, which many threads can read beside the scores. */
#ifndef PRG_OUTPUT_SELECT_SUBSET_H
#define PRG_OUTPUT_SELECT_SUBSET_H

#include "lookup/node_weights.h"
#include "rank/ranks.h"

typedef struct {
    uint64_t count;
    uint64_t own_count; /* those among this member's nodes */
    prg_extent bits;    /* one for each of this member's nodes, in 64-bit words */
} prg_subset;

/* All members of a team must call it. The caller releases subset->bits even on failure. */
prg_status prg_subset_of(const prg_ranks *ranks, const prg_node_weights *list, prg_budget *budget,
                         prg_subset *subset, prg_error *err);

#endif
