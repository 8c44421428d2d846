/* ranks.h: the inside of a result. */
#ifndef PRG_RANK_RANKS_H
#define PRG_RANK_RANKS_H

#include "base/io/spill.h"

#include <prgraph/rank.h>

struct prg_ranks {
    prg_graph *graph;
    prg_budget budget; /* of the solver while it runs, and then of the scores */
    /* A double for each node of this member's partition, as it is to be printed: scaled, finite,
     * and neither negative nor minus zero. On disk if it exceeds a third of the job's memory. */
    prg_extent scores;
    uint64_t first_node;
    double scale; /* what the scores were multiplied by; the error bound is from before that */
    prg_rank_summary summary;
};

/* The node after the last whose score is here. */
static inline uint64_t prg_end_node(const prg_ranks *ranks)
{
    return ranks->first_node + ranks->scores.bytes / sizeof(double);
}

#endif
