/* range_table.h: an array with an item for each range of the graph. Each member fills in the items
 * of its own ranges, and gets a copy of the rest. All can then add up the items in range order, and
 * so get the same floating-point result as a lone process. */
#ifndef PRG_RANK_DISTRIBUTED_RANGE_TABLE_H
#define PRG_RANK_DISTRIBUTED_RANGE_TABLE_H

#include "rank/sweep/layout.h"

/* A zeroed table is closed. */
typedef struct {
    const prg_layout *layout;
    size_t item_bytes;
    void *own; /* this member's items, indexed from the partition's first range */
    void *all; /* the items of all ranges; the same array as `own` in a team of one */
} prg_range_table;

/* Close the table even if this fails. */
prg_status prg_range_table_open(prg_range_table *table, const prg_layout *layout, size_t item_bytes,
                                prg_error *err);
void prg_range_table_close(prg_range_table *table);

/* An all-gather: copies every member's `own` items into every member's `all`. */
prg_status prg_range_table_exchange(const prg_range_table *table, prg_error *err);

#endif
