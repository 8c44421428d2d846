/* page_facts.h: what the page of a run shows.
 *
 * The page is written last, to tell of any failure and of the whole cost, and by then the graph is
 * closed. So its facts are copied here. Their room is bounded, since it is outside the budget. */
#ifndef TOOLS_RUN_PAGE_FACTS_H
#define TOOLS_RUN_PAGE_FACTS_H

#include "run/run_results.h"

#define MOST_PAGE_PLACES 100
#define MOST_PAGE_MOVERS 10
#define MOVER_LISTS (PRG_CHANGE_WENT + 1)

typedef struct {
    char text[256]; /* enough for any title of a wiki */
    bool cut_short;
} page_text;

typedef struct {
    page_text name;
    page_text *label; /* NULL if it has none, as is the url */
    char *url;
} page_node;

typedef struct {
    page_node node;
    double score;
} page_row;

typedef struct {
    page_node node;
    prg_change change; /* without its name */
} mover_row;

typedef struct {
    size_t count;
    mover_row rows[MOST_PAGE_MOVERS];
} mover_list;

/* The caller sets the first three members, and zeroes the rest. */
typedef struct {
    char *const *argv;
    const run_options *options;
    const run_results *results;

    prg_value_finder *values; /* while noting, if the graph has labels or addresses */
    prg_error failure;        /* the first within a callback */
    bool has_titles;          /* the names are a wiki's, with '_' for a space */
    size_t top_count;
    page_row top[MOST_PAGE_PLACES];
    bool compared; /* there was a --start file, and so there are movers */
    prg_compare_summary comparison;
    mover_list movers[MOVER_LISTS]; /* by prg_change_kind */
    prg_histogram histogram;
} page_facts;

/* Nodes that are noted between these two calls get their labels and addresses. End it before the
 * graph is closed, whether or not it was begun. */
prg_status begin_noting(page_facts *facts, prg_graph *graph, prg_error *err);
void end_noting(page_facts *facts);

void note_mover(page_facts *facts, const prg_change *change);
/* Also fails if noting a mover did. */
prg_status note_ranks(page_facts *facts, prg_ranks *ranks, prg_error *err);

void free_page_facts(page_facts *facts);

#endif
