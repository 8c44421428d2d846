#include "store/fields/field_list.h"

#include "base/text.h"
#include "store/chunk.h"
#include "store/fields/wiki_url.h"

/* Any JSON reader holds an integer of so many digits exactly. */
#define MAX_INTEGER_DIGITS 15

_Static_assert(sizeof(prg_field_list_head) +
                       (size_t)PRG_MAX_STORED_FIELDS * (PRG_MAX_FIELD_NAME_BYTES + 2) +
                       PRG_MAX_URL_PATTERN_BYTES <
                   PRG_MAX_FIELD_LIST_BYTES,
               "any list fits its chunk");

size_t prg_field_index(const prg_field_list *list, const char *name)
{
    for (size_t field = 0; field < list->count; field++)
        if (strcmp(list->fields[field].name, name) == 0)
            return field;
    return PRG_NO_FIELD;
}

bool prg_is_integer_value(prg_name value)
{
    size_t sign = value.length > 1 && value.bytes[0] == '-' && value.bytes[1] != '0';
    uint64_t magnitude;
    return value.length - sign <= MAX_INTEGER_DIGITS &&
           prg_parse_decimal(value.bytes + sign, value.length - sign, &magnitude);
}

size_t prg_pack_field_list(const prg_field_list *list, char payload[PRG_MAX_FIELD_LIST_BYTES])
{
    char *end = mempcpy(payload, &list->head, sizeof list->head);
    for (size_t field = 0; field < list->head.stored_fields; field++) {
        *end++ = (char)list->fields[field].type;
        end = stpcpy(end, list->fields[field].name) + 1;
    }
    return (size_t)(stpcpy(end, list->url_pattern) + 1 - payload);
}

/* Takes a string of at most `most_bytes` from the front of *rest. Returns NULL if there is none. */
static const char *take_string(prg_name *rest, size_t most_bytes)
{
    const char *string = rest->bytes;
    size_t length = strnlen(string, rest->length);
    if (length == rest->length || length > most_bytes)
        return NULL;
    *rest = (prg_name){string + length + 1, rest->length - length - 1};
    return string;
}

/* Parses what follows the head. Returns false if it is damaged. */
static bool parse_texts(prg_field_list *list, prg_name rest)
{
    if (list->head.stored_fields > PRG_MAX_STORED_FIELDS)
        return false;
    while (list->count < list->head.stored_fields && rest.length > 0) {
        /* A type that a later version may add is read as text, which every value is. */
        prg_field_type type = *rest.bytes == PRG_FIELD_INTEGER ? PRG_FIELD_INTEGER : PRG_FIELD_TEXT;
        rest = (prg_name){rest.bytes + 1, rest.length - 1};
        const char *name = take_string(&rest, PRG_MAX_FIELD_NAME_BYTES);
        if (!name || !name[0] || prg_field_index(list, name) != PRG_NO_FIELD)
            return false;
        list->fields[list->count++] = (prg_node_field){name, type};
    }
    const char *pattern = take_string(&rest, PRG_MAX_URL_PATTERN_BYTES);
    if (pattern)
        (void)stpcpy(list->url_pattern, pattern);
    return pattern && rest.length == 0;
}

static bool is_size_of_index(const prg_graph *graph, prg_section_kind index, uint64_t blocks)
{
    return blocks <= graph->file.size &&
           graph->sections[index].bytes == prg_table_bytes(blocks, sizeof(prg_node_chunk));
}

static bool counts_are_possible(const prg_graph *graph, const prg_field_list_head *head)
{
    uint64_t value_rows = head->stored_fields > 0 ? graph->info.nodes : 0;
    return is_size_of_index(graph, PRG_SECTION_VALUE_INDEX, head->value_blocks) &&
           is_size_of_index(graph, PRG_SECTION_ALIAS_INDEX, head->alias_blocks) &&
           head->value_blocks <= value_rows &&
           value_rows <= head->value_blocks * PRG_MAX_BLOCK_ROWS &&
           head->alias_blocks <= head->aliases &&
           head->aliases <= head->alias_blocks * PRG_MAX_BLOCK_ROWS;
}

static prg_status read_section(prg_graph *graph, const prg_section *section, prg_error *err)
{
    prg_field_list *list = &graph->fields;
    uint64_t bytes = prg_excess(section->bytes, PRG_CHUNK_FRAME_BYTES);
    if (bytes <= sizeof list->head || bytes > PRG_MAX_FIELD_LIST_BYTES)
        return prg_damaged(graph, section->offset, "impossible fields", err);
    PRG_TRY_ALLOC(list->text, &graph->job->budget, section->bytes, err);
    PRG_TRY(prg_chunk_read(graph, section->offset, (uint8_t *)list->text, bytes, err));

    const char *payload = list->text + PRG_CHUNK_HEAD_BYTES;
    memcpy(&list->head, payload, sizeof list->head);
    if (!counts_are_possible(graph, &list->head) ||
        !parse_texts(list, (prg_name){payload + sizeof list->head, bytes - sizeof list->head}))
        return prg_damaged(graph, section->offset, "impossible fields", err);
    graph->info.aliases = list->head.aliases;
    return PRG_OK;
}

/* Returns the index of a field that is made from the name wherever no value is stored. */
static size_t add_made_field(prg_field_list *list, const char *name)
{
    size_t index = prg_field_index(list, name);
    if (index == PRG_NO_FIELD)
        index = list->count++;
    list->fields[index] = (prg_node_field){name, PRG_FIELD_TEXT};
    return index;
}

prg_status prg_read_field_list(prg_graph *graph, prg_error *err)
{
    prg_field_list *list = &graph->fields;
    const prg_section *section = &graph->sections[PRG_SECTION_FIELDS];
    const char *wiki = prg_find_property(graph, PRG_WIKI_KEY);
    if (section->offset != 0) {
        PRG_TRY(read_section(graph, section, err));
    } else if (wiki) {
        list->head.flags = PRG_NAMES_ARE_TITLES | PRG_MADE_FROM_WIKIS;
        prg_wikimedia_url_pattern(wiki, list->url_pattern);
    }
    if (list->head.flags & PRG_NAMES_ARE_TITLES) {
        list->title = add_made_field(list, PRG_TITLE_FIELD);
        list->url = add_made_field(list, PRG_URL_FIELD);
    }
    return PRG_OK;
}

const prg_node_field *prg_graph_field(const prg_graph *graph, size_t index)
{
    return index < graph->fields.count ? &graph->fields.fields[index] : NULL;
}
