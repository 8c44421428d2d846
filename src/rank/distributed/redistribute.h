/* redistribute.h: sorting a team's scores from positions to nodes.
 *
 * After solving a reordered graph, a member holds the scores of positions i to j, but the output
 * needs it to hold those of nodes i to j. So each score is sent to the member that owns its
 * node. */
#ifndef PRG_RANK_DISTRIBUTED_REDISTRIBUTE_H
#define PRG_RANK_DISTRIBUTED_REDISTRIBUTE_H

#include "store/by_node.h"

/* Like prg_by_node_add_all, but sends each (node, score) pair to the sorter of the member that owns
 * the node. `sort` covers this member's partition. A team of one just calls prg_by_node_add_all. */
prg_status prg_redistribute(prg_by_node *sort, prg_error *err);

#endif
