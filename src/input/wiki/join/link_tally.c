#include "input/wiki/join/link_tally.h"

typedef struct {
    prg_referent referent;
    const char *key;
    const char *wikitext_key;
} reason;

static const reason source_reasons[] = {
    {PRG_OTHER_NAMESPACE, "links_from_other_namespaces", NULL},
    {PRG_REDIRECT, "links_from_redirects", NULL},
    {PRG_UNKNOWN_ID, "links_from_unknown_ids", NULL},
};

static const reason target_reasons[] = {
    {PRG_REDIRECTED, "redirects_followed", "redirects_followed"},
    {PRG_OTHER_NAMESPACE, "links_to_other_namespaces", NULL},
    {PRG_MISSING_PAGE, "links_to_missing_pages", "links_to_no_article"},
    {PRG_UNKNOWN_ID, "links_to_unknown_ids", NULL},
    {PRG_BROKEN_REDIRECT, "links_to_broken_redirects", "links_to_redirects_to_no_article"},
    {PRG_LEAVING_REDIRECT, "links_to_outward_redirects", NULL},
    {PRG_REDIRECT_LOOP, "links_to_redirect_loops", "links_to_redirect_loops"},
};

static uint64_t links_from(const prg_link_tally *tally, uint32_t source_class)
{
    uint64_t links = 0;
    for (uint32_t target_class = 0; target_class < PRG_LINK_END_CLASSES; target_class++)
        links += tally->links[source_class][target_class];
    return links;
}

static void report(const reason *why, uint64_t links, bool wikitext, prg_consumer *consumer)
{
    const char *key = wikitext ? why->wikitext_key : why->key;
    if (key)
        consumer->add_count(consumer, key, links);
}

void prg_link_tally_report(const prg_link_tally *tally, bool wikitext, prg_consumer *consumer)
{
    for (uint32_t source_class = 0; source_class < PRG_LINK_END_CLASSES; source_class++)
        consumer->add_count(consumer, "links", links_from(tally, source_class));

    const uint64_t *from_articles = tally->links[prg_link_end_class(PRG_ARTICLE)];
    for (size_t r = 0; r < PRG_COUNT_OF(target_reasons); r++) {
        const reason *why = &target_reasons[r];
        report(why, from_articles[prg_link_end_class(why->referent)], wikitext, consumer);
    }
    for (size_t r = 0; r < PRG_COUNT_OF(source_reasons); r++) {
        const reason *why = &source_reasons[r];
        report(why, links_from(tally, prg_link_end_class(why->referent)), wikitext, consumer);
    }
}
