/* gather.h: going through the best nodes of the whole graph, one at a time.
 *
 * In a team each member sorts its own nodes, and the leader merges them. It holds a parcel from
 * each member, and asks for another whenever one runs out. Alone, it is a team of one. */
#ifndef PRG_OUTPUT_SELECT_GATHER_H
#define PRG_OUTPUT_SELECT_GATHER_H

#include "rank/ranks.h"

#include <prgraph/output.h>

/* Sets *enough to stop early. */
typedef prg_status prg_gathered_fn(void *context, const prg_ranked_node *node, bool *enough,
                                   prg_error *err);

/* Only the leader's `visit` is called. If that fails, the other members still succeed. */
prg_status prg_gather_ranking(const prg_ranks *ranks, uint64_t limit, prg_gathered_fn *visit,
                              void *context, prg_error *err);

#endif
