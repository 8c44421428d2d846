/* matcher.h: turning any number of (name, weight) entries into weights by node, within the budget.
 *
 *     prg_matcher_open
 *     reader.take            for each entry, in any order
 *     prg_matcher_finish
 *     prg_matcher_close
 *
 * The names are sorted as the graph's are. One walk through both then finds every node, and the
 * weights come out in the order of the nodes, with repeats side by side. */
#ifndef PRG_LOOKUP_MATCHER_H
#define PRG_LOOKUP_MATCHER_H

#include "base/sum.h"
#include "input/lists/name_list.h"
#include "lookup/node_weights.h"
#include "sort/sorter.h"
#include "store/names/name_order.h"
#include "store/names/names.h"

typedef enum { PRG_REPEATS_ADD_UP, PRG_REPEATS_KEEP_LARGEST } prg_repeat_rule;

/* Follows the name's key in a sort record. */
typedef struct {
    uint64_t line;
    double weight;
} prg_match_tail;

typedef struct {
    prg_list_reader reader; /* its entries go to the matcher */
    prg_graph *graph;
    prg_name_reader *names;
    prg_sorter *sorter;

    prg_node_weights *weights; /* its total is not checked, and may be zero or infinite */

    /* The state of the walk: the node whose entries are being read, and the sums so far. */
    prg_repeat_rule rule;
    uint32_t node;
    prg_sum weight;
    prg_sum total;

    uint64_t matched; /* nodes */
    uint64_t repeats;
    uint64_t unknown;
    /* Of the names that the graph lacks, the one that was given first. */
    uint64_t unknown_line;
    size_t unknown_length;
    char unknown_name[PRG_MAX_NAME_BYTES];

    uint8_t record[PRG_MAX_NAME_KEY_BYTES + sizeof(prg_match_tail)];
} prg_matcher;

/* Leaves enough of the budget to read `source`, which may be NULL. `purpose` is for
 * prg_require_memory. Close *out even if this fails. */
prg_status prg_matcher_open(prg_graph *graph, const prg_source *source, const char *purpose,
                            prg_matcher **out, prg_error *err);
/* Accepts NULL. Frees the weights too, unless they were taken. */
void prg_matcher_close(prg_matcher *matcher);

/* Fills in the weights and the counts. */
prg_status prg_matcher_finish(prg_matcher *matcher, prg_repeat_rule rule, prg_error *err);
/* Hands the weights over to the caller. */
prg_node_weights *prg_matcher_take_weights(prg_matcher *matcher);

#endif
