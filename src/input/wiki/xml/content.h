/* content.h: building the wiki's details and its pages from the XML elements of a MediaWiki export.
 *
 * The XML parser (parser.c) calls these functions for each tag and each piece of text, in document
 * order. They rely on it to check that tags match. Their error messages lack the file and line,
 * which the caller adds. */
#ifndef PRG_INPUT_WIKI_XML_CONTENT_H
#define PRG_INPUT_WIKI_XML_CONTENT_H

#include "input/wiki/origin.h"
#include "input/wiki/title.h"

#define PRG_XML_MAX_DEPTH 32

typedef struct {
    prg_title wiki;
    prg_title base; /* the URL of the wiki's main page */
    bool case_sensitive;
} prg_xml_site;

/* A <page> of the export. In its titles, spaces have been replaced by underscores. */
typedef struct {
    prg_title title;
    bool in_main_namespace;
    bool is_redirect;
    prg_title redirect_title;

    /* These describe the page's last <revision>. The text is empty unless the page is an article
     * (in namespace 0, and not a redirect) whose content model is wikitext. */
    prg_date date;
    char *text; /* the prg_xml_page_fn may overwrite it */
    size_t text_length;
    bool text_left_out; /* the page has a text, but the dump omits it */
} prg_xml_page;

typedef prg_status prg_xml_page_fn(void *context, prg_xml_page *page, prg_error *err);

typedef struct {
    /* The caller sets these four: the callback for each page, its context, and a buffer for a
     * page's text, with its size. */
    prg_xml_page_fn *take;
    void *context;
    char *text;
    size_t max_text_bytes;

    size_t depth;
    uint8_t open[PRG_XML_MAX_DEPTH + 1]; /* the kind of element at each depth */
    prg_title value;

    prg_xml_site site;
    bool main_case_known;
    prg_xml_page page;
    bool has_namespace;
    bool is_wikitext;
} prg_xml_content;

/* Resets the state for a new document. */
void prg_xml_content_restart(prg_xml_content *content);

/* `attributes` is name, value, name, value, ..., and then NULL. */
prg_status prg_xml_open_element(prg_xml_content *content, const char *name, const char **attributes,
                                prg_error *err);
prg_status prg_xml_add_characters(prg_xml_content *content, const char *bytes, size_t length,
                                  prg_error *err);
/* Closes the innermost open element. If that is a <page>, passes the page to content->take. */
prg_status prg_xml_close_element(prg_xml_content *content, prg_error *err);

/* True if the innermost open element is a page. */
bool prg_xml_is_in_page(const prg_xml_content *content);

#endif
