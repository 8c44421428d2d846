/* page_log.h: the <page> elements that one lane has read, and their links, waiting on tapes.
 *
 *     prg_page_log_add_link for each link of a page, and then prg_page_log_add_page
 *     prg_page_log_supersede, for the elements that do not count
 *     prg_page_log_each_page, at any time after the adding
 *     prg_page_log_each_link, once and last of all */
#ifndef PRG_INPUT_WIKI_XML_PAGE_LOG_H
#define PRG_INPUT_WIKI_XML_PAGE_LOG_H

#include "base/io/tape.h"
#include "input/wiki/xml/content.h"

/* What a log takes from the budget while it is written. One more tape is needed after that. */
#define PRG_PAGE_LOG_BYTES (2 * PRG_TAPE_BYTES)

typedef struct __attribute__((packed)) {
    uint64_t id; /* 0 if it has none */
    prg_revision revision;
    uint64_t content_hash; /* of the wikitext, or of a redirect's target */
    uint32_t file;         /* the index of the input file */
    int32_t namespace_number;
    uint32_t links;
    uint32_t links_within_page; /* only counted, and not among `links` */
    uint16_t name_length;
    uint16_t target_length;
    uint8_t text_state; /* a prg_text_state */
    bool is_redirect;
} prg_page_facts;

typedef struct {
    prg_page_facts facts;
    uint64_t index; /* in its log */
    prg_name name;
    prg_name target; /* of a redirect */
} prg_logged_page;

typedef struct {
    prg_job *job;
    prg_budget *budget;
    prg_tape *pages;
    prg_tape *links;
    prg_tape *superseded; /* rising indexes; NULL if there are none */
    uint64_t page_count;
    uint64_t link_count;
} prg_page_log;

/* Close the log even if this fails. */
prg_status prg_page_log_open(prg_page_log *log, prg_job *job, prg_budget *budget, prg_error *err);
/* Accepts a zeroed log. */
void prg_page_log_close(prg_page_log *log);

prg_status prg_page_log_add_link(prg_page_log *log, const prg_title *target, prg_error *err);
/* `name` and `target` have the lengths that *facts gives. */
prg_status prg_page_log_add_page(prg_page_log *log, const prg_page_facts *facts, const char *name,
                                 const char *target, prg_error *err);
/* Hides a page and its links from later visits. `index` must rise from call to call. */
prg_status prg_page_log_supersede(prg_page_log *log, uint64_t index, prg_error *err);

typedef prg_status prg_logged_page_fn(void *context, const prg_logged_page *page, prg_error *err);
typedef prg_status prg_logged_link_fn(void *context, uint64_t page_index, prg_name target,
                                      prg_error *err);

/* Visits the pages in the order of adding. */
prg_status prg_page_log_each_page(prg_page_log *log, prg_logged_page_fn *visit, void *context,
                                  prg_error *err);
/* Visits the links, and frees the tapes as it goes. It advances the current phase by link_count. */
prg_status prg_page_log_each_link(prg_page_log *log, prg_logged_link_fn *visit, void *context,
                                  prg_error *err);

#endif
