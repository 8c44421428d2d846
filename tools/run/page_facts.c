#include "run/page_facts.h"

#include <string.h>

#define USUAL_PAGE_PLACES 20

static page_name name_of(prg_name whole)
{
    page_name name = {.cut_short = whole.length >= sizeof name.text};
    size_t length = name.cut_short ? sizeof name.text - 1 : whole.length;
    while (name.cut_short && length > 0 && (whole.bytes[length] & 0xC0) == 0x80)
        length--; /* to where a character begins */
    memcpy(name.text, whole.bytes, length);
    return name;
}

static bool note_place(void *user, const prg_ranked_node *node)
{
    page_facts *facts = user;
    facts->top[facts->top_count++] = (page_row){name_of(node->name), node->score};
    return true;
}

void note_mover(page_facts *facts, const prg_change *change)
{
    mover_list *list = &facts->movers[change->kind];
    mover_row *row = &list->rows[list->count++];
    *row = (mover_row){name_of(change->name), *change};
    row->change.name = (prg_name){0};
}

prg_status note_ranks(page_facts *facts, prg_ranks *ranks, prg_error *err)
{
    const run_options *options = facts->options;
    facts->host = wiki_host_of(facts->results->wiki);
    uint64_t places = options->top < MOST_PAGE_PLACES ? options->top : MOST_PAGE_PLACES;
    TRY(prg_ranks_each(ranks, places > 0 ? places : USUAL_PAGE_PLACES, note_place, facts, err));
    prg_histogram histogram;
    TRY(prg_ranks_histogram(ranks, &histogram, err));
    facts->histogram = histogram;
    return PRG_OK;
}
