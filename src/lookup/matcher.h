/* matcher.h: turning any number of (name, weight) entries into weights by node, within the budget.
 *
 *     prg_matcher_open
 *     matcher->reader.take   for each entry, in any order
 *     prg_matcher_finish
 *     prg_matcher_close
 *
 * The entries are sorted in the order of the graph's names. One walk through both lists then finds
 * every node, and the weights come out in node order, with repeats of a name side by side. If the
 * graph has aliases, the entries that are left over go on to alias_matcher.h.
 *
 * Only the weights' proportions matter, so all are scaled if they are too large or too small for
 * doubles. */
#ifndef PRG_LOOKUP_MATCHER_H
#define PRG_LOOKUP_MATCHER_H

#include "base/sum.h"
#include "input/lists/name_list.h"
#include "lookup/alias_matcher.h"
#include "lookup/node_weights.h"
#include "sort/sorter.h"
#include "store/names/name_order.h"
#include "store/names/names.h"

typedef enum {
    PRG_REPEATS_ADD_UP,
    PRG_REPEATS_KEEP_LARGEST,
    PRG_REPEATS_OF_SCORES /* the largest too, with prg_match_consumer's one_text_a_node */
} prg_repeat_rule;

/* How many entries failed in some way, and the one that was given first. */
typedef struct {
    uint64_t count;
    uint64_t line;
    size_t length;
    char text[PRG_MAX_NAME_BYTES];
} prg_misses;

/* An entry's line number and weight. In the sorter's record they follow the name's sort key. */
typedef struct {
    uint64_t line;
    bool field_value;
    long double weight;
} prg_match_tail;

typedef struct {
    prg_list_reader reader; /* callbacks for a list's parser; `take` adds an entry here */
    prg_graph *graph;
    prg_node_finder *finder;
    prg_sorter *sorter;
    prg_alias_matcher *aliases; /* NULL unless the graph needs it */

    /* If set, prg_matcher_finish calls it for each entry that counts as unknown. Repeats of a
     * name come side by side, and the weights are scaled like the others. */
    prg_status (*take_unknown)(void *context, prg_name name, double weight, prg_error *err);
    void *unknown_context;

    long double given_total; /* of all entries, roughly */
    bool has_subnormal;      /* some weight is below DBL_MIN, where a double holds fewer digits */

    prg_node_weights *weights; /* the result; its total is finite, but may be 0 */
    double scale;              /* the power of two by which the weights were multiplied; mostly 1 */

    /* The state of prg_matcher_finish: the node whose sorted entries are being read, its weight so
     * far, and the total weight of the nodes before it. */
    prg_repeat_rule rule;
    uint32_t node;
    prg_sum weight;
    prg_sum total;

    uint64_t matched;     /* how many nodes have an entry */
    uint64_t repeats;     /* entries for a node that already had one */
    uint64_t by_alias;    /* entries that an alias led to their node */
    prg_misses unknown;   /* entries that are left without a node */
    prg_misses ambiguous; /* those of them that are aliases of several */

    uint8_t record[PRG_MAX_NAME_KEY_BYTES + sizeof(prg_match_tail)];
} prg_matcher;

/* Creates a matcher, and leaves enough of the budget free to read the entries from `source`, which
 * may be NULL. If memory is short, the error reads "PURPOSE needs ...". Close *out even on
 * failure. */
prg_status prg_matcher_open(prg_graph *graph, const prg_source *source, const char *purpose,
                            prg_matcher **out, prg_error *err);
/* Accepts NULL. Frees the weights too, unless prg_matcher_take_weights was called. */
void prg_matcher_close(prg_matcher *matcher);

/* Matches the entries to nodes, and fills in matcher->weights and the counts.
 * `rule` says how several weights for one node are combined. */
prg_status prg_matcher_finish(prg_matcher *matcher, prg_repeat_rule rule, prg_error *err);
/* Gives a notice about the names that the graph lacks, if there are any. */
void prg_matcher_tell_unknown(const prg_matcher *matcher, const char *file_name);
/* Hands the weights over to the caller. */
prg_node_weights *prg_matcher_take_weights(prg_matcher *matcher);

#endif
