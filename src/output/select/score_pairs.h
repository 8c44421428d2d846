/* score_pairs.h: scanning the scores beside those of an earlier ranking. Both are in node order, so
 * this is a merge join. */
#ifndef PRG_OUTPUT_SELECT_SCORE_PAIRS_H
#define PRG_OUTPUT_SELECT_SCORE_PAIRS_H

#include "lookup/node_weights.h"
#include "rank/ranks.h"

/* The earlier score of a node that the earlier ranking lacks. */
#define PRG_NOT_LISTED (-1.0)

typedef void prg_score_pairs_fn(void *context, uint32_t first_node, const double *scores,
                                const double *earlier_scores, size_t count);

/* Calls `visit` for all this member's nodes, in order and many at a time. */
prg_status prg_scan_score_pairs(const prg_ranks *ranks, const prg_node_weights *earlier,
                                prg_score_pairs_fn *visit, void *context, prg_error *err);

#endif
