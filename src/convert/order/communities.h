/* communities.h: positions for the nodes, so that densely linked nodes are close together.
 *
 * Nodes are grouped (propagation.h), then the groups are grouped, and so on, each level with a
 * higher limit on the nodes in a group. A node's position is its place among the leaves of that
 * tree. The members of a group are ordered by their first nodes, which keeps any locality that name
 * order had.
 *
 * Only two numbers for each node are in memory; neighbour lists and finished levels are in
 * extents. */
#ifndef PRG_CONVERT_ORDER_COMMUNITIES_H
#define PRG_CONVERT_ORDER_COMMUNITIES_H

#include "convert/order/edge_spool.h"

/* Fills `positions`, by node. It and `scratch` have a number for each node, zeroed. It plans on
 * what the budget of `edges` has left, which must be a mebibyte or more. */
prg_status prg_find_communities(prg_edge_spool *edges, uint64_t nodes, uint32_t *positions,
                                uint32_t *scratch, prg_error *err);

#endif
