/* graph_nodes.h: carrying the nodes of the input graphs over, with their values and aliases. */
#ifndef PRG_CONVERT_GRAPHS_GRAPH_NODES_H
#define PRG_CONVERT_GRAPHS_GRAPH_NODES_H

#include "convert/graphs/reading.h"

/* Adds the nodes to the guests, of which they must be the first. Declares the new graph's fields,
 * and sets the properties that it inherits. */
prg_status prg_list_graph_nodes(const prg_graph_reading *reading, prg_error *err);

/* Once the guests are numbered, adds the values and aliases to the spool.
 *
 * Without a key, each value comes from the largest graph that has one. With a key, all of a node's
 * come from one old node, the first by name in the largest graph that has it, and that old name is
 * its label. Aliases then come from the largest graph alone, since those of other languages would
 * clash. */
prg_status prg_carry_graph_fields(const prg_graph_reading *reading, prg_error *err);

#endif
