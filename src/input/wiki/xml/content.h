/* content.h: building the wiki's details and its pages from the XML elements of a MediaWiki export.
 *
 * The XML parser (parser.c) calls these functions for each tag and each piece of text, in document
 * order. They rely on it to check that tags match. Their error messages lack the file and line,
 * which the caller adds. */
#ifndef PRG_INPUT_WIKI_XML_CONTENT_H
#define PRG_INPUT_WIKI_XML_CONTENT_H

#include "input/wiki/origin.h"
#include "input/wiki/xml/revision.h"
#include "input/wiki/xml/site.h"

#define PRG_XML_MAX_DEPTH 32

/* In the order of preference among copies of one revision. */
typedef enum {
    PRG_TEXT_GIVEN,
    PRG_TEXT_DELETED, /* hidden by the wiki's administrators */
    PRG_TEXT_LEFT_OUT /* the page has a text, but the dump omits it */
} prg_text_state;

typedef struct {
    prg_revision order;
    prg_date date;
    prg_text_state text_state;
    bool is_wikitext;
    bool text_overflowed; /* there was no room for the text */
    size_t text_length;
} prg_xml_revision;

/* A <page> of the export. In its titles, spaces have been replaced by underscores. A
 * prg_xml_page_fn may overwrite the titles and the text. */
typedef struct {
    prg_title title;
    uint64_t id; /* 0 if it has none */
    int32_t namespace_number;
    bool is_chosen; /* its namespace is one of the graph's */
    bool is_redirect;
    prg_title redirect_title;
    bool has_bad_timestamp;

    /* The newest <revision>; of equally new ones, the last. Its text is empty unless the page is an
     * article (in a chosen namespace, and not a redirect) and the content model is wikitext. */
    prg_xml_revision revision;
    char *text;
} prg_xml_page;

typedef prg_status prg_xml_page_fn(void *context, prg_xml_page *page, prg_error *err);

typedef struct {
    prg_xml_page_fn *take;
    void *context;
    const prg_namespaces *namespaces; /* only which are chosen matters */
    prg_xml_site *site;               /* gets what <siteinfo> says; may be NULL */
    size_t max_text_bytes;
} prg_xml_plan;

typedef struct {
    /* The caller sets these two. `text` has room for plan.max_text_bytes, and holds the text of
     * page.revision and then that of `reading`. */
    prg_xml_plan plan;
    char *text;

    size_t depth;
    uint8_t open[PRG_XML_MAX_DEPTH + 1]; /* the kind of element at each depth */
    prg_title value;

    int32_t namespace_key; /* of the open <namespace> */
    prg_xml_page page;
    bool has_namespace;
    prg_xml_revision reading; /* the open <revision> */
} prg_xml_content;

/* Resets the state for a new document. */
void prg_xml_content_restart(prg_xml_content *content);

/* `attributes` is name, value, name, value, ..., and then NULL. */
prg_status prg_xml_open_element(prg_xml_content *content, const char *name, const char **attributes,
                                prg_error *err);
prg_status prg_xml_add_characters(prg_xml_content *content, const char *bytes, size_t length,
                                  prg_error *err);
/* Closes the innermost open element. If that is a <page>, passes the page to plan.take. */
prg_status prg_xml_close_element(prg_xml_content *content, prg_error *err);

/* True if the innermost open element is a page. */
bool prg_xml_is_in_page(const prg_xml_content *content);

#endif
