/* ranks.h: the inside of a result. */
#ifndef PRG_RANK_RANKS_H
#define PRG_RANK_RANKS_H

#include "base/spill.h"

#include <prgraph/rank.h>

struct prg_ranks {
    prg_graph *graph;
    /* A double for each node, as it is to be printed: scaled, finite, and neither negative nor
     * minus zero. In memory only if that leaves at least half of the budget free. */
    prg_extent scores;
    double scale; /* what the scores were multiplied by; the error bound is from before that */
    prg_rank_summary summary;
};

#endif
