/* model.h: a made-up wiki with the proportions of the English Wikipedia, at any scale.
 *
 * The wiki is so many groups of pages, all alike in their counts; 100,000 are the full size.
 * Everything about a page follows from its kind and its index, so nothing is stored.
 *
 * Language 0 stands alone. Those from 1 on share items and links: see languages.c. */
#ifndef MKWIKI_MODEL_H
#define MKWIKI_MODEL_H

#include <stdbool.h>
#include <stdint.h>

#define FULL_GROUPS 100000
#define MOST_LANGUAGES 520

/* A missing page is one that only links name. */
typedef enum { ARTICLE, REDIRECT, OTHER, MISSING, PAGE_KINDS } page_kind;

typedef struct {
    page_kind kind;
    uint64_t index;
} page;

typedef struct {
    uint64_t groups;
    uint64_t random;
    unsigned language;
    char database[16];
    uint64_t salt;           /* sets the language's titles and page ids apart */
    uint64_t largest_groups; /* those of language 1 */
    uint64_t first_own_item; /* of those that no other language has */
    bool main_links_only;    /* leave out the links from other namespaces */

    /* What a conversion must find. */
    uint64_t links;
    uint64_t links_to_articles; /* from articles, directly or not, with repeats and self-links */
    uint64_t redirects_followed;
    uint64_t articles_with_item;
} wiki;

wiki wiki_in_language(uint64_t largest_groups, unsigned language);
/* The number in an article's Wikidata id, or 0 if it has none. */
uint64_t item_of(const wiki *w, uint64_t article);
/* The random bits that place link number `link` to an article: those of all languages if this one
 * has the link in common with them, else its own. */
uint64_t link_bits(wiki *w, uint64_t article, uint64_t link);

/* Ids within a group: so many of each kind, scattered over a range that has gaps. */
typedef struct {
    uint64_t range;
    uint64_t counts[PAGE_KINDS];
} id_space;

extern const id_space page_ids;
extern const id_space target_ids;

uint64_t id_of(const wiki *w, const id_space *space, page what);
/* False for a gap. Ids run from 1 to groups * range. */
bool page_with_id(const wiki *w, const id_space *space, uint64_t id, page *what);
uint64_t count_of(const wiki *w, page_kind kind);

unsigned namespace_of(page what);
/* The next step, which may be another redirect, or no article at all. */
page redirect_target(const wiki *w, uint64_t redirect);
/* Adds links from articles to what a conversion must find. */
void count_links_from_articles(wiki *w, page target, uint64_t links);

uint64_t mix(uint64_t bits);
uint64_t random_bits(wiki *w);
double fraction_of(uint64_t bits); /* from 0 to below 1 */
double random_fraction(wiki *w);

/* These write at `out`, and return the end. They may overwrite 8 bytes beyond it. */
char *put_decimal(char *out, uint64_t value); /* below 10^16 */
char *put_word(char *out, uint64_t word);
/* No two pages have the same title. Some have an apostrophe, which is written as given. */
char *put_title(char *out, const wiki *w, page what, char space, const char *apostrophe);

/* Standard output, through a buffer: write up to a mebibyte at the start, then give the end. */
char *output_start(void);
void output_advance(const char *end);
void output_flush(void);

/* An SQL table that is being written. */
typedef struct {
    const char *name;
    uint64_t rows;
} table;

/* Writes a row up to the comma after its first value, from output_start, and returns the end. */
char *begin_row(table *t, uint64_t id);
void write_links(wiki *w, table *t);
void write_properties(wiki *w, table *t);

/* False if there is no such table. */
bool write_table(wiki *w, const char *name);
void write_xml(wiki *w);

#endif
