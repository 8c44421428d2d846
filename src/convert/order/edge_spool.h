/* edge_spool.h: edges between numbered nodes, kept on tapes until the nodes have their positions.
 *
 *     prg_edge_spool_create     before the input is opened
 *     prg_edge_spool_begin      once the nodes are counted
 *     prg_edge_spool_add        on each lane, many times
 *     prg_edge_spool_play       any number of times */
#ifndef PRG_CONVERT_ORDER_EDGE_SPOOL_H
#define PRG_CONVERT_ORDER_EDGE_SPOOL_H

#include "convert/numbering/intake.h"

/* What each worker of prg_edge_spool_play takes from the budget. */
#define PRG_PLAYER_BYTES (sizeof(prg_segment) + 4 * PRG_KIB)

typedef struct prg_edge_spool prg_edge_spool;

/* Whoever plays the edges will need `node_bytes` for each node, and `fixed_bytes`, of the memory
 * that is free now. */
prg_status prg_edge_spool_create(prg_job *job, size_t node_bytes, size_t fixed_bytes,
                                 prg_edge_spool **out, prg_error *err);
/* Accepts NULL. */
void prg_edge_spool_destroy(prg_edge_spool *hold);

/* Fails at once if that memory will not be there, and else sees to it that tapes leave it free. */
prg_status prg_edge_spool_begin(prg_edge_spool *hold, uint64_t nodes, prg_error *err);

/* `ends` is source, destination, source ... weights may be NULL. */
prg_status prg_edge_spool_add(prg_edge_spool *hold, unsigned lane, const uint32_t *ends,
                              const double *weights, size_t count, bool symmetric, prg_error *err);
uint64_t prg_edge_spool_count(const prg_edge_spool *hold);

/* It may change the segment. */
typedef prg_status prg_segment_fn(void *context, unsigned worker, prg_segment *segment,
                                  prg_error *err);

/* Visits all edges, in no fixed order, and counts them as progress. */
prg_status prg_edge_spool_play(prg_edge_spool *hold, prg_tape_use use, unsigned workers,
                               prg_segment_fn *visit, void *context, prg_error *err);

#endif
