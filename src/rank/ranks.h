/* ranks.h: the definition of prg_ranks, the result of ranking, which is opaque in the API. */
#ifndef PRG_RANK_RANKS_H
#define PRG_RANK_RANKS_H

#include "base/io/spill.h"

#include <prgraph/rank.h>

struct prg_ranks {
    prg_graph *graph;
    prg_budget budget; /* charged for the solver while it runs, and then for the scores */
    /* The final score of each node of this member's partition, as a double: scaled, finite, and
     * neither negative nor minus zero. Always on disk if over a third of the job's memory. */
    prg_extent scores;
    uint64_t first_node;
    double scale; /* the factor applied to the scores; the summary's error bound is unscaled */
    prg_rank_summary summary;
};

/* One past the last node that has a score in `ranks`. */
static inline uint64_t prg_end_node(const prg_ranks *ranks)
{
    return ranks->first_node + ranks->scores.bytes / sizeof(double);
}

#endif
