/* node_values.c: looking up the fields of single nodes, for the library's users. */
#include "lookup/node_finder.h"
#include "store/fields/fields.h"
#include "store/graph.h"

#include <prgraph/output.h>

struct prg_value_finder {
    const prg_graph *graph;
    prg_node_finder *nodes;
    prg_field_reader *fields;
};

prg_status prg_value_finder_open(prg_graph *graph, prg_value_finder **out, prg_error *err)
{
    prg_budget *budget = &graph->job->budget;
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_value_finder *finder = *out;
    finder->graph = graph;
    prg_status status = prg_node_finder_open(graph, budget, &finder->nodes, err);
    if (status == PRG_OK)
        status = prg_field_reader_open(graph, budget, &finder->fields, err);
    if (status != PRG_OK) {
        prg_value_finder_close(finder);
        *out = NULL;
    }
    return status;
}

void prg_value_finder_close(prg_value_finder *finder)
{
    if (!finder)
        return;
    prg_node_finder_close(finder->nodes);
    prg_field_reader_close(finder->fields);
    prg_free(finder);
}

prg_status prg_find_value(prg_value_finder *finder, prg_name node_text, const char *field,
                          prg_name *value, prg_error *err)
{
    *value = (prg_name){"", 0};
    uint32_t node;
    PRG_TRY(prg_find_node(finder->nodes, node_text, &node, err));
    if (node == PRG_NO_NODE)
        return PRG_OK;
    prg_name name;
    PRG_TRY(prg_name_of(prg_node_finder_names(finder->nodes), node, &name, err));
    size_t index = prg_find_field(finder->graph, field);
    if (strcmp(field, "name") == 0)
        *value = name;
    else if (index != PRG_NO_FIELD)
        PRG_TRY(prg_value_of(finder->fields, node, name, index, value, err));
    return PRG_OK;
}
