#include "store/fields/verify_fields.h"

#include "job/progress.h"
#include "store/chunk.h"
#include "store/fields/aliases.h"
#include "store/fields/fields.h"

static prg_status check_values(const prg_graph *graph, prg_field_reader *reader, prg_error *err)
{
    for (uint32_t node = 0; node < graph->info.nodes; node++) {
        prg_name value;
        PRG_TRY(prg_value_of(reader, node, (prg_name){0}, 0, &value, err));
        PRG_TRY(prg_phase_count(graph->job, node + 1U, err));
    }
    return PRG_OK;
}

static prg_status check_aliases(const prg_graph *graph, prg_alias_reader *reader, prg_error *err)
{
    uint64_t offset = graph->sections[PRG_SECTION_ALIASES].offset;
    char last_text[PRG_MAX_NAME_BYTES];
    prg_alias last = {.text = {last_text, 0}};
    for (uint64_t count = 0;; count++) {
        prg_alias alias;
        PRG_TRY(prg_alias_next(reader, &alias, err));
        if ((alias.node == PRG_NO_NODE) != (count == graph->info.aliases))
            return prg_damaged(graph, offset, "counts do not match the aliases", err);
        if (alias.node == PRG_NO_NODE)
            return PRG_OK;
        int order =
            prg_compare_bytes(last_text, last.text.length, alias.text.bytes, alias.text.length);
        if (order > 0 || (order == 0 && last.node >= alias.node))
            return prg_damaged(graph, offset, "aliases are out of order", err);
        memcpy(last_text, alias.text.bytes, alias.text.length);
        last.text.length = alias.text.length;
        last.node = alias.node;
        PRG_TRY(prg_phase_count(graph->job, count + 1, err));
    }
}

prg_status prg_verify_fields(const prg_graph *graph, prg_budget *budget, prg_error *err)
{
    if (graph->fields.head.stored_fields > 0) {
        prg_field_reader *values;
        prg_phase_begin(graph->job, "checking fields", PRG_UNIT_NODES, graph->info.nodes);
        prg_status status = prg_field_reader_open(graph, budget, &values, err);
        if (status == PRG_OK)
            status = check_values(graph, values, err);
        prg_field_reader_close(values);
        PRG_TRY(status);
    }
    if (graph->info.aliases == 0)
        return PRG_OK;
    prg_alias_reader *aliases;
    prg_phase_begin(graph->job, "checking aliases", PRG_UNIT_NODES, graph->info.aliases);
    prg_status status = prg_alias_reader_open(graph, budget, &aliases, err);
    if (status == PRG_OK)
        status = check_aliases(graph, aliases, err);
    prg_alias_reader_close(aliases);
    return status;
}
