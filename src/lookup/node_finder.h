/* node_finder.h: finding the node that a user's text means: the one of that name, else the one with
 * that alias. In a wiki, a space and '_' are the same. */
#ifndef PRG_LOOKUP_NODE_FINDER_H
#define PRG_LOOKUP_NODE_FINDER_H

#include "store/names/names.h"

/* For one thread at a time. */
typedef struct prg_node_finder prg_node_finder;

/* What a finder takes from the budget: more than a name reader only if the graph has aliases. */
uint64_t prg_node_finder_bytes(const prg_graph *graph);

/* The caller closes *out even on failure. */
prg_status prg_node_finder_open(const prg_graph *graph, prg_budget *budget, prg_node_finder **out,
                                prg_error *err);
/* Accepts NULL. */
void prg_node_finder_close(prg_node_finder *finder);

/* The finder's reader of names, which the caller may use between calls. */
prg_name_reader *prg_node_finder_names(prg_node_finder *finder);

/* Sets *node, to PRG_NO_NODE if the text, which may have any length, means none. An alias of
 * several nodes fails with PRG_ERR_INPUT and a message that lists them, to which the caller
 * prepends where it was given. */
prg_status prg_find_node(prg_node_finder *finder, prg_name text, uint32_t *node, prg_error *err);

/* The error for a text that means no node, with suggestions: see near_names.h. */
prg_status prg_fail_unknown_node(prg_node_finder *finder, prg_name text, prg_error *err);

#endif
