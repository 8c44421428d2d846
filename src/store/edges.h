/* edges.h: a graph's edges as plain numbers, for any work but ranking. Sources and destinations are
 * given as positions (order.h). */
#ifndef PRG_STORE_EDGES_H
#define PRG_STORE_EDGES_H

#include "store/block.h"
#include "store/index.h"

/* What an edge reader takes from the budget, and so prg_graph_scan_edges while it runs. */
#define PRG_EDGE_SCAN_BYTES (2 * PRG_MIB)

/* Reads a block at a time, for one thread. A zeroed reader is closed. */
typedef struct {
    prg_index_reader index; /* for the caller, to find the blocks with */
    prg_block_decoder decoder;
    uint8_t *chunk;
    /* The edges of the block that was read last. The caller may overwrite the ends. */
    uint32_t *ends;        /* source, destination, source, ... */
    const double *weights; /* NULL if the graph has none */
} prg_edge_reader;

/* Close the reader even on failure. */
prg_status prg_edge_reader_open(const prg_graph *graph, prg_budget *budget, prg_edge_reader *reader,
                                prg_error *err);
void prg_edge_reader_close(prg_edge_reader *reader);
/* Reads a block's entry->edges edges, and fails unless all their ends are in the graph. */
prg_status prg_read_block_edges(prg_edge_reader *reader, const prg_block_entry *entry,
                                prg_error *err);

typedef struct {
    uint32_t source;
    uint32_t destination;
    double weight; /* 1 if the graph has none */
} prg_edge;

typedef prg_status prg_edge_fn(void *context, prg_edge edge, prg_error *err);

/* Visits all edges in file order: by the source's column, then destination, then source. */
prg_status prg_graph_scan_edges(const prg_graph *graph, prg_budget *budget, prg_edge_fn *visit,
                                void *context, prg_error *err);

#endif
