/* range_table.h: an item for each range of the graph, of which each member of a team fills in its
 * own. It lets every member add them all up in order, and so get the bits that one process would.
 */
#ifndef PRG_RANK_DISTRIBUTED_RANGE_TABLE_H
#define PRG_RANK_DISTRIBUTED_RANGE_TABLE_H

#include "rank/sweep/layout.h"

/* A zeroed table is closed. */
typedef struct {
    const prg_layout *layout;
    size_t item_bytes;
    void *own; /* by range of the partition */
    void *all; /* by range of the graph; the same array when alone */
} prg_range_table;

/* Close it even on failure. */
prg_status prg_range_table_open(prg_range_table *table, const prg_layout *layout, size_t item_bytes,
                                prg_error *err);
void prg_range_table_close(prg_range_table *table);

/* Brings `all` up to date with every member's `own`. */
prg_status prg_range_table_exchange(const prg_range_table *table, prg_error *err);

#endif
