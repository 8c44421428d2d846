/* verify_fields.h: the part of prg_graph_verify that checks values and aliases. */
#ifndef PRG_STORE_FIELDS_VERIFY_FIELDS_H
#define PRG_STORE_FIELDS_VERIFY_FIELDS_H

#include "store/graph.h"

/* Checks that each node has one sound row of values, and that the aliases are sound, in order and
 * as many as declared. */
prg_status prg_verify_fields(const prg_graph *graph, prg_budget *budget, prg_error *err);

#endif
