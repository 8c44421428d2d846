/* drift.h: the factor by which the typical score has changed since an earlier ranking.
 *
 * New nodes dilute all others, and the two rankings may have different scales. Neither is news, so
 * a comparison first takes out the common factor. A ratio of totals would not do: one node that
 * gains much would make all others seem to lose.
 *
 * The drift is a weighted median of the nodes' ratios. A node weighs as much as the smaller of its
 * two scores, up to a thousandth of the total. So neither a few leaders decide it, nor a multitude
 * of nodes that have next to no score, whose ratios are mostly error. In a graph of a few hundred
 * nodes it is about the plain median. */
#ifndef PRG_OUTPUT_SELECT_DRIFT_H
#define PRG_OUTPUT_SELECT_DRIFT_H

#include "output/select/score_pairs.h"

/* An earlier score as a part of the earlier total. A ratio to this is in range at any scale. */
static inline double prg_share_of(const prg_node_weights *earlier, double score)
{
    return score > 0 ? score / earlier->total : 0;
}

/* Sets *drift to the median of score / share. `error` is the two rankings' unscaled error bounds
 * together. If what they have in common is within that, no ratio means anything, and the drift is
 * the scale of `ranks`. Every member of a team gets the same bits. */
prg_status prg_find_drift(const prg_ranks *ranks, const prg_node_weights *earlier, double error,
                          double *drift, prg_error *err);

#endif
