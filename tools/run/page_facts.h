/* page_facts.h: what the page of a run shows.
 *
 * The page is written last, to tell of any failure and of the whole cost, and by then the graph is
 * closed. So its facts are copied here. Their room is fixed, since it is outside the budget. */
#ifndef TOOLS_RUN_PAGE_FACTS_H
#define TOOLS_RUN_PAGE_FACTS_H

#include "run/run_results.h"
#include "run/wiki_link.h"

#define MOST_PAGE_PLACES 100
#define MOST_PAGE_MOVERS 10

typedef struct {
    char name[256]; /* enough for any title of a wiki */
    bool cut_short;
    bool is_new; /* this and the earlier score are for movers */
    double score;
    double earlier_score;
} page_row;

typedef struct {
    size_t count;
    page_row rows[MOST_PAGE_MOVERS];
} mover_list;

/* The caller sets the first three members, and zeroes the rest. */
typedef struct {
    char *const *argv;
    const run_options *options;
    const run_results *results;

    wiki_host host;
    size_t top_count;
    page_row top[MOST_PAGE_PLACES];
    bool compared; /* there was a --start file, and so there are movers */
    mover_list risers;
    mover_list fallers;
    prg_histogram histogram;
} page_facts;

prg_status note_ranks(page_facts *facts, prg_ranks *ranks, prg_error *err);

#endif
