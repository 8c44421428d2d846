/* ordering.h: giving the nodes an order by communities, if that makes the file smaller.
 *
 * This stage stands between numbering and sorting. It spools the edges, finds the order, and passes
 * them on by position. Whether the order saves space is found by trial: some columns are packed in
 * each order, and their sizes compared. */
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

    /* The current pass over the spool. */
    bool by_position;
    prg_edge_consumer *edges;
    uint8_t in_trial[PRG_MAX_COLUMNS / 8]; /* a bit for each column */
} prg_ordering;

/* It uses the budget of `next`, and assumes that all of that budget's limit is free once the
 * earlier stages have ended. Its consumer's `begin` fails if that is too little for the nodes. */
void prg_ordering_init(prg_ordering *self, prg_writer *writer, prg_edge_sort *next);
/* Frees everything, and zeroes it. Accepts a zeroed one. */
void prg_ordering_close(prg_ordering *self);

/* Finds the order and writes it, or gives a notice that name order is kept. Then passes every edge
 * to `next`. */
prg_status prg_order_nodes(prg_ordering *self, prg_error *err);

#endif
