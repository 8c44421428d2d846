/* What the languages have in common.
 *
 * In a language from 1 on, articles are indexed by falling popularity, and those of one index are
 * mostly about the same Wikidata item. A smaller language thus has the popular items of the larger
 * ones, and further items of its own. */
#include "model.h"

#include <math.h>
#include <stdio.h>

/* The range of the ids, over the articles of the largest language. All own items fit in it. */
#define IDS_PER_ARTICLE 16
#define ID_SCATTER UINT64_C(2654435761) /* a prime */
#define ARTICLES_PER_MISSING_ITEM 100
#define ARTICLES_PER_REPEATED_ITEM 1000

/* Beside the first, the 20th language has 11% of the articles, and the 100th 0.7%. */
static uint64_t groups_of(uint64_t largest_groups, unsigned language)
{
    double share = pow(language, -0.6) * exp((1.0 - language) / 45);
    return (uint64_t)fmax(1, (double)largest_groups * share + 0.5);
}

wiki wiki_in_language(uint64_t largest_groups, unsigned language)
{
    wiki w = {.groups = largest_groups,
              .random = mix(language),
              .language = language,
              .database = "madeupwiki",
              .salt = mix(mix(language)),
              .largest_groups = largest_groups,
              .first_own_item = largest_groups * page_ids.counts[ARTICLE]};
    if (language == 0)
        return w;
    w.groups = groups_of(largest_groups, language);
    for (unsigned earlier = 1; earlier < language; earlier++)
        w.first_own_item += groups_of(largest_groups, earlier) * page_ids.counts[ARTICLE];
    /* ISO 639 keeps the codes from qaa to qtz for private use. */
    (void)snprintf(w.database, sizeof w.database, "q%c%cwiki", 'a' + (int)(language - 1) / 26,
                   'a' + (int)(language - 1) % 26);
    return w;
}

uint64_t item_of(const wiki *w, uint64_t article)
{
    if (article > 0 && mix(article + w->salt) % ARTICLES_PER_REPEATED_ITEM == 0)
        article--;
    uint64_t bits = mix(~article ^ w->salt);
    if (bits % ARTICLES_PER_MISSING_ITEM == 0)
        return 0;
    double obscurity = sqrt((double)article / (double)count_of(w, ARTICLE));
    bool is_shared = fraction_of(bits) < 0.98 - 0.6 * obscurity;
    uint64_t item = is_shared ? article : w->first_own_item + article;
    uint64_t range =
        (IDS_PER_ARTICLE * w->largest_groups + MOST_LANGUAGES) * page_ids.counts[ARTICLE];
    return 1 + item * ID_SCATTER % range;
}

/* Each common link has its own chance, from 0 to 1, to be in a language. So the number of languages
 * that have a link has a long tail. */
uint64_t link_bits(wiki *w, uint64_t article, uint64_t link)
{
    uint64_t common = mix(article << 32 | link);
    uint64_t own = random_bits(w);
    return (uint32_t)own < (uint32_t)common ? common : own;
}
