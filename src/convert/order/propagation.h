/* propagation.h: grouping items (nodes, or groups of them) by label propagation, with a limit on a
 * group's size. A group is the items that have one label.
 *
 * Each item starts with a label of its own, and in each round takes the one that most of its
 * neighbours have, if that group has room for it. A round takes the items in batches: those of a
 * batch choose their labels in parallel, and then move one after the other. Batches depend only on
 * the number of items, so the result does not depend on the threads. */
#ifndef PRG_CONVERT_ORDER_PROPAGATION_H
#define PRG_CONVERT_ORDER_PROPAGATION_H

#include "convert/order/neighbours.h"

/* `sizes` has each item's size, as a uint32_t. Sets labels[item] to the item's label, which is
 * below the number of items, and loads[label] to the total size of the items with that label, which
 * size_limit bounds. */
prg_status prg_propagate(prg_job *job, prg_budget *budget, const prg_neighbours *lists,
                         const prg_extent *sizes, uint64_t size_limit, uint32_t *labels,
                         uint32_t *loads, prg_error *err);

#endif
