/* ordering.h: reordering the nodes by communities, if that makes the graph file smaller.
 *
 * This stage stands between numbering and sorting. It keeps the edges on tapes, finds each node's
 * position, and passes the edges to the sort with positions for their ends. Whether the order saves
 * space is found by trial: some columns are packed in each order, and their sizes compared. */
#ifndef PRG_CONVERT_ORDER_ORDERING_H
#define PRG_CONVERT_ORDER_ORDERING_H

#include "convert/edge_sort.h"
#include "convert/order/edge_spool.h"
#include "store/writer.h"

typedef struct {
    prg_edge_consumer consumer; /* first member; takes the edges */
    prg_edge_sort *next;
    prg_writer *writer;
    const prg_counts *counts; /* the writer's */
    prg_edge_spool spool;
    uint32_t *positions; /* by node */
    uint32_t *scratch;

    /* For the current reading of `spool`: whether ends are mapped to positions, and where the edges
     * go. */
    bool by_position;
    prg_edge_consumer *edges;
    uint8_t in_trial[PRG_MAX_COLUMNS / 8]; /* a bit for each column: set if the trial packs it */
} prg_ordering;

/* Sets up an ordering that passes its edges to `next`. It uses next->budget, and assumes that the
 * whole limit of that budget is free once the earlier stages have ended. self->consumer.begin fails
 * if the limit is too low for the number of nodes. */
void prg_ordering_init(prg_ordering *self, prg_writer *writer, prg_edge_sort *next);
/* Frees what *self holds, and zeroes it. Accepts one that is already zeroed. */
void prg_ordering_close(prg_ordering *self);

/* Finds the order by communities and writes it to the graph file, or, if it saves too little, gives
 * a notice that name order is kept. Either way, it then passes every edge to self->next. */
prg_status prg_order_nodes(prg_ordering *self, prg_error *err);

#endif
