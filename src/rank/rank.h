/* rank.h: the public calls for ranking are in prgraph/rank.h. This adds one for tests. */
#ifndef PRG_RANK_RANK_H
#define PRG_RANK_RANK_H

#include "rank/kernel/kernel.h"

#include <prgraph/rank.h>

/* prg_rank, with another kernel than the fastest. */
prg_status prg_rank_with_kernel(prg_graph *graph, const prg_rank_options *given,
                                const prg_kernel *kernel, prg_ranks **out, prg_error *err);

#endif
