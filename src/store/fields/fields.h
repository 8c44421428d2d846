/* fields.h: reading the values that a graph's nodes have in its fields. */
#ifndef PRG_STORE_FIELDS_FIELDS_H
#define PRG_STORE_FIELDS_FIELDS_H

#include "store/fields/field_list.h"
#include "store/names/names.h"

/* What a reader takes from the budget. */
#define PRG_FIELD_READER_BYTES (512 * PRG_KIB)
/* The most bytes in all of a node's values, `title` and `url` included. */
#define PRG_MAX_NODE_VALUES_BYTES (PRG_MAX_VALUE_BYTES + 9 * PRG_KIB)

/* The field's index for prg_graph_field, or PRG_NO_FIELD. */
size_t prg_find_field(const prg_graph *graph, const char *name);
/* Appends to an error about a field that the graph lacks: the fields that it has, after those in
 * `others` (a list, or NULL), and how to convert it to get this one, where that is known. */
void prg_explain_missing_field(const prg_graph *graph, const char *name, const char *others,
                               prg_error *err);

/* For one thread at a time. A graph may have many readers. */
typedef struct prg_field_reader prg_field_reader;

/* The caller closes *out even on failure. */
prg_status prg_field_reader_open(const prg_graph *graph, prg_budget *budget, prg_field_reader **out,
                                 prg_error *err);
/* Accepts NULL. */
void prg_field_reader_close(prg_field_reader *reader);

/* Sets *value to the node's value in a field; its length is 0 if it is missing. `name` is the
 * node's, or is empty to get only what is stored. All of a node's values stay valid until the
 * reader is asked about another node. Asking for nodes in rising order is by far the fastest. */
prg_status prg_value_of(prg_field_reader *reader, uint32_t node, prg_name name, size_t field,
                        prg_name *value, prg_error *err);

#endif
