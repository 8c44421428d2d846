/* inheritance.h: which fields and properties a new graph takes from the input graphs. */
#ifndef PRG_CONVERT_GRAPHS_INHERITANCE_H
#define PRG_CONVERT_GRAPHS_INHERITANCE_H

#include "convert/graphs/reading.h"

/* How many of the graph's fields, from the first on, the new graph stores. With a key that includes
 * `title` and `url`, which can no longer be made from the names. */
size_t prg_inherited_fields(const prg_graph_inputs *inputs, const prg_graph *graph);
/* Whether this input's nodes get the field "wiki". Among several wikis, a page id needs it. */
bool prg_gives_wiki_field(const prg_graph_inputs *inputs, const prg_graph_input *input,
                          const prg_graph *graph);

/* Declares in the spool what the input at this index brings. Call it for each in turn. */
prg_status prg_inherit_fields(const prg_graph_reading *reading, size_t index,
                              const prg_graph *graph, prg_error *err);
/* Sets the properties "wiki" or "wikis", "date" and "key". Call it after the above. */
prg_status prg_inherit_properties(const prg_graph_reading *reading, prg_error *err);

#endif
