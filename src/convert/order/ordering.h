/* ordering.h: giving the nodes an order by communities, if that makes the file smaller.
 *
 * Whether it does is found by trial: some columns are packed in each order, and weighed. */
#ifndef PRG_CONVERT_ORDER_ORDERING_H
#define PRG_CONVERT_ORDER_ORDERING_H

#include "convert/edge_sort.h"

/* What it needs of the budget: so much for each node, and so much more. */
#define PRG_ORDERING_NODE_BYTES (2 * sizeof(uint32_t))
#define PRG_ORDERING_BYTES (4 * PRG_MIB)

/* Takes the edges from rules.hold, and writes the order or gives a notice. It then creates *edges,
 * which the caller owns even on failure, and passes every edge on to it. It plans on all the memory
 * that is free. */
prg_status prg_order_nodes(prg_job *job, prg_writer *writer, prg_edge_rules rules,
                           prg_edge_sort **edges, prg_error *err);

#endif
