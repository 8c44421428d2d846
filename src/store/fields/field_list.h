/* field_list.h: which fields a graph has, as its section of fields declares them. */
#ifndef PRG_STORE_FIELDS_FIELD_LIST_H
#define PRG_STORE_FIELDS_FIELD_LIST_H

#include "store/graph.h"

#define PRG_WIKI_KEY "wiki" /* the property that names a wiki's database, such as "enwiki" */

#define PRG_NO_FIELD SIZE_MAX
#define PRG_LABEL_FIELD "label"
#define PRG_WIKIDATA_FIELD "wikidata"
#define PRG_PAGE_ID_FIELD "page_id"
#define PRG_TITLE_FIELD "title"
#define PRG_URL_FIELD "url"

/* Fills in graph->fields and the count of aliases. It needs the graph's counts and properties. */
prg_status prg_read_field_list(prg_graph *graph, prg_error *err);
/* Writes the section's payload for a list of stored fields, and returns its length. */
size_t prg_pack_field_list(const prg_field_list *list, char payload[PRG_MAX_FIELD_LIST_BYTES]);

/* The field's index, or PRG_NO_FIELD. */
size_t prg_field_index(const prg_field_list *list, const char *name);
/* Whether a value may be in a field of the type PRG_FIELD_INTEGER. */
bool prg_is_integer_value(prg_name value);

#endif
