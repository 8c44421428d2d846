/* prefixes.h: bringing the namespace prefixes of titles and links to the one form that the graph's
 * names have. With namespace 0 alone, nothing is changed: a title with a prefix matches no page. */
#ifndef PRG_INPUT_WIKI_XML_PREFIXES_H
#define PRG_INPUT_WIKI_XML_PREFIXES_H

#include "input/wiki/xml/site.h"

/* Turns the <title> of a page in a chosen namespace into its name. False if that is too long. */
bool prg_name_page(const prg_xml_site *site, int64_t namespace_number, prg_title *title);

/* Turns a normalised target into the name of the page that MediaWiki would reach, or empties it if
 * that is no page link. `is_bare_link` is for a wikitext link without a leading colon: such a link
 * to a file shows the file, and one to a category puts the page in that category. */
void prg_name_target(const prg_xml_site *site, bool is_bare_link, prg_title *target);

#endif
