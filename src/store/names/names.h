/* names.h: the names of a graph's nodes.
 *
 * Nodes are numbered in the order of their names: bytewise, or by value if all are integers. So
 * a tie between scores is settled by node number, and a name is found by bisection. */
#ifndef PRG_STORE_NAMES_NAMES_H
#define PRG_STORE_NAMES_NAMES_H

#include "base/budget.h"

#include <prgraph/graph.h>

#define PRG_NO_NODE UINT32_MAX
/* What a reader takes from the budget. */
#define PRG_NAME_READER_BYTES (512 * PRG_KIB)

/* Looks up names and nodes, for one thread at a time. A graph may have many readers. */
typedef struct prg_name_reader prg_name_reader;

prg_status prg_name_reader_open(const prg_graph *graph, prg_budget *budget, prg_name_reader **out,
                                prg_error *err);
/* Accepts NULL. */
void prg_name_reader_close(prg_name_reader *reader);

/* Sets *name to the node's name, valid until the reader is next used. Asking for nodes in rising
 * order is by far the fastest. */
prg_status prg_name_of(prg_name_reader *reader, uint32_t node, prg_name *name, prg_error *err);
/* Sets *node to the number of the node with this name, or to PRG_NO_NODE if there is none. */
prg_status prg_node_named(prg_name_reader *reader, prg_name name, uint32_t *node, prg_error *err);

#endif
