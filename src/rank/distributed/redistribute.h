/* redistribute.h: sending a team's scores from positions to nodes.
 *
 * After solving a reordered graph, a member holds the scores of some positions. Output wants those
 * of the nodes with the same numbers. So each goes to the owner of its node, which sorts them. */
#ifndef PRG_RANK_DISTRIBUTED_REDISTRIBUTE_H
#define PRG_RANK_DISTRIBUTED_REDISTRIBUTE_H

#include "rank/ranks.h"

/* Plans on all the memory that is free. */
prg_status prg_send_scores_home(prg_ranks *ranks, prg_error *err);

#endif
