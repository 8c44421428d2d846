#include "convert/graphs/inheritance.h"

/* Room for the names of all Wikipedias, which leaves enough of the properties for the warnings. */
#define WIKIS_BYTES 4096

size_t prg_inherited_fields(const prg_graph_inputs *inputs, const prg_graph *graph)
{
    return inputs->key ? graph->fields.count : graph->fields.head.stored_fields;
}

bool prg_gives_wiki_field(const prg_graph_inputs *inputs, const prg_graph_input *input,
                          const prg_graph *graph)
{
    return inputs->key && inputs->count > 1 && input->wikis[0] && !strchr(input->wikis, ',') &&
           prg_find_field(graph, PRG_WIKI_KEY) == PRG_NO_FIELD;
}

static prg_status declare_text(prg_field_spool *spool, const char *name, prg_error *err)
{
    size_t index;
    return prg_field_spool_declare(spool, (prg_node_field){name, PRG_FIELD_TEXT}, &index, err);
}

static void inherit_flags(const prg_graph_inputs *inputs, const prg_graph *graph,
                          prg_field_spool *spool)
{
    const prg_field_list *old = &graph->fields;
    prg_field_list *list = &spool->list;
    spool->in_use |= graph->sections[PRG_SECTION_FIELDS].offset != 0;
    list->head.flags |=
        old->head.flags &
        (inputs->key ? PRG_MADE_FROM_WIKIS : PRG_MADE_FROM_WIKIS | PRG_NAMES_ARE_TITLES);
    if (!inputs->key && !list->url_pattern[0])
        (void)stpcpy(list->url_pattern, old->url_pattern);
}

prg_status prg_inherit_fields(const prg_graph_reading *reading, size_t index,
                              const prg_graph *graph, prg_error *err)
{
    const prg_graph_inputs *inputs = reading->inputs;
    prg_field_spool *spool = reading->spool;
    inherit_flags(inputs, graph, spool);
    if (inputs->key)
        PRG_TRY(declare_text(spool, PRG_LABEL_FIELD, err));
    for (size_t field = 0, ignored; field < prg_inherited_fields(inputs, graph); field++)
        PRG_TRY(prg_field_spool_declare(spool, graph->fields.fields[field], &ignored, err));
    if (prg_gives_wiki_field(inputs, &inputs->graphs[index], graph))
        PRG_TRY(declare_text(spool, PRG_WIKI_KEY, err));

    /* The field "label" holds the old names, even if it was the key. */
    const char *key = inputs->key ? inputs->key : prg_find_property(graph, PRG_KEY_PROPERTY);
    if (index == 0 && key && strcmp(key, PRG_LABEL_FIELD) != 0)
        spool->key = prg_field_index(&spool->list, key);
    return PRG_OK;
}

/* Lists the inputs' wikis, each once, as far as there is room. */
static void list_wikis(const prg_graph_inputs *inputs, char list[WIKIS_BYTES])
{
    char *end = stpcpy(list, "");
    for (size_t i = 0; i < inputs->count; i++) {
        const char *rest = inputs->graphs[i].wikis;
        for (prg_name wiki; (wiki = prg_next_wiki(&rest)).length > 0;) {
            if (prg_lists_wiki(list, wiki))
                continue;
            end = stpcpy(end, end > list ? "," : "");
            if (wiki.length + sizeof ",..." > (size_t)(list + WIKIS_BYTES - end)) {
                (void)stpcpy(end, "...");
                return;
            }
            end = stpcpy(mempcpy(end, wiki.bytes, wiki.length), "");
        }
    }
}

prg_status prg_inherit_properties(const prg_graph_reading *reading, prg_error *err)
{
    const prg_graph_inputs *inputs = reading->inputs;
    const prg_field_spool *spool = reading->spool;
    prg_consumer *consumer = reading->consumer;
    char wikis[WIKIS_BYTES];
    list_wikis(inputs, wikis);
    if (wikis[0])
        PRG_TRY(consumer->set_property(
            consumer, strchr(wikis, ',') ? PRG_WIKIS_PROPERTY : PRG_WIKI_KEY, wikis, err));

    const char *latest = "";
    for (size_t i = 0; i < inputs->count; i++)
        latest = strcmp(inputs->graphs[i].date, latest) > 0 ? inputs->graphs[i].date : latest;
    if (latest[0])
        PRG_TRY(consumer->set_property(consumer, "date", latest, err));
    if (spool->key == PRG_NO_FIELD)
        return PRG_OK;
    return consumer->set_property(consumer, PRG_KEY_PROPERTY, spool->names[spool->key], err);
}
