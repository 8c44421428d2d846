/* edges.h: all of a graph's edges, as plain numbers. For listing and checking, not for speed. */
#ifndef PRG_STORE_EDGES_H
#define PRG_STORE_EDGES_H

#include "base/budget.h"

#include <prgraph/graph.h>

/* What prg_graph_scan_edges takes from the budget while it runs. */
#define PRG_EDGE_SCAN_BYTES (3 * PRG_MIB)

typedef struct {
    uint32_t source;
    uint32_t destination;
    double weight; /* 1 if the graph has none */
} prg_edge;

typedef prg_status prg_edge_fn(void *context, prg_edge edge, prg_error *err);

/* Visits the edges in file order: by the source's column, then destination, then source. Sources
 * and destinations are given as positions (order.h). */
prg_status prg_graph_scan_edges(const prg_graph *graph, prg_budget *budget, prg_edge_fn *visit,
                                void *context, prg_error *err);

#endif
