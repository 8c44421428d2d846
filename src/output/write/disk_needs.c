/* disk_needs.c: warning early if ranking and writing the ranks cannot fit on the disk. The sizes
 * below are the least for each node. */
#include "job/disk.h"
#include "job/team.h"
#include "store/graph.h"

#include <prgraph/output.h>

enum {
    ROW_BYTES = 21,        /* a name of one byte, a tab, 17 digits with a point, and a line end */
    CHECKPOINT_BYTES = 16, /* the estimate and the residual */
    VECTOR_BYTES = 24      /* the estimate, residual, contribution and out-degree */
};

void prg_warn_of_small_disk(prg_graph *graph, const char *ranks_path, const char *checkpoint_dir)
{
    uint64_t nodes = graph->info.nodes;
    uint64_t own_nodes = nodes / prg_team_size(graph->job);
    prg_expect_working_set(graph->job, own_nodes * VECTOR_BYTES);
    if (checkpoint_dir)
        prg_expect_file(graph->job, checkpoint_dir, own_nodes * CHECKPOINT_BYTES);
    if (ranks_path && prg_leads(graph->job))
        prg_expect_file(graph->job, ranks_path, nodes * ROW_BYTES);
}
