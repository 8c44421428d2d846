/* The rows of pagelinks. */
#include "model.h"

#include <math.h>
#include <string.h>

#define RANK_SCATTER UINT64_C(2654435761) /* a prime */
/* The page of rank r has links in proportion to r to the minus this. */
#define POPULARITY_EXPONENT 0.7
#define NEIGHBOURHOOD_STRETCH 16

/* The links that each target gets on average, by the kinds of source and of target:
 * 1.8 G in all, of which 700 M are edges. */
static const double mean_links[MISSING][PAGE_KINDS] = {
    [ARTICLE] = {88, 7.6, 2.4, 1.0},
    [REDIRECT] = {1.6, 0, 0.25, 0},
    [OTHER] = {30, 3.5, 9.1, 1.2},
};

/* The sources of a target's links: one from each of so many stretches of pages, so they are
 * distinct and nearly in order. Half the targets have theirs from a neighbourhood, as if linked
 * from one template. */
typedef struct {
    uint64_t links;
    uint64_t stretch;
} spread;

/* `rank` is from 0 to below `targets`. `fraction` decides the rounding. */
static uint64_t link_count(double mean, uint64_t rank, uint64_t targets, uint64_t sources,
                           double fraction)
{
    double links = mean * (1 - POPULARITY_EXPONENT) *
                   pow(((double)rank + 0.5) / (double)targets, -POPULARITY_EXPONENT);
    return (uint64_t)fmin(links + fraction, (double)sources / 2);
}

static spread own_spread(wiki *w, page_kind source_kind, page target)
{
    double mean = mean_links[source_kind][target.kind];
    double fraction = random_fraction(w);
    if (mean == 0)
        return (spread){0};
    uint64_t sources = count_of(w, source_kind);
    uint64_t targets = w->groups * target_ids.counts[target.kind];
    uint64_t links =
        link_count(mean, target.index * RANK_SCATTER % targets, targets, sources, fraction);
    if (links == 0)
        return (spread){0};
    bool near = sources / links > NEIGHBOURHOOD_STRETCH && random_bits(w) % 2;
    return (spread){links, near ? NEIGHBOURHOOD_STRETCH : sources / links};
}

/* All languages cut their articles into the same stretches, so that links can coincide. A smaller
 * language has fewer of them, and so fewer links for an article, as real ones do. */
static spread common_spread(const wiki *w, uint64_t article)
{
    uint64_t most = w->largest_groups * page_ids.counts[ARTICLE];
    uint64_t bits = mix(~article);
    uint64_t stretch =
        most / link_count(mean_links[ARTICLE][ARTICLE], article, most, most, fraction_of(bits));
    bool near = stretch > NEIGHBOURHOOD_STRETCH && bits % 2;
    return (spread){count_of(w, ARTICLE) / stretch, near ? NEIGHBOURHOOD_STRETCH : stretch};
}

static void write_links_to(wiki *w, table *t, page_kind source_kind, page target, uint64_t id)
{
    bool common = w->language > 0 && source_kind == ARTICLE && target.kind == ARTICLE;
    spread from = common ? common_spread(w, target.index) : own_spread(w, source_kind, target);
    if (from.links == 0)
        return;
    uint64_t sources = count_of(w, source_kind);
    uint64_t first = (id - 1) / target_ids.range * page_ids.counts[source_kind];
    if (common && from.stretch != NEIGHBOURHOOD_STRETCH)
        first = 0;
    if (first + from.links * from.stretch > sources)
        first = sources - from.links * from.stretch;

    char tail[48];
    size_t tail_bytes = (size_t)(stpcpy(put_decimal(stpcpy(tail, ","), id), ")") - tail);
    for (uint64_t link = 0; link < from.links; link++, first += from.stretch) {
        uint64_t bits = common ? link_bits(w, target.index, link) : random_bits(w);
        page source = {source_kind, first + ((bits >> 32) * from.stretch >> 32)};
        char *out = put_decimal(begin_row(t, id_of(w, &page_ids, source)), namespace_of(source));
        memcpy(out, tail, sizeof tail);
        output_advance(out + tail_bytes);
    }
    w->links += from.links;
    if (source_kind == ARTICLE)
        count_links_from_articles(w, target, from.links);
}

/* Those from namespace 0 come first, and then they go by target. */
void write_links(wiki *w, table *t)
{
    page target;
    for (int from_main = 1; from_main >= w->main_links_only; from_main--) {
        for (uint64_t id = 1; id <= w->groups * target_ids.range; id++) {
            if (!page_with_id(w, &target_ids, id, &target))
                continue;
            write_links_to(w, t, from_main ? ARTICLE : OTHER, target, id);
            if (from_main)
                write_links_to(w, t, REDIRECT, target, id);
        }
    }
}
