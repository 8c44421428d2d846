#include "rank/distributed/range_table.h"

#include "job/team.h"
#include "rank/distributed/partition.h"

prg_status prg_range_table_open(prg_range_table *table, const prg_layout *layout, size_t item_bytes,
                                prg_error *err)
{
    const prg_graph *graph = layout->graph;
    size_t own_at = prg_works_alone(graph->job) ? 0 : graph->info.columns * item_bytes;
    size_t bytes = own_at + prg_range_count(layout->partition->ranges) * item_bytes;
    PRG_TRY(prg_require_memory(layout->budget, bytes, "this graph", err));
    uint8_t *items;
    PRG_TRY_ALLOC(items, layout->budget, bytes, err);
    *table = (prg_range_table){layout, item_bytes, items + own_at, items};
    return PRG_OK;
}

void prg_range_table_close(prg_range_table *table)
{
    prg_free(table->all);
    table->all = NULL;
}

prg_status prg_range_table_exchange(const prg_range_table *table, prg_error *err)
{
    const prg_partition *partition = table->layout->partition;
    prg_job *job = table->layout->graph->job;
    if (prg_works_alone(job))
        return PRG_OK;
    prg_team_state *team = prg_team_parcels(job);
    for (unsigned m = 0; m < prg_team_size(job); m++) {
        prg_ranges theirs = prg_ranges_of(partition, m, m + 1);
        team->sent[m].bytes = prg_range_count(partition->ranges) * table->item_bytes;
        team->received[m] = (prg_parcel){theirs.first * table->item_bytes,
                                         prg_range_count(theirs) * table->item_bytes};
    }
    return prg_team_exchange(job, table->own, table->all, err);
}
