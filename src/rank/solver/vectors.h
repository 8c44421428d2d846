/* vectors.h: what the solver keeps for each node of its partition, in memory or on disk.
 *
 * A worker processes the nodes a slice at a time: up to PRG_SLICE_NODES consecutive nodes of one
 * range. For a vector in memory a slice is a pointer into it; for one on disk it is a buffer that
 * is read and written back. */
#ifndef PRG_RANK_SOLVER_VECTORS_H
#define PRG_RANK_SOLVER_VECTORS_H

#include "rank/solver/anderson.h"
#include "rank/solver/problem.h"
#include "rank/sweep/planner.h"

#define PRG_SLICE_NODES 16384

/* The solver's vectors, in the order in which they are given memory: those that are read and
 * written most often come first. */
typedef enum {
    PRG_CONTRIBUTIONS, /* float or double: see arithmetic.h */
    PRG_RESIDUAL,      /* double */
    PRG_SCORES,        /* double: the estimate plus the residual; see solver.h */
    PRG_DIVISORS,      /* the out-degree or out-weight: see prg_divisors_are_doubles */
    PRG_HEAVIEST,      /* uint16_t: no out-edge weighs more; only for whole weights in 32 bits */
    PRG_JUMP,          /* double: the jump vector; absent without seeds */
    /* Anderson's history: how each of the last PRG_ANDERSON_DEPTH steps changed the residual. A
     * slice holds a row of bfloat16 for each step. Absent with --iterations. */
    PRG_CHANGES,
    PRG_INFLOWS, /* the inflows of the same steps, laid out as PRG_CHANGES is */
    PRG_START,   /* double: the initial estimate; from --start, or prg_vectors_restart */
    PRG_VECTOR_KINDS
} prg_vector_kind;

typedef struct {
    const prg_layout *layout;
    const prg_graph *graph;
    const prg_partition *partition;
    const prg_arithmetic *arithmetic;
    size_t node_bytes[PRG_VECTOR_KINDS]; /* each vector's bytes per node; 0 if it is absent */
    prg_extent extents[PRG_VECTOR_KINDS];
    uint8_t *buffers;
    double solved_return; /* the problem's */
    bool use_avx2;
} prg_vectors;

/* Otherwise they are uint32_t, which holds any out-degree, and any out-weight of a graph that gets
 * 32-bit sums. */
static inline bool prg_divisors_are_doubles(const prg_arithmetic *arithmetic)
{
    return arithmetic->weights != PRG_NO_WEIGHTS && arithmetic->sum_bytes == sizeof(uint64_t);
}

/* Decides which vectors the problem needs, and returns their memory needs. It allocates nothing. */
prg_solver_needs prg_vectors_init(prg_vectors *vectors, const prg_layout *layout,
                                  const prg_problem *problem);
/* Reserves the vectors' extents, and fills in PRG_DIVISORS, PRG_HEAVIEST, PRG_JUMP and PRG_START.
 * Call it after prg_choose_layout. */
prg_status prg_vectors_open(prg_vectors *vectors, const prg_problem *problem, prg_error *err);
void prg_vectors_close(prg_vectors *vectors);

/* Sets PRG_START to PRG_SCORES plus PRG_RESIDUAL, into which a checkpoint of version 1 has loaded
 * its estimate and its residual. */
prg_status prg_vectors_restart(prg_vectors *vectors, prg_error *err);

typedef struct {
    const prg_vectors *vectors;
    uint64_t first_node; /* an index into the vectors: 0 is the partition's first node */
    size_t nodes;
    void *of[PRG_VECTOR_KINDS]; /* each vector's entries for these nodes; NULL if it is absent */
} prg_slice;

/* Returns the slice that begins `within` nodes into `range`, where range 0 is the partition's
 * first. It stops at the range's end, and is empty if it would begin there or later. */
prg_slice prg_slice_at(const prg_vectors *vectors, unsigned worker, uint64_t range, size_t within);

/* Returns the slice that begins at `node`, where 0 is the partition's first node. It uses worker
 * 0's buffers, so it is for single-threaded loops only. */
prg_slice prg_slice_from(const prg_vectors *vectors, uint64_t node);

#define PRG_ONLY(kind) (1U << (kind))

/* Read a slice's entries from the vectors, and write them back. `kinds` selects the vectors, as
 * PRG_ONLY values or-ed together. Absent ones are skipped. */
prg_status prg_slice_read(const prg_slice *slice, unsigned kinds, prg_error *err);
prg_status prg_slice_write(const prg_slice *slice, unsigned kinds, prg_error *err);

/* Read only the first `bytes` of one vector's slice, and write only `bytes` from offset `at`. They
 * are for Anderson's history, whose rows are not all in use. */
prg_status prg_slice_read_part(const prg_slice *slice, prg_vector_kind kind, size_t bytes,
                               prg_error *err);
prg_status prg_slice_write_part(const prg_slice *slice, prg_vector_kind kind, size_t at,
                                size_t bytes, prg_error *err);

static inline size_t prg_history_bytes(const prg_slice *slice, size_t rows)
{
    return rows * slice->nodes * sizeof(uint16_t);
}

#endif
