/* partition.h: the part of a graph that falls to one member of a team.
 *
 * A member gets consecutive columns, and owns the rows of the same nodes. So the contributions that
 * it multiplies are its own, and only partial sums are sent to other members. In a team of one, the
 * partition is the whole graph. */
#ifndef PRG_RANK_DISTRIBUTED_PARTITION_H
#define PRG_RANK_DISTRIBUTED_PARTITION_H

#include "rank/sweep/layout.h"

/* Divides the columns so that the members get about equal work, counting edges and nodes, and fills
 * in *partition for this member. Close it even on failure. */
prg_status prg_partition_open(const prg_graph *graph, prg_budget *budget, prg_partition *partition,
                              prg_error *err);
void prg_partition_close(prg_partition *partition);

unsigned prg_owner_of(const prg_graph *graph, const prg_partition *partition, uint32_t node);

/* The columns of members `first` to `end` - 1. */
static inline prg_ranges prg_ranges_of(const prg_partition *partition, unsigned first, unsigned end)
{
    return (prg_ranges){partition->borders[first], partition->borders[end]};
}

#endif
