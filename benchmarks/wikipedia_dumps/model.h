/* model.h: a made-up wiki with the proportions of the English Wikipedia, at any scale.
 *
 * The wiki is so many groups of pages, all alike in their counts; 100,000 are the full size.
 * Everything about a page follows from its kind and its index, so nothing is stored. */
#ifndef MKWIKI_MODEL_H
#define MKWIKI_MODEL_H

#include <stdbool.h>
#include <stdint.h>

#define FULL_GROUPS 100000

/* A missing page is one that only links name. */
typedef enum { ARTICLE, REDIRECT, OTHER, MISSING, PAGE_KINDS } page_kind;

typedef struct {
    page_kind kind;
    uint64_t index;
} page;

typedef struct {
    uint64_t groups;
    uint64_t random;

    /* What a conversion must find. */
    uint64_t links;
    uint64_t links_to_articles; /* from articles, directly or not, with repeats and self-links */
    uint64_t redirects_followed;
} wiki;

/* Ids within a group: so many of each kind, scattered over a range that has gaps. */
typedef struct {
    uint64_t range;
    uint64_t counts[PAGE_KINDS];
} id_space;

extern const id_space page_ids;
extern const id_space target_ids;

uint64_t id_of(const id_space *space, page what);
/* False for a gap. Ids run from 1 to groups * range. */
bool page_with_id(const id_space *space, uint64_t id, page *what);
uint64_t count_of(const wiki *w, page_kind kind);

unsigned namespace_of(page what);
/* The next step, which may be another redirect, or no article at all. */
page redirect_target(const wiki *w, uint64_t redirect);
/* Adds links from articles to what a conversion must find. */
void count_links_from_articles(wiki *w, page target, uint64_t links);

uint64_t mix(uint64_t bits);
uint64_t random_bits(wiki *w);
double random_fraction(wiki *w);

/* These write at `out`, and return the end. */
char *put_decimal(char *out, uint64_t value); /* below 10^19 */
char *put_word(char *out, uint64_t word);
/* No two pages have the same title. Some have an apostrophe, which is written as given. */
char *put_title(char *out, page what, char space, const char *apostrophe);

/* Standard output, through a buffer: write up to a mebibyte at the start, then give the end. */
char *output_start(void);
void output_advance(const char *end);
void output_flush(void);

/* False if there is no such table. */
bool write_table(wiki *w, const char *name);
void write_xml(wiki *w);

#endif
