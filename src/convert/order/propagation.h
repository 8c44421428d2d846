/* propagation.h: grouping items by label propagation, with a limit on a group's size.
 *
 * Each item starts with a label of its own, and in each round takes the one that most of its
 * neighbours have, if that group has room for it. The items of a batch choose in parallel, and then
 * move one after the other. Batches depend only on the count of items, and so the groups depend on
 * nothing but the lists. */
#ifndef PRG_CONVERT_ORDER_PROPAGATION_H
#define PRG_CONVERT_ORDER_PROPAGATION_H

#include "convert/order/neighbours.h"

/* `sizes` has a uint32_t for each item. Fills `labels` by item, and `loads` by label with the total
 * size of its items. A label is below the count of items. */
prg_status prg_propagate(prg_job *job, prg_budget *budget, const prg_neighbours *lists,
                         const prg_extent *sizes, uint64_t size_limit, uint32_t *labels,
                         uint32_t *loads, prg_error *err);

#endif
