/* rank.h: a variant of prg_rank for tests. The public calls are in prgraph/rank.h. */
#ifndef PRG_RANK_RANK_H
#define PRG_RANK_RANK_H

#include "rank/kernel/kernel.h"

#include <prgraph/rank.h>

/* Like prg_rank, but multiplies with `kernel` instead of the fastest one available. */
prg_status prg_rank_with_kernel(prg_graph *graph, const prg_rank_options *given,
                                const prg_kernel *kernel, prg_ranks **out, prg_error *err);

#endif
