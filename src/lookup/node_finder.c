#include "lookup/node_finder.h"

#include "lookup/near_names.h"
#include "store/fields/aliases.h"
#include "store/graph.h"
#include "store/names/name_order.h"

#include <inttypes.h>

#define MAX_LISTED_NODES 5
/* With a text for so many nodes, searches would decode most chunks of names anyway. */
#define NODES_WORTH_A_WALK 4096

struct prg_node_finder {
    const prg_graph *graph;
    prg_name_reader *names;
    prg_alias_reader *aliases; /* NULL if the graph has none */
    char *spelling;            /* for a wiki, PRG_MAX_NAME_BYTES; else NULL */
    bool walking;
    uint32_t walked; /* the nodes before this one have names below all texts to come */
};

prg_status prg_node_finder_open(const prg_graph *graph, prg_budget *budget, prg_node_finder **out,
                                prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_node_finder *self = *out;
    self->graph = graph;
    if (prg_graph_is_wiki(graph))
        PRG_TRY_ALLOC(self->spelling, budget, PRG_MAX_NAME_BYTES, err);
    if (graph->info.aliases > 0)
        PRG_TRY(prg_alias_reader_open(graph, budget, &self->aliases, err));
    return prg_name_reader_open(graph, budget, &self->names, err);
}

void prg_node_finder_close(prg_node_finder *finder)
{
    if (!finder)
        return;
    prg_name_reader_close(finder->names);
    prg_alias_reader_close(finder->aliases);
    prg_free(finder->spelling);
    prg_free(finder);
}

prg_name_reader *prg_node_finder_names(prg_node_finder *finder)
{
    return finder->names;
}

void prg_expect_rising_names(prg_node_finder *finder, uint64_t count)
{
    finder->walking = count > finder->graph->info.nodes / NODES_WORTH_A_WALK;
    finder->walked = 0;
}

prg_status prg_find_exact_name(prg_node_finder *finder, prg_name name, uint32_t *node,
                               prg_error *err)
{
    const prg_graph *graph = finder->graph;
    bool by_value = graph->info.integer_names;
    if (!finder->walking || (by_value && !prg_name_is_integer(name)))
        return prg_node_named(finder->names, name, node, err);
    int order = -1;
    for (; finder->walked < graph->info.nodes; finder->walked++) {
        prg_name next;
        PRG_TRY(prg_check_cancelled(&graph->job->interrupts, err));
        PRG_TRY(prg_name_of(finder->names, finder->walked, &next, err));
        order = prg_compare_names(next, name, by_value);
        if (order >= 0)
            break;
    }
    *node = order == 0 ? finder->walked : PRG_NO_NODE;
    return PRG_OK;
}

prg_name prg_stored_spelling(prg_node_finder *finder, prg_name text)
{
    if (!finder->spelling || !memchr(text.bytes, ' ', text.length))
        return text;
    memcpy(finder->spelling, text.bytes, text.length);
    prg_underscore_spaces(finder->spelling, text.length);
    return (prg_name){finder->spelling, text.length};
}

/* Reads the next alias, and sets alias->node to PRG_NO_NODE unless it is `text`. */
static prg_status next_match(prg_node_finder *self, prg_name text, prg_alias *alias, prg_error *err)
{
    PRG_TRY(prg_alias_next(self->aliases, alias, err));
    if (prg_compare_names(alias->text, text, false) != 0)
        alias->node = PRG_NO_NODE;
    return PRG_OK;
}

static prg_status find_alias(prg_node_finder *self, prg_name text, bool only_of_fields,
                             prg_finding *found, prg_error *err)
{
    *found = (prg_finding){.node = PRG_NO_NODE, .by_alias = true};
    if (!self->aliases)
        return PRG_OK;
    PRG_TRY(prg_alias_seek(self->aliases, text, err));
    for (;;) {
        prg_alias alias;
        PRG_TRY(next_match(self, text, &alias, err));
        if (alias.node == PRG_NO_NODE)
            return PRG_OK;
        if (alias.node == found->node || (only_of_fields && !alias.of_field))
            continue;
        if (found->node != PRG_NO_NODE) {
            *found = (prg_finding){.node = PRG_NO_NODE, .ambiguous = true};
            return PRG_OK;
        }
        found->node = alias.node;
    }
}

prg_status prg_find_spelling(prg_node_finder *finder, prg_name spelling, prg_text_kind kind,
                             prg_finding *found, prg_error *err)
{
    if (kind == PRG_TEXT_FIELD_VALUE) {
        PRG_TRY(find_alias(finder, spelling, true, found, err));
        if (found->node != PRG_NO_NODE || found->ambiguous)
            return PRG_OK;
    }
    *found = (prg_finding){.node = PRG_NO_NODE};
    if (kind != PRG_TEXT_ALIAS_ONLY)
        PRG_TRY(prg_find_exact_name(finder, spelling, &found->node, err));
    return found->node != PRG_NO_NODE ? PRG_OK : find_alias(finder, spelling, false, found, err);
}

prg_status prg_look_up(prg_node_finder *finder, prg_name text, prg_finding *found, prg_error *err)
{
    *found = (prg_finding){.node = PRG_NO_NODE};
    if (text.length == 0 || text.length > PRG_MAX_NAME_BYTES)
        return PRG_OK;
    PRG_TRY(prg_node_named(finder->names, text, &found->node, err));
    if (found->node != PRG_NO_NODE)
        return PRG_OK;
    prg_name spelling = prg_stored_spelling(finder, text);
    return prg_find_spelling(finder, spelling,
                             spelling.bytes == text.bytes ? PRG_TEXT_ALIAS_ONLY : PRG_TEXT_ANY,
                             found, err);
}

prg_status prg_fail_ambiguous_alias(prg_node_finder *finder, prg_name text, prg_error *err)
{
    prg_name spelling = prg_stored_spelling(finder, text);
    prg_error list = {0};
    uint64_t count = 0;
    prg_alias alias;
    PRG_TRY(prg_alias_seek(finder->aliases, spelling, err));
    PRG_TRY(next_match(finder, spelling, &alias, err));
    while (alias.node != PRG_NO_NODE) {
        if (count++ < MAX_LISTED_NODES) {
            prg_name name;
            PRG_TRY(prg_name_of(finder->names, alias.node, &name, err));
            prg_error_append(&list, "%s%s", count > 1 ? ", " : "",
                             prg_quote(name.bytes, name.length).text);
        }
        PRG_TRY(prg_check_cancelled(&finder->graph->job->interrupts, err));
        PRG_TRY(next_match(finder, spelling, &alias, err));
    }
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s is an alias of %" PRIu64 " nodes: %s%s; give the name of the one you mean",
                    prg_quote(text.bytes, text.length).text, count, list.message,
                    count > MAX_LISTED_NODES ? " and others that prgraph-info --aliases lists"
                                             : "");
}

prg_status prg_find_node(prg_node_finder *finder, prg_name text, uint32_t *node, prg_error *err)
{
    prg_finding found;
    *node = PRG_NO_NODE;
    PRG_TRY(prg_look_up(finder, text, &found, err));
    *node = found.node;
    return found.ambiguous ? prg_fail_ambiguous_alias(finder, text, err) : PRG_OK;
}

prg_status prg_fail_unknown_node(prg_node_finder *finder, prg_name text, prg_error *err)
{
    return prg_fail_with_near_names(finder->graph, finder->names, finder->aliases, text, err);
}
