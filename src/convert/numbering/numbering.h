/* numbering.h: the two ways to number the nodes whose edges an intake (intake.h) has recorded.
 *
 * Either one adds all names to the writer, in order, gives the guests their words, calls
 * `on_numbered`, and then passes every edge, renumbered, to edges->add. Each sizes its buffers by
 * what the intake's budget has left. Both give the same graph. */
#ifndef PRG_CONVERT_NUMBERING_NUMBERING_H
#define PRG_CONVERT_NUMBERING_NUMBERING_H

#include "convert/numbering/guests.h"
#include "convert/numbering/intake.h"
#include "store/writer.h"

typedef struct {
    prg_intake *intake;
    prg_guests *guests;
    bool underscores; /* the names are a wiki's titles, so each space in them becomes '_' */
    prg_writer *writer;
    prg_edge_consumer *edges;
    /* It may use what the intake's budget has left until it returns. It must call edges->begin, and
     * leave `kept_bytes` of that budget for the numbering. */
    prg_status (*on_numbered)(void *context, uint64_t kept_bytes, prg_error *err);
    void *context;
} prg_numbering;

/* Numbering for dense integer ids, with a bit for each possible id. A node's number is the count of
 * set bits before its own. Use it only if prg_bitmap_suits. */
bool prg_bitmap_suits(const prg_numbering *numbering);
prg_status prg_number_by_bitmap(const prg_numbering *numbering, prg_error *err);

/* Numbering for any names. Sorting them gives each its node number. A second sort, of (slot, node)
 * pairs by slot, gives the map by which the recorded edges are renumbered. */
prg_status prg_number_by_sorting(const prg_numbering *plan, prg_error *err);

#endif
