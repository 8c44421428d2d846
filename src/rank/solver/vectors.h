/* vectors.h: what the solver keeps for each node of its partition, in memory or on disk.
 *
 * A worker takes the nodes a slice at a time. For a vector in memory a slice is a pointer into it;
 * for one on disk it is a buffer that is read and written back. */
#ifndef PRG_RANK_SOLVER_VECTORS_H
#define PRG_RANK_SOLVER_VECTORS_H

#include "rank/solver/anderson.h"
#include "rank/solver/problem.h"
#include "rank/sweep/planner.h"

#define PRG_SLICE_NODES 16384

/* In the order in which they get memory: the most traffic for each byte first. */
typedef enum {
    PRG_CONTRIBUTIONS, /* float or double: see arithmetic.h */
    PRG_RESIDUAL,      /* double */
    PRG_ESTIMATE,      /* double */
    PRG_DIVISORS,      /* the out-degree as a uint32_t, or the out-weight as a double */
    PRG_JUMP,          /* double: the chance that a jump lands here; absent if it is even */
    PRG_CHANGES,       /* Anderson's history, absent if there is to be none: in each slice, a row */
    PRG_INFLOWS,       /*   of bfloat16 for each of the PRG_ANDERSON_DEPTH steps */
    PRG_START,         /* double: where to begin; absent unless it was given */
    PRG_VECTOR_KINDS
} prg_vector_kind;

typedef struct {
    const prg_layout *layout;
    const prg_graph *graph;
    const prg_partition *partition;
    const prg_arithmetic *arithmetic;
    size_t node_bytes[PRG_VECTOR_KINDS]; /* 0 if absent */
    prg_extent extents[PRG_VECTOR_KINDS];
    uint8_t *buffers;
    bool use_avx2;
} prg_vectors;

/* Settles which vectors there are, and says what they need. It acquires nothing. */
prg_solver_needs prg_vectors_init(prg_vectors *vectors, const prg_layout *layout,
                                  const prg_problem *problem);
/* Once the layout is chosen: reserves them, and fills in the divisors, the jump and the start. */
prg_status prg_vectors_open(prg_vectors *vectors, const prg_problem *problem, prg_error *err);
void prg_vectors_close(prg_vectors *vectors);

typedef struct {
    const prg_vectors *vectors;
    uint64_t first_node; /* counted from the partition's first, as `range` is below */
    size_t nodes;
    void *of[PRG_VECTOR_KINDS]; /* NULL if absent */
} prg_slice;

/* The slice of a range that begins at `within`. It has no nodes past the range's end. */
prg_slice prg_slice_at(const prg_vectors *vectors, unsigned worker, uint64_t range, size_t within);

/* For one thread going through all nodes: the slice that begins at that node. */
prg_slice prg_slice_from(const prg_vectors *vectors, uint64_t node);

#define PRG_ONLY(kind) (1U << (kind))

/* `kinds` is PRG_ONLY values or-ed together. Absent vectors are passed over. */
prg_status prg_slice_read(const prg_slice *slice, unsigned kinds, prg_error *err);
prg_status prg_slice_write(const prg_slice *slice, unsigned kinds, prg_error *err);

/* These move only some bytes of a slice. They are for the history, whose rows are not all in use.
 */
prg_status prg_slice_read_part(const prg_slice *slice, prg_vector_kind kind, size_t bytes,
                               prg_error *err);
prg_status prg_slice_write_part(const prg_slice *slice, prg_vector_kind kind, size_t at,
                                size_t bytes, prg_error *err);

static inline size_t prg_history_bytes(const prg_slice *slice, size_t rows)
{
    return rows * slice->nodes * sizeof(uint16_t);
}

#endif
