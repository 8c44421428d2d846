/* content.h: collecting the site's data and the pages from the elements of a MediaWiki export.
 *
 * A parser that has checked that the tags match passes in each tag and each run of characters, in
 * order. The caller adds the file and line to error messages. */
#ifndef PRG_INPUT_WIKI_XML_CONTENT_H
#define PRG_INPUT_WIKI_XML_CONTENT_H

#include "input/wiki/origin.h"
#include "input/wiki/title.h"

#define PRG_XML_MAX_DEPTH 32

typedef struct {
    prg_title wiki;
    prg_title base; /* the address of the main page */
    bool case_sensitive;
} prg_xml_site;

/* Titles have underscores for spaces. */
typedef struct {
    prg_title title;
    bool in_main_namespace;
    bool is_redirect;
    prg_title redirect_title;

    /* Of the last revision. The text is kept only for an article in wikitext. */
    prg_date date;
    char *text; /* the callee may overwrite it */
    size_t text_length;
    bool text_left_out; /* the page has a text, but the dump omits it */
} prg_xml_page;

typedef prg_status prg_xml_page_fn(void *context, prg_xml_page *page, prg_error *err);

typedef struct {
    /* The caller sets these. */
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

/* Gets ready for a document. */
void prg_xml_content_restart(prg_xml_content *content);

/* `attributes` holds names and values by turns, and then NULL. */
prg_status prg_xml_open_element(prg_xml_content *content, const char *name, const char **attributes,
                                prg_error *err);
prg_status prg_xml_add_characters(prg_xml_content *content, const char *bytes, size_t length,
                                  prg_error *err);
/* Hands a page to `take` at its end. */
prg_status prg_xml_close_element(prg_xml_content *content, prg_error *err);

/* True if the innermost open element is a page. */
bool prg_xml_is_in_page(const prg_xml_content *content);

#endif
