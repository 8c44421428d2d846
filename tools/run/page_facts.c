#include "run/page_facts.h"

#include <stdlib.h>
#include <string.h>

#define USUAL_PAGE_PLACES 20
#define MOST_URL_BYTES 2048

static bool has_field(const prg_graph *graph, const char *name)
{
    const prg_node_field *field;
    for (size_t f = 0; (field = prg_graph_field(graph, f)); f++)
        if (strcmp(field->name, name) == 0)
            return true;
    return false;
}

prg_status begin_noting(page_facts *facts, prg_graph *graph, prg_error *err)
{
    bool has_urls = has_field(graph, "url");
    facts->has_titles = has_urls && facts->results->wiki[0];
    if (!has_urls && !has_field(graph, "label"))
        return PRG_OK;
    return prg_value_finder_open(graph, &facts->values, err);
}

void end_noting(page_facts *facts)
{
    prg_value_finder_close(facts->values);
    facts->values = NULL;
}

static page_text text_of(prg_name whole)
{
    page_text kept = {.cut_short = whole.length >= sizeof kept.text};
    size_t length = kept.cut_short ? sizeof kept.text - 1 : whole.length;
    while (kept.cut_short && length > 0 && (whole.bytes[length] & 0xC0) == 0x80)
        length--; /* to where a character begins */
    memcpy(kept.text, whole.bytes, length);
    return kept;
}

static bool begins_with(prg_name text, const char *start)
{
    return text.length > strlen(start) && strncasecmp(text.bytes, start, strlen(start)) == 0;
}

/* The field may come from anyone's table, and other schemes, such as javascript:, can do harm. */
static bool may_link_to(prg_name url)
{
    return url.length <= MOST_URL_BYTES &&
           (begins_with(url, "https://") || begins_with(url, "http://"));
}

static prg_status note_fields(prg_value_finder *values, prg_name name, page_node *node,
                              prg_error *err)
{
    prg_name value;
    TRY(prg_find_value(values, name, "label", &value, err));
    if (value.length > 0) {
        node->label = malloc(sizeof *node->label);
        if (!node->label)
            return fail_for_memory(err);
        *node->label = text_of(value);
    }
    TRY(prg_find_value(values, name, "url", &value, err));
    if (!may_link_to(value))
        return PRG_OK;
    node->url = strndup(value.bytes, value.length);
    return node->url ? PRG_OK : fail_for_memory(err);
}

static page_node node_of(page_facts *facts, prg_name name, bool is_in_graph)
{
    page_node node = {.name = text_of(name)};
    for (char *gap; facts->has_titles && (gap = strchr(node.name.text, '_'));)
        *gap = ' ';
    if (is_in_graph && facts->values && facts->failure.status == PRG_OK)
        (void)note_fields(facts->values, name, &node, &facts->failure);
    return node;
}

static bool note_place(void *user, const prg_ranked_node *node)
{
    page_facts *facts = user;
    facts->top[facts->top_count++] = (page_row){node_of(facts, node->name, true), node->score};
    return true;
}

void note_mover(page_facts *facts, const prg_change *change)
{
    mover_list *list = &facts->movers[change->kind];
    mover_row *row = &list->rows[list->count++];
    *row = (mover_row){node_of(facts, change->name, change->kind != PRG_CHANGE_WENT), *change};
    row->change.name = (prg_name){0};
}

prg_status note_ranks(page_facts *facts, prg_ranks *ranks, prg_error *err)
{
    const run_options *options = facts->options;
    uint64_t places = options->top < MOST_PAGE_PLACES ? options->top : MOST_PAGE_PLACES;
    TRY(prg_ranks_each(ranks, places > 0 ? places : USUAL_PAGE_PLACES, note_place, facts, err));
    if (facts->failure.status != PRG_OK) {
        *err = facts->failure;
        return err->status;
    }
    prg_histogram histogram;
    TRY(prg_ranks_histogram(ranks, &histogram, err));
    facts->histogram = histogram;
    return PRG_OK;
}

static void free_node(const page_node *node)
{
    free(node->label);
    free(node->url);
}

void free_page_facts(page_facts *facts)
{
    for (size_t r = 0; r < facts->top_count; r++)
        free_node(&facts->top[r].node);
    for (const mover_list *list = facts->movers; list < facts->movers + MOVER_LISTS; list++)
        for (size_t r = 0; r < list->count; r++)
            free_node(&list->rows[r].node);
}
