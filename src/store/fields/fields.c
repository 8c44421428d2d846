#include "store/fields/fields.h"

#include "store/fields/rows.h"
#include "store/fields/wiki_url.h"

/* A longer name has no title or URL. MediaWiki's limit is 255 bytes, after the namespace. */
#define MAX_TITLE_BYTES 2048

struct prg_field_reader {
    prg_row_reader blocks;
    uint32_t node; /* whose row is in `stored`; PRG_NO_NODE at first */
    prg_name stored[PRG_MAX_STORED_FIELDS];
    char title[MAX_TITLE_BYTES];
    char url[PRG_URL_BOUND(MAX_TITLE_BYTES)];
};

_Static_assert(sizeof(prg_field_reader) + PRG_UNPACKER_BYTES < PRG_FIELD_READER_BYTES &&
                   PRG_MAX_VALUE_BYTES + MAX_TITLE_BYTES + PRG_URL_BOUND(MAX_TITLE_BYTES) <=
                       PRG_MAX_NODE_VALUES_BYTES,
               "callers plan with these");

size_t prg_find_field(const prg_graph *graph, const char *name)
{
    return prg_field_index(&graph->fields, name);
}

/* How to get a field that the graph lacks, or NULL if nothing is known of it. */
static const char *remedy_for(const prg_graph *graph, const char *name)
{
    bool is_wiki = graph->fields.head.flags & PRG_NAMES_ARE_TITLES;
    if (strcmp(name, PRG_LABEL_FIELD) == 0)
        return "labels come from prgraph-convert --labels";
    if (strcmp(name, PRG_WIKIDATA_FIELD) == 0)
        return is_wiki ? "convert the wiki's SQL dump with its page_props table too"
                       : "Wikidata ids come from a wiki's SQL dump with its page_props table";
    if (strcmp(name, PRG_PAGE_ID_FIELD) == 0 && is_wiki)
        return "convert the wiki's SQL or XML dump again to store page ids";
    return NULL;
}

void prg_explain_missing_field(const prg_graph *graph, const char *name, const char *others,
                               prg_error *err)
{
    /* The remedy comes first, since a long list may be cut off. */
    const prg_field_list *list = &graph->fields;
    const char *remedy = remedy_for(graph, name);
    if (remedy)
        prg_error_append(err, "; %s", remedy);
    if (!others && list->count == 0)
        prg_error_append(err, "; it has no fields");
    else
        prg_error_append(err, "; its fields are %s", others ? others : "");
    for (size_t field = 0; field < list->count; field++)
        prg_error_append(err, "%s%s", others || field > 0 ? ", " : "", list->fields[field].name);
}

prg_status prg_field_reader_open(const prg_graph *graph, prg_budget *budget, prg_field_reader **out,
                                 prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    (*out)->node = PRG_NO_NODE;
    return prg_row_reader_open(&(*out)->blocks, graph, budget, PRG_SECTION_VALUES, err);
}

void prg_field_reader_close(prg_field_reader *reader)
{
    if (reader)
        prg_row_reader_close(&reader->blocks);
    prg_free(reader);
}

static bool holds_node(const prg_row_reader *blocks, uint32_t node)
{
    return node >= blocks->entry.first_node && node - blocks->entry.first_node < blocks->rows;
}

static prg_status load_block_of(prg_row_reader *blocks, uint32_t node, prg_error *err)
{
    const prg_graph *graph = blocks->graph;
    uint64_t block;
    PRG_TRY(prg_find_node_chunk(graph, &blocks->index, PRG_SECTION_VALUE_INDEX,
                                graph->fields.head.value_blocks, node, &block, err));
    PRG_TRY(prg_row_reader_load(blocks, block, err));
    if (!holds_node(blocks, node))
        return prg_damaged(graph, blocks->entry.offset, "a node has no values", err);
    return PRG_OK;
}

static bool values_are_possible(const prg_field_list *list, const prg_name *values)
{
    size_t bytes = 0;
    for (size_t field = 0; field < list->head.stored_fields; field++) {
        bytes += values[field].length;
        if (list->fields[field].type == PRG_FIELD_INTEGER && values[field].length > 0 &&
            !prg_is_integer_value(values[field]))
            return false;
    }
    return bytes <= PRG_MAX_VALUE_BYTES;
}

static prg_status load_row(prg_field_reader *reader, uint32_t node, prg_error *err)
{
    prg_row_reader *blocks = &reader->blocks;
    reader->node = PRG_NO_NODE;
    if (!holds_node(blocks, node))
        PRG_TRY(load_block_of(blocks, node, err));
    prg_split_row(blocks, node - blocks->entry.first_node, reader->stored);
    if (!values_are_possible(&blocks->graph->fields, reader->stored))
        return prg_damaged(blocks->graph, blocks->entry.offset, "impossible values", err);
    reader->node = node;
    return PRG_OK;
}

static prg_name make_from_name(prg_field_reader *reader, bool as_url, prg_name name)
{
    const char *url_pattern = reader->blocks.graph->fields.url_pattern;
    if (name.length == 0 || name.length > MAX_TITLE_BYTES)
        return (prg_name){"", 0};
    if (as_url)
        return (prg_name){reader->url, prg_format_wiki_url(url_pattern, name, reader->url)};
    for (size_t i = 0; i < name.length; i++)
        reader->title[i] = (char)(name.bytes[i] == '_' ? ' ' : name.bytes[i]);
    return (prg_name){reader->title, name.length};
}

prg_status prg_value_of(prg_field_reader *reader, uint32_t node, prg_name name, size_t field,
                        prg_name *value, prg_error *err)
{
    const prg_field_list *list = &reader->blocks.graph->fields;
    *value = (prg_name){"", 0};
    if (field < list->head.stored_fields) {
        if (node != reader->node)
            PRG_TRY(load_row(reader, node, err));
        *value = reader->stored[field];
    }
    if (value->length == 0 && (field == list->title || field == list->url) &&
        list->head.flags & PRG_NAMES_ARE_TITLES)
        *value = make_from_name(reader, field == list->url, name);
    return PRG_OK;
}
