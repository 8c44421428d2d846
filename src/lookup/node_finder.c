#include "lookup/node_finder.h"

#include "lookup/near_names.h"
#include "store/graph.h"

struct prg_node_finder {
    const prg_graph *graph;
    prg_name_reader *names;
};

uint64_t prg_node_finder_bytes(const prg_graph *graph)
{
    (void)graph;
    return PRG_NAME_READER_BYTES;
}

prg_status prg_node_finder_open(const prg_graph *graph, prg_budget *budget, prg_node_finder **out,
                                prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    (*out)->graph = graph;
    return prg_name_reader_open(graph, budget, &(*out)->names, err);
}

void prg_node_finder_close(prg_node_finder *finder)
{
    if (!finder)
        return;
    prg_name_reader_close(finder->names);
    prg_free(finder);
}

prg_name_reader *prg_node_finder_names(prg_node_finder *finder)
{
    return finder->names;
}

prg_status prg_find_node(prg_node_finder *finder, prg_name text, uint32_t *node, prg_error *err)
{
    *node = PRG_NO_NODE;
    if (text.length > PRG_MAX_NAME_BYTES)
        return PRG_OK;
    return prg_node_named(finder->names, text, node, err);
}

prg_status prg_fail_unknown_node(prg_node_finder *finder, prg_name text, prg_error *err)
{
    return prg_fail_unknown_name(finder->graph, finder->names, text, err);
}
