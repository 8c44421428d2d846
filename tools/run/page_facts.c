#include "run/page_facts.h"

#include <string.h>

#define USUAL_PAGE_PLACES 20

static page_row row_of(prg_name name, double score)
{
    page_row row = {.cut_short = name.length >= sizeof row.name, .score = score};
    size_t length = row.cut_short ? sizeof row.name - 1 : name.length;
    while (row.cut_short && length > 0 && (name.bytes[length] & 0xC0) == 0x80)
        length--; /* to where a character begins */
    memcpy(row.name, name.bytes, length);
    return row;
}

static bool note_place(void *user, const prg_ranked_node *node)
{
    page_facts *facts = user;
    facts->top[facts->top_count++] = row_of(node->name, node->score);
    return true;
}

static void note_mover(void *user, const prg_mover *mover)
{
    page_facts *facts = user;
    mover_list *list = mover->score > mover->earlier_score ? &facts->risers : &facts->fallers;
    page_row *row = &list->rows[list->count++];
    *row = row_of(mover->name, mover->score);
    row->earlier_score = mover->earlier_score;
    row->is_new = mover->is_new;
}

prg_status note_ranks(page_facts *facts, prg_ranks *ranks, prg_error *err)
{
    const run_options *options = facts->options;
    facts->host = wiki_host_of(facts->results->wiki);
    uint64_t places = options->top < MOST_PAGE_PLACES ? options->top : MOST_PAGE_PLACES;
    TRY(prg_ranks_each(ranks, places > 0 ? places : USUAL_PAGE_PLACES, note_place, facts, err));
    if (options->rank.start) {
        TRY(prg_ranks_each_mover(ranks, options->rank.start, MOST_PAGE_MOVERS, note_mover, facts,
                                 err));
        facts->compared = true;
    }
    prg_histogram histogram;
    TRY(prg_ranks_histogram(ranks, &histogram, err));
    facts->histogram = histogram;
    return PRG_OK;
}
