/* partition.h: the part of a graph that falls to one member of a team.
 *
 * A member gets consecutive columns, and owns the rows of the same nodes. So the shares that it
 * multiplies are its own, and only partial sums travel. Alone, its partition is the whole graph. */
#ifndef PRG_RANK_DISTRIBUTED_PARTITION_H
#define PRG_RANK_DISTRIBUTED_PARTITION_H

#include "store/graph.h"

/* Columns, or ranges of rows, from `first` to before `end`. */
typedef struct {
    uint32_t first;
    uint32_t end;
} prg_ranges;

static inline uint32_t prg_range_count(prg_ranges ranges)
{
    return ranges.end - ranges.first;
}

/* A zeroed partition is closed. It may be empty, if there are more members than columns. */
typedef struct {
    prg_ranges ranges;
    uint64_t first_node;
    uint64_t nodes;
    uint64_t first_block;
    uint64_t blocks;
    uint32_t *borders; /* each member's first column, and then the count of columns */
} prg_partition;

/* Balances the members by edges, with a few more for each node. Close it even on failure. */
prg_status prg_partition_open(const prg_graph *graph, prg_partition *partition, prg_error *err);
void prg_partition_close(prg_partition *partition);

unsigned prg_owner_of(const prg_graph *graph, const prg_partition *partition, uint32_t node);

/* Those of the members from `first` to before `end`. */
static inline prg_ranges prg_ranges_of(const prg_partition *partition, unsigned first, unsigned end)
{
    return (prg_ranges){partition->borders[first], partition->borders[end]};
}

#endif
