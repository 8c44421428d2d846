/* redistribute.h: sorting a team's scores from positions to nodes.
 *
 * After solving a reordered graph, a member holds the scores of some positions, but output wants
 * those of the nodes with the same numbers. So each score goes to the owner of its node. */
#ifndef PRG_RANK_DISTRIBUTED_REDISTRIBUTE_H
#define PRG_RANK_DISTRIBUTED_REDISTRIBUTE_H

#include "store/by_node.h"

/* A team's prg_by_node_add_all; alone it just calls that. `sort` covers this member's partition. */
prg_status prg_redistribute(prg_by_node *sort, prg_error *err);

#endif
