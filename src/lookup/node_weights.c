#include "lookup/node_weights.h"

#include "store/graph.h"

prg_status prg_node_weights_create(const prg_graph *graph, prg_node_weights **out, prg_error *err)
{
    prg_job *job = graph->job;
    PRG_TRY_ALLOC(*out, &job->budget, sizeof **out, err);
    prg_node_weights *weights = *out;
    weights->graph = graph;
    weights->budget = prg_budget_share(&job->budget, PRG_NO_LIMIT);
    return prg_tape_create(&job->spill, &weights->budget, &weights->entries, err);
}

void prg_node_weights_free(prg_node_weights *weights)
{
    if (!weights)
        return;
    prg_tape_destroy(weights->entries);
    prg_budget_close(&weights->budget);
    prg_free(weights);
}

prg_status prg_seek_weight(const prg_node_weights *weights, uint64_t node, prg_node_weight *entry,
                           prg_error *err)
{
    PRG_TRY(prg_tape_rewind(weights->entries, PRG_TAPE_KEEP, err));
    do
        PRG_TRY(prg_next_weight(weights->entries, entry, err));
    while (entry->node < node);
    return PRG_OK;
}
