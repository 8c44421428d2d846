#include "rank/distributed/partition.h"

#include "job/team.h"
#include "store/index.h"

/* In balancing the members' work, a node counts as this many edges. It must not change: each
 * member's checkpoint holds its partition's nodes, so saved ones would no longer match. */
#define EDGES_PER_NODE 8

/* A walk through the block index, a column at a time. */
typedef struct {
    const prg_graph *graph;
    prg_index_reader index;
    uint64_t block;
} column_walk;

static prg_status weigh_column(column_walk *walk, uint32_t column, uint64_t *work, prg_error *err)
{
    const prg_graph *graph = walk->graph;
    *work = EDGES_PER_NODE * prg_column_nodes(graph, column);
    for (; walk->block < graph->info.blocks; walk->block++) {
        prg_block_entry entry;
        PRG_TRY(prg_block_entry_at(graph, &walk->index, walk->block, &entry, err));
        if (entry.column < column)
            return prg_damaged(graph, entry.offset, "a block is out of order", err);
        if (entry.column > column)
            break;
        *work += entry.edges;
    }
    return PRG_OK;
}

/* Assigns the columns to members. It lays the work of all columns end to end and cuts that into one
 * equal interval for each member; a column goes to the interval that holds its midpoint. */
static prg_status divide(const prg_graph *graph, prg_partition *partition, prg_error *err)
{
    unsigned members = prg_team_size(graph->job);
    unsigned own = prg_own_member(graph->job);
    uint64_t length = prg_ceil_div(graph->info.edges + EDGES_PER_NODE * graph->info.nodes, members);
    column_walk walk = {.graph = graph};
    uint64_t done = 0;
    for (uint32_t column = 0; column < graph->info.columns; column++) {
        uint64_t first_block = walk.block;
        uint64_t work;
        PRG_TRY(weigh_column(&walk, column, &work, err));
        uint64_t owner = prg_min((done + work / 2) / length, members - 1);
        done += work;
        partition->borders[owner + 1]++;
        partition->first_block += owner < own ? walk.block - first_block : 0;
        partition->blocks += owner == own ? walk.block - first_block : 0;
    }
    for (unsigned m = 0; m < members; m++)
        partition->borders[m + 1] += partition->borders[m];
    return PRG_OK;
}

prg_status prg_partition_open(const prg_graph *graph, prg_budget *budget, prg_partition *partition,
                              prg_error *err)
{
    prg_job *job = graph->job;
    *partition = (prg_partition){0};
    PRG_TRY_ALLOC(partition->borders, budget, (prg_team_size(job) + 1) * sizeof(uint32_t), err);
    PRG_TRY(divide(graph, partition, err));

    uint64_t width = prg_column_width(graph);
    partition->ranges = prg_ranges_of(partition, prg_own_member(job), prg_own_member(job) + 1);
    partition->first_node = prg_min(partition->ranges.first * width, graph->info.nodes);
    partition->nodes =
        prg_min(partition->ranges.end * width, graph->info.nodes) - partition->first_node;
    return PRG_OK;
}

void prg_partition_close(prg_partition *partition)
{
    prg_free(partition->borders);
    partition->borders = NULL;
}

unsigned prg_owner_of(const prg_graph *graph, const prg_partition *partition, uint32_t node)
{
    uint32_t column = node >> graph->counts.column_bits;
    unsigned owner = 0;
    for (unsigned span = prg_team_size(graph->job); span > 1; span -= span / 2)
        owner += partition->borders[owner + span / 2] <= column ? span / 2 : 0;
    return owner;
}
