#include "output/select/named_nodes.h"

#include "job/progress.h"
#include "job/team.h"
#include "lookup/node_finder.h"
#include "output/select/scores.h"
#include "store/graph.h"

#include <prgraph/output.h>

static prg_status find_node(const prg_graph *graph, prg_node_finder *finder, const char *text,
                            prg_unknown_rule rule, uint32_t *node, prg_error *err)
{
    prg_name name = {text, strlen(text)};
    prg_status status = prg_find_node(finder, name, node, err);
    if (status == PRG_OK && *node == PRG_NO_NODE && rule != PRG_UNKNOWN_SKIP)
        status = prg_fail_unknown_node(finder, name, err);
    if (status == PRG_ERR_INPUT)
        prg_error_prepend(err, "%s: ", graph->file.name);
    return status;
}

prg_status prg_graph_check_names(prg_graph *graph, const char *const *names, size_t count,
                                 prg_error *err)
{
    prg_node_finder *finder;
    prg_status status = prg_node_finder_open(graph, &graph->job->budget, &finder, err);
    uint32_t node;
    for (size_t i = 0; i < count && status == PRG_OK; i++)
        status = find_node(graph, finder, names[i], PRG_UNKNOWN_ERROR, &node, err);
    prg_node_finder_close(finder);
    return status;
}

static prg_status skip_unknown(const prg_graph *graph, prg_node_finder *finder, const char **names,
                               size_t *count, prg_error *err)
{
    const char *first_skipped = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        uint32_t node;
        PRG_TRY(find_node(graph, finder, names[i], PRG_UNKNOWN_SKIP, &node, err));
        if (node != PRG_NO_NODE)
            names[kept++] = names[i];
        else if (!first_skipped)
            first_skipped = names[i];
    }
    if (first_skipped)
        prg_notice(graph->job,
                   "skipped %zu of the names to show, which the graph lacks, such as %s",
                   *count - kept, prg_quote(first_skipped, strlen(first_skipped)).text);
    *count = kept;
    return PRG_OK;
}

prg_status prg_graph_skip_unknown_names(prg_graph *graph, const char **names, size_t *count,
                                        prg_error *err)
{
    prg_node_finder *finder;
    prg_status status = prg_node_finder_open(graph, &graph->job->budget, &finder, err);
    if (status == PRG_OK)
        status = skip_unknown(graph, finder, names, count, err);
    prg_node_finder_close(finder);
    return status;
}

static prg_status read_keys(prg_named_nodes *self, const prg_ranks *ranks, const char *const *names,
                            prg_error *err)
{
    prg_node_finder *finder;
    prg_status status =
        prg_node_finder_open(ranks->graph, &ranks->graph->job->budget, &finder, err);
    for (size_t i = 0; i < self->count && status == PRG_OK; i++) {
        uint32_t node;
        status = find_node(ranks->graph, finder, names[i], PRG_UNKNOWN_ERROR, &node, err);
        if (status == PRG_OK)
            status = prg_read_rank_key(ranks, node, &self->keys[i], err);
    }
    prg_node_finder_close(finder);
    return status;
}

static void add_keys(void *context, void *keys, const void *later)
{
    for (size_t i = 0; i < ((const prg_named_nodes *)context)->count; i++)
        ((prg_rank_key *)keys)[i] += ((const prg_rank_key *)later)[i];
}

prg_status prg_named_nodes_find(prg_named_nodes *self, const prg_ranks *ranks,
                                const char *const *names, size_t count, prg_error *err)
{
    prg_job *job = ranks->graph->job;
    *self = (prg_named_nodes){.count = count};
    if (count == 0)
        return PRG_OK;
    PRG_TRY_ALLOC(self->keys, &job->budget, count * sizeof *self->keys, err);
    PRG_TRY(prg_place_counter_open(&self->places, &job->budget, count, err));
    PRG_TRY(read_keys(self, ranks, names, err));
    /* Give every member all the keys, by adding them up: a node's owner has its key, and the other
     * members have 0. */
    PRG_TRY(prg_team_fold(job, self->keys, count * sizeof *self->keys, add_keys, self, err));

    for (size_t i = 0; i < count; i++)
        prg_place_counter_ask(&self->places, self->keys[i]);
    prg_place_counter_begin(&self->places);
    PRG_TRY(prg_place_counter_add_ranks(&self->places, ranks, err));
    prg_place_counter_finish(&self->places);
    return PRG_OK;
}

void prg_named_nodes_close(prg_named_nodes *self)
{
    prg_free(self->keys);
    prg_place_counter_close(&self->places);
}

prg_status prg_ranks_find(prg_ranks *ranks, const char *const *names, size_t count,
                          prg_ranked_node *found, prg_error *err)
{
    prg_named_nodes named;
    prg_status status = prg_named_nodes_find(&named, ranks, names, count, err);
    for (size_t i = 0; i < count && status == PRG_OK; i++)
        found[i] = (prg_ranked_node){
            {names[i], strlen(names[i])}, prg_key_score(named.keys[i]), prg_named_place(&named, i)};
    prg_named_nodes_close(&named);
    return status;
}
