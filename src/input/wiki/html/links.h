/* links.h: finding the links in the body of a page of HTML.
 *
 * It reads tags as a browser does, and so accepts anything, but builds no tree: all that it needs
 * is the depth of <div>s. The time is linear in the length, and it takes no memory.
 * Linking libxml2 for this would add 2.8 MiB to the resident size of every program. */
#ifndef PRG_INPUT_WIKI_HTML_LINKS_H
#define PRG_INPUT_WIKI_HTML_LINKS_H

#include "base/error.h"

/* Receives a link's href as written, with its entities not decoded. */
typedef prg_status prg_href_fn(void *context, prg_name address, prg_error *err);

/* Calls `take` with the href of each <a> inside <div id="bodyContent">. *has_body says whether the
 * page has that <div>. */
prg_status prg_scan_html(const char *html, const char *end, prg_href_fn *take, void *context,
                         bool *has_body, prg_error *err);

#endif
