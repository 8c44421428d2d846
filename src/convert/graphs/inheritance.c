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
    return inputs->key && inputs->count > 1 && input->wiki[0] &&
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

static bool is_first_of_its_wiki(const prg_graph_inputs *inputs, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (strcmp(inputs->graphs[i].wiki, inputs->graphs[index].wiki) == 0)
            return false;
    return inputs->graphs[index].wiki[0];
}

/* Lists the inputs' wikis, largest first, and returns their number. */
static size_t list_wikis(const prg_graph_inputs *inputs, char list[WIKIS_BYTES])
{
    const char *full = list + WIKIS_BYTES - sizeof inputs->graphs->wiki - sizeof ",...";
    char *end = stpcpy(list, "");
    size_t count = 0;
    for (size_t i = 0; i < inputs->count; i++) {
        if (!is_first_of_its_wiki(inputs, i))
            continue;
        if (end < full)
            end = stpcpy(stpcpy(end, count > 0 ? "," : ""), inputs->graphs[i].wiki);
        else
            (void)stpcpy(end, ",...");
        count++;
    }
    return count;
}

prg_status prg_inherit_properties(const prg_graph_reading *reading, prg_error *err)
{
    const prg_graph_inputs *inputs = reading->inputs;
    const prg_field_spool *spool = reading->spool;
    prg_consumer *consumer = reading->consumer;
    char wikis[WIKIS_BYTES];
    size_t count = list_wikis(inputs, wikis);
    if (count > 0)
        PRG_TRY(consumer->set_property(consumer, count == 1 ? PRG_WIKI_KEY : "wikis", wikis, err));

    const char *latest = "";
    for (size_t i = 0; i < inputs->count; i++)
        latest = strcmp(inputs->graphs[i].date, latest) > 0 ? inputs->graphs[i].date : latest;
    if (latest[0])
        PRG_TRY(consumer->set_property(consumer, "date", latest, err));
    if (spool->key == PRG_NO_FIELD)
        return PRG_OK;
    return consumer->set_property(consumer, PRG_KEY_PROPERTY, spool->names[spool->key], err);
}
