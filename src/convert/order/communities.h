/* communities.h: positions for the nodes, so that densely linked nodes are close together.
 *
 * Nodes are grouped (propagation.h), then the groups are grouped, and so on, each level with a
 * higher limit on the nodes in a group. The nested groups form a tree, and a node's position is its
 * place among the leaves. The members of a group are ordered by the lowest node number in each,
 * which keeps any locality that name order had.
 *
 * Only two numbers for each node are in memory; neighbour lists and finished levels are in
 * extents. */
#ifndef PRG_CONVERT_ORDER_COMMUNITIES_H
#define PRG_CONVERT_ORDER_COMMUNITIES_H

#include "convert/order/edge_spool.h"

/* Sets positions[node] for every node. `positions` and `scratch` must each hold `nodes` zeros.
 * Buffers are sized by what edges->budget has left, which must be a mebibyte or more. */
prg_status prg_find_communities(prg_edge_spool *edges, uint64_t nodes, uint32_t *positions,
                                uint32_t *scratch, prg_error *err);

#endif
