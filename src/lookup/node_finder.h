/* node_finder.h: finding the node that a user's text means: the one of that name, else the one with
 * that alias. In a wiki, a space and '_' are the same. */
#ifndef PRG_LOOKUP_NODE_FINDER_H
#define PRG_LOOKUP_NODE_FINDER_H

#include "store/names/names.h"

/* For one thread at a time. */
typedef struct prg_node_finder prg_node_finder;

/* The caller closes *out even on failure. */
prg_status prg_node_finder_open(const prg_graph *graph, prg_budget *budget, prg_node_finder **out,
                                prg_error *err);
/* Accepts NULL. */
void prg_node_finder_close(prg_node_finder *finder);

/* The finder's reader of names, which the caller may use between calls. */
prg_name_reader *prg_node_finder_names(prg_node_finder *finder);

/* Sets *node, to PRG_NO_NODE if the text, which may have any length, means none. An alias of
 * several nodes fails with PRG_ERR_INPUT and a message that lists them, to which the caller
 * prepends where it was given. */
prg_status prg_find_node(prg_node_finder *finder, prg_name text, uint32_t *node, prg_error *err);

/* The error for a text that means no node, with suggestions: see near_names.h. */
prg_status prg_fail_unknown_node(prg_node_finder *finder, prg_name text, prg_error *err);

/* The steps of prg_find_node, for a caller that has many texts, or judges them itself. */

typedef struct {
    uint32_t node; /* or PRG_NO_NODE */
    bool by_alias;
    bool ambiguous; /* there is no node because the text is an alias of several */
} prg_finding;

/* prg_find_node, without the error for an ambiguous text. */
prg_status prg_look_up(prg_node_finder *finder, prg_name text, prg_finding *found, prg_error *err);
prg_status prg_fail_ambiguous_alias(prg_node_finder *finder, prg_name text, prg_error *err);

/* Promises that the next `count` texts come in the order of the graph's names, until this is called
 * again, perhaps with 0. If they are many, one walk through the names then replaces the searches,
 * which are slow for a text that is no name. */
void prg_expect_rising_names(prg_node_finder *finder, uint64_t count);
/* Looks for a node with exactly this name. */
prg_status prg_find_exact_name(prg_node_finder *finder, prg_name name, uint32_t *node,
                               prg_error *err);

/* The text, of at most PRG_MAX_NAME_BYTES, as the graph would store it. That is `text` itself,
 * unless it has spaces and the graph is a wiki; then it is valid until the finder spells another.
 */
prg_name prg_stored_spelling(prg_node_finder *finder, prg_name text);

typedef enum {
    PRG_TEXT_ANY,
    PRG_TEXT_ALIAS_ONLY, /* the names have been searched for it already */
    /* From a column of labels or Wikidata ids. The nodes with that value come before any that has
     * such a name: the id Q10 is not the article "Q10". */
    PRG_TEXT_FIELD_VALUE
} prg_text_kind;

/* Looks up a result of prg_stored_spelling. Bytewise rising order is by far the fastest. */
prg_status prg_find_spelling(prg_node_finder *finder, prg_name spelling, prg_text_kind kind,
                             prg_finding *found, prg_error *err);

#endif
