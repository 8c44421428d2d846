/* edges.h: how edges pass between the stages of a conversion: in batches, called segments, on
 * tapes, and to a prg_edge_consumer once their nodes have numbers. */
#ifndef PRG_CONVERT_EDGES_H
#define PRG_CONVERT_EDGES_H

#include "base/io/tape.h"

#define PRG_SEGMENT_ENDS 8192

/* The header of a segment, which is a batch of edges or nodes. On a tape it is followed by the
 * 32-bit ends (two for each edge, one for each node), and then by a weight for each edge if the
 * flags say so. */
typedef struct {
    /* Only for ends that are slots (numbering/intake.h): how many slots the lane had given out
     * before its name table was last cleared, and how many since. */
    uint64_t first_slot;
    uint32_t slots;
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

/* The value 64 places after ends[end], for a loop that looks up each end in a large table and
 * prefetches ahead. Past the segment's last end it is a stale value, which is harmless to
 * prefetch. */
static inline uint32_t prg_end_ahead(const prg_segment *segment, size_t end)
{
    return segment->ends[(end + 64) % PRG_SEGMENT_ENDS];
}

/* A stage that takes edges between numbered nodes, in any order: edge_sort.h or order/ordering.h.
 * Each has this struct as its first member, and casts `self` to its own type. */
typedef struct prg_edge_consumer prg_edge_consumer;

struct prg_edge_consumer {
    /* Called before any `add`, once all names are written. The stage may use memory_bytes while
     * edges are added. */
    prg_status (*begin)(prg_edge_consumer *self, uint64_t memory_bytes, prg_error *err);
    /* Takes `count` edges. `ends` is source, destination, source, ...; `weights` may be NULL; with
     * `symmetric`, each edge also goes the other way. Calls on different lanes may overlap. */
    prg_status (*add)(prg_edge_consumer *self, unsigned lane, const uint32_t *ends,
                      const double *weights, size_t count, bool symmetric, prg_error *err);
};

/* Passes a segment's edges to edges->add. Its ends must already be node numbers or positions. */
prg_status prg_pass_segment(prg_edge_consumer *edges, unsigned lane, const prg_segment *segment,
                            prg_error *err);

#endif
