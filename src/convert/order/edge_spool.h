/* edge_spool.h: a spool, which keeps edges between numbered nodes on tapes, to be read any number
 * of times. */
#ifndef PRG_CONVERT_ORDER_EDGE_SPOOL_H
#define PRG_CONVERT_ORDER_EDGE_SPOOL_H

#include "convert/edges.h"
#include "job/progress.h"

/* What each worker of prg_edge_spool_play takes from the budget. */
#define PRG_PLAYER_BYTES (sizeof(prg_segment) + 4 * PRG_KIB)

/* A zeroed spool is closed. */
typedef struct {
    prg_job *job;
    prg_budget *budget;
    _Atomic uint64_t edges;
    prg_tape *tapes[PRG_MAX_THREADS]; /* one for each lane, holding segments (edges.h) */
} prg_edge_spool;

/* The edges stay in memory while the allowance of `budget` lasts. Close the spool even if this
 * fails. */
prg_status prg_edge_spool_open(prg_edge_spool *spool, prg_job *job, prg_budget *budget,
                               prg_error *err);
void prg_edge_spool_close(prg_edge_spool *spool);

/* Appends edges to the lane's tape. The arguments are those of prg_edge_consumer's `add`. */
prg_status prg_edge_spool_add(prg_edge_spool *spool, unsigned lane, const uint32_t *ends,
                              const double *weights, size_t count, bool symmetric, prg_error *err);

/* Receives a segment of edges, which it may change. */
typedef prg_status prg_segment_fn(void *context, unsigned worker, prg_segment *segment,
                                  prg_error *err);

/* Calls `visit` for every segment of edges, on `workers` threads and in no fixed order, and counts
 * the edges as progress. `use` says whether the tapes are kept or freed as they are read. */
prg_status prg_edge_spool_play(prg_edge_spool *spool, prg_tape_use use, unsigned workers,
                               prg_segment_fn *visit, void *context, prg_error *err);

#endif
