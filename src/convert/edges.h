/* edges.h: how edges pass between the stages of a conversion: in segments on tapes, and to a
 * consumer once their nodes have numbers. */
#ifndef PRG_CONVERT_EDGES_H
#define PRG_CONVERT_EDGES_H

#include "base/io/tape.h"

#define PRG_SEGMENT_ENDS 8192

/* A segment is a batch of edges or nodes. On a tape it is this head, its ends (two for each edge),
 * and then a weight for each edge if it has any. */
typedef struct {
    uint64_t first_slot; /* for intake.h: the slots given out before the current name table */
    uint32_t slots;      /* and those that the current one has given out so far */
    uint32_t ends;
    uint32_t flags;
    uint32_t unused;
} prg_segment_head;

enum { PRG_SEGMENT_NODES = 1, PRG_SEGMENT_WEIGHTS = 2, PRG_SEGMENT_SYMMETRIC = 4 };

typedef struct {
    prg_segment_head head;
    uint32_t ends[PRG_SEGMENT_ENDS]; /* source, destination, ...; or nodes */
    double weights[PRG_SEGMENT_ENDS / 2];
} prg_segment;

static inline uint32_t prg_segment_flags(const double *weights, bool symmetric)
{
    return (weights ? PRG_SEGMENT_WEIGHTS : 0U) | (symmetric ? PRG_SEGMENT_SYMMETRIC : 0U);
}

/* `weights` is NULL unless the flags include PRG_SEGMENT_WEIGHTS. */
prg_status prg_segment_write(prg_tape *tape, prg_segment_head head, const uint32_t *ends,
                             const double *weights, prg_error *err);
prg_status prg_segment_read(prg_tape *tape, prg_segment *segment, prg_error *err);

/* The end to prefetch, in a loop that looks up each one in a large table. Near the end of the
 * segment this is a stale value, which is harmless to prefetch. */
static inline uint32_t prg_end_ahead(const prg_segment *segment, size_t end)
{
    return segment->ends[(end + 64) % PRG_SEGMENT_ENDS];
}

/* A stage that takes edges between numbered nodes, in any order: edge_sort.h or order/ordering.h.
 * Each has this as its first member, and casts the pointer back. */
typedef struct prg_edge_consumer prg_edge_consumer;

struct prg_edge_consumer {
    /* Called once all names are written. memory_bytes is what it may use while edges are added. */
    prg_status (*begin)(prg_edge_consumer *self, uint64_t memory_bytes, prg_error *err);
    /* `ends` is source, destination, source ... weights may be NULL. Calls on different lanes may
     * overlap. */
    prg_status (*add)(prg_edge_consumer *self, unsigned lane, const uint32_t *ends,
                      const double *weights, size_t count, bool symmetric, prg_error *err);
};

/* Adds a segment whose ends are node numbers. */
prg_status prg_pass_segment(prg_edge_consumer *edges, unsigned lane, const prg_segment *segment,
                            prg_error *err);

#endif
