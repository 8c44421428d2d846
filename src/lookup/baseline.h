/* baseline.h: the definition of the public prg_baseline: all of an earlier ranking, as the scores
 * of the graph's nodes and a list of the *gone* nodes, whose names the graph lacks. */
#ifndef PRG_LOOKUP_BASELINE_H
#define PRG_LOOKUP_BASELINE_H

#include "lookup/node_weights.h"

/* As a record on a tape, it ends with the last byte of the name. */
typedef struct {
    double score;
    size_t name_length;
    char name[PRG_MAX_NAME_BYTES];
} prg_gone_node;

struct prg_baseline {
    prg_node_weights *scores; /* unlike other prg_node_weights, their total may be 0 */
    double scale;             /* all scores here are the file's times this power of two */
    prg_tape *gone;           /* no name twice; charged to scores->budget */
    uint64_t gone_count;
    uint64_t matched_count; /* the nodes in `scores` */
    prg_gone_node current;  /* the one being written or read */
};

/* Adds a gone node. Repeats of a name must be side by side, and the best score counts. The first
 * parameter is a prg_baseline; end the list with prg_baseline_end_gone. */
prg_status prg_baseline_add_gone(void *baseline, prg_name name, double score, prg_error *err);
prg_status prg_baseline_end_gone(prg_baseline *self, prg_error *err);

/* `index` counts the gone nodes from 0. */
typedef prg_status prg_gone_fn(void *context, uint64_t index, const prg_gone_node *node,
                               prg_error *err);

prg_status prg_baseline_each_gone(prg_baseline *self, prg_gone_fn *visit, void *context,
                                  prg_error *err);

#endif
