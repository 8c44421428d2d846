/* alias_matcher.h: the matcher's further stages, for a graph with aliases or from a wiki.
 *
 * Entries that are no node's exact name are sorted again, in the order of the aliases, and found in
 * one walk through those. What that finds is sorted by node, and merged with the entries that
 * matched by name. Each sort spills to disk if it must, and only one fills at a time.
 *
 *     prg_alias_matcher_open
 *     prg_alias_matcher_add_node   in node order; mixed with
 *     prg_alias_matcher_add_text   in any order
 *     prg_alias_matcher_finish
 *     prg_alias_matcher_close */
#ifndef PRG_LOOKUP_ALIAS_MATCHER_H
#define PRG_LOOKUP_ALIAS_MATCHER_H

#include "lookup/node_finder.h"
#include "sort/sorter.h"

/* What an alias matcher takes from the budget, with the least for its sorters' lanes. */
#define PRG_ALIAS_MATCHER_BYTES (PRG_SORTER_LANE_BYTES + 192 * PRG_KIB)

typedef struct {
    prg_name text;
    uint64_t line;
    double weight;
} prg_text_entry;

typedef struct {
    /* If set, only one text counts for a node: its name, or else its alias with the largest weight.
     * The others go to take_unmatched. So a page that was renamed keeps its earlier score, and one
     * that was merged into another is gone. */
    bool one_text_a_node;
    /* Called in node order. */
    prg_status (*take_node)(void *context, uint32_t node, double weight, bool by_alias,
                            prg_error *err);
    /* Repeats of a text come side by side. */
    prg_status (*take_unmatched)(void *context, prg_text_entry entry, bool ambiguous,
                                 prg_error *err);
    void *context;
} prg_match_consumer;

typedef struct prg_alias_matcher prg_alias_matcher;

/* Sets aside up to half of what the budget has left, and sets *memory_left to what the caller may
 * still use until prg_alias_matcher_finish. The caller closes *out even on failure. */
prg_status prg_alias_matcher_open(const prg_graph *graph, prg_budget *budget,
                                  prg_node_finder *finder, prg_alias_matcher **out,
                                  uint64_t *memory_left, prg_error *err);
/* Accepts NULL. */
void prg_alias_matcher_close(prg_alias_matcher *self);

prg_status prg_alias_matcher_add_node(prg_alias_matcher *self, uint32_t node, double weight,
                                      prg_error *err);
/* Unless the text is a field's value, it must be no node's exact name. */
prg_status prg_alias_matcher_add_text(prg_alias_matcher *self, prg_text_entry entry,
                                      bool field_value, prg_error *err);

/* Passes every entry to the consumer. It uses all that the budget has left. */
prg_status prg_alias_matcher_finish(prg_alias_matcher *self, prg_match_consumer consumer,
                                    prg_error *err);

#endif
