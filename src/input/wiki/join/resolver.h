/* resolver.h: from a wiki's pages, redirects and links to its graph of articles.
 *
 * The nodes are the pages of namespace 0 that are not redirects. A link from one of them is an
 * edge if it leads to another, directly or through a chain of redirects; every other link is
 * counted under its reason. The stages come in this order, and within each the add calls come in
 * any order, on the lanes of consumer.h:
 *
 *     add_page ...       prg_resolver_end_pages
 *     add_link ...       prg_resolver_end_redirects; the links are the redirects
 *     add_target ...     only if links name their targets by id
 *     prg_resolver_begin_links, add_link or add_link_to_target ..., prg_resolver_end_links
 *
 * A title has at most PRG_MAX_TITLE_BYTES. NULL means a page outside this wiki's namespace 0.
 *
 * A fixed part of the memory is for sorting. Each table is loaded if it fits in what is left, and
 * is joined through the external sort if not; the graph and the counts are the same either way. */
#ifndef PRG_INPUT_WIKI_JOIN_RESOLVER_H
#define PRG_INPUT_WIKI_JOIN_RESOLVER_H

#include "input/consumer.h"
#include "input/wiki/join/join.h"

typedef struct {
    const char *file_name; /* of the pages, for messages */
    uint64_t memory_bytes;
    bool links_by_id;
    bool capitalise; /* a title that is not found is tried again with a capital first letter */
    bool wikitext;   /* titles keep namespace prefixes, so other namespaces look missing */
} prg_resolver_plan;

typedef struct prg_resolver prg_resolver;

uint64_t prg_resolver_least_bytes(const prg_job *job);

/* It takes a share of plan->memory_bytes from `budget`. */
prg_status prg_resolver_create(prg_job *job, prg_budget *budget, prg_consumer *consumer,
                               const prg_resolver_plan *plan, prg_resolver **out, prg_error *err);
/* Accepts NULL. */
void prg_resolver_destroy(prg_resolver *resolver);

/* The resolver's share, for a reader whose tapes should use its spill allowance. */
prg_budget *prg_resolver_budget(prg_resolver *resolver);

/* The title is not empty, and has no zero byte. */
prg_status prg_resolver_add_page(prg_resolver *resolver, unsigned lane, uint64_t page,
                                 const prg_name *title, bool is_redirect, prg_error *err);
prg_status prg_resolver_end_pages(prg_resolver *resolver, prg_error *err);

prg_status prg_resolver_end_redirects(prg_resolver *resolver, prg_error *err);

prg_status prg_resolver_add_target(prg_resolver *resolver, unsigned lane, uint64_t target,
                                   const prg_name *title, prg_error *err);

prg_status prg_resolver_begin_links(prg_resolver *resolver, prg_error *err);
prg_status prg_resolver_add_link(prg_resolver *resolver, unsigned lane, uint64_t page,
                                 const prg_name *title, prg_error *err);
prg_status prg_resolver_add_link_to_target(prg_resolver *resolver, unsigned lane, uint64_t page,
                                           uint64_t target, prg_error *err);
/* Also gives the consumer the counts. */
prg_status prg_resolver_end_links(prg_resolver *resolver, prg_error *err);

#endif
