/* resolver.h: the resolver, which turns a wiki's pages, redirects and links into a graph of
 * articles.
 *
 * The nodes, here called articles, are the pages of the chosen namespaces that are not redirects. A
 * link from one of them is an edge if it leads to another, directly or through a chain of
 * redirects; every other link is only counted, by the reason why it is not. Each node gets its page
 * id and its Wikidata id as fields, and the redirects that end at it as aliases. There are four
 * stages. Within each, the add calls may come in any order, and in parallel on different lanes:
 *
 *     1. add_page for each page, and add_item for each Wikidata id; then end_pages.
 *     2. add_link for each redirect, from its page to its target, then end_redirects.
 *     3. Optional: begin_targets, then add_target for each row of MediaWiki's linktarget table,
 *        which gives titles ids of their own, apart from page ids.
 *     4. begin_links; for each link add_link, or after stage 3 add_link_to_target; end_links.
 *
 * A title is a name as prg_page_name makes it, of at most PRG_MAX_TITLE_BYTES. In any call, a NULL
 * title stands for a page that is not in a chosen namespace of this wiki.
 *
 * A fixed part of the memory is for sorting. Each lookup table (of titles, page ids and link target
 * ids) is loaded into memory if it fits in what is left, and is joined through the external sort if
 * not; the graph and the counts are the same either way. */
#ifndef PRG_INPUT_WIKI_JOIN_RESOLVER_H
#define PRG_INPUT_WIKI_JOIN_RESOLVER_H

#include "input/consumer.h"
#include "input/wiki/join/join.h"
#include "input/wiki/namespaces.h"

typedef struct {
    const char *file_name; /* the file that lists the pages, for messages */
    uint64_t memory_bytes;
    bool capitalise; /* a title that is not found is tried again with a capital first letter */
    bool wikitext;   /* targets keep prefixes like "Talk:", so such pages count as missing */
    /* For messages; NULL means namespace 0 alone. It is read only by prg_resolver_end_pages. */
    const prg_namespaces *namespaces;
    const char *url_pattern; /* for the consumer's declare_titles, in prg_resolver_end_pages */
} prg_resolver_plan;

typedef struct prg_resolver prg_resolver;

uint64_t prg_resolver_least_bytes(const prg_job *job);

/* The resolver takes a share of `budget`, limited to plan->memory_bytes. */
prg_status prg_resolver_create(prg_job *job, prg_budget *budget, prg_consumer *consumer,
                               const prg_resolver_plan *plan, prg_resolver **out, prg_error *err);
/* Accepts NULL. */
void prg_resolver_destroy(prg_resolver *resolver);

/* The resolver's share of the budget. A caller that creates its tapes with it lets them stay in
 * memory within the resolver's allowance. */
prg_budget *prg_resolver_budget(prg_resolver *resolver);

/* Adds the page whose id is `page`. The title, unless NULL, must not be empty or hold a zero
 * byte. */
prg_status prg_resolver_add_page(prg_resolver *resolver, unsigned lane, uint64_t page,
                                 const prg_name *title, bool is_redirect, prg_error *err);
#define PRG_NO_PAGE_ID UINT64_MAX
/* The same, for a reader that numbers the pages itself: its links come from `page`, and `page_id`
 * is the wiki's own id, or PRG_NO_PAGE_ID. */
prg_status prg_resolver_add_numbered_page(prg_resolver *resolver, unsigned lane, uint64_t page,
                                          uint64_t page_id, const prg_name *title, bool is_redirect,
                                          prg_error *err);
/* Call it for each page that is no redirect, in whatever namespace. From these counts,
 * prg_resolver_end_pages tells the user if the content lies in namespaces that were not chosen. */
void prg_resolver_count_page(prg_resolver *resolver, unsigned lane, int64_t namespace_number);
/* Gives the graph the field "wikidata". Call it before any prg_resolver_add_item. That takes the
 * wiki's own id for a page, and the number from prg_parse_item. */
prg_status prg_resolver_begin_items(prg_resolver *resolver, prg_error *err);
prg_status prg_resolver_add_item(prg_resolver *resolver, unsigned lane, uint64_t page_id,
                                 uint64_t item, prg_error *err);
/* Sets the plan's file_name, for a reader that learns it only by reading. */
void prg_resolver_name_file(prg_resolver *resolver, const char *file_name);
prg_status prg_resolver_end_pages(prg_resolver *resolver, prg_error *err);

prg_status prg_resolver_end_redirects(prg_resolver *resolver, prg_error *err);

prg_status prg_resolver_begin_targets(prg_resolver *resolver, prg_error *err);
prg_status prg_resolver_add_target(prg_resolver *resolver, unsigned lane, uint64_t target,
                                   const prg_name *title, prg_error *err);

prg_status prg_resolver_begin_links(prg_resolver *resolver, prg_error *err);
prg_status prg_resolver_add_link(prg_resolver *resolver, unsigned lane, uint64_t page,
                                 const prg_name *title, prg_error *err);
prg_status prg_resolver_add_link_to_target(prg_resolver *resolver, unsigned lane, uint64_t page,
                                           uint64_t target, prg_error *err);
/* Sends the remaining edges to the consumer, and adds the counts of links to its summary. */
prg_status prg_resolver_end_links(prg_resolver *resolver, prg_error *err);

#endif
