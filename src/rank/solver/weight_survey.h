/* weight_survey.h: finding out whether all of a graph's weights are whole (store/codec/weights.h).
 *
 * Whole weights allow exact sums of 32 bits, but the file does not say whether it has them: whole
 * out-weights can be sums of fractions. So the blocks are read once before the first pass, up to
 * the first that has another weight. The outcome depends on the graph alone. */
#ifndef PRG_RANK_SOLVER_WEIGHT_SURVEY_H
#define PRG_RANK_SOLVER_WEIGHT_SURVEY_H

#include "store/graph.h"

typedef struct {
    bool whole;
    /* Of all weights, if they are whole. */
    uint64_t largest;
    uint64_t total;
} prg_weight_survey;

/* All members of a team must call it. Each reads the blocks of its partition. */
prg_status prg_survey_weights(const prg_graph *graph, prg_budget *budget, prg_weight_survey *survey,
                              prg_error *err);

#endif
