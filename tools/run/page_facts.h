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
#define MOVER_LISTS (PRG_CHANGE_WENT + 1)

typedef struct {
    char text[256]; /* enough for any title of a wiki */
    bool cut_short;
} page_name;

typedef struct {
    page_name name;
    double score;
} page_row;

typedef struct {
    page_name name;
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

    wiki_host host;
    size_t top_count;
    page_row top[MOST_PAGE_PLACES];
    bool compared; /* there was a --start file, and so there are movers */
    prg_compare_summary comparison;
    mover_list movers[MOVER_LISTS]; /* by prg_change_kind */
    prg_histogram histogram;
} page_facts;

prg_status note_ranks(page_facts *facts, prg_ranks *ranks, prg_error *err);
void note_mover(page_facts *facts, const prg_change *change);

#endif
