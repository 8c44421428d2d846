/* wikitext.h: finding the links in a page's wikitext.
 *
 * As in MediaWiki, one pass takes out comments and the elements whose content is not wikitext,
 * and a second splits what is left at each "[[". Templates are not expanded. The time is linear
 * in the length, whatever the markup. */
#ifndef PRG_INPUT_WIKI_XML_WIKITEXT_H
#define PRG_INPUT_WIKI_XML_WIKITEXT_H

#include "base/error.h"

/* Receives a link's target as written, without the brackets or any "|label". It may overwrite
 * it. */
typedef prg_status prg_wikilink_fn(void *context, char *target, size_t length, prg_error *err);

/* Calls `take` for each [[link]] in the text. The text is overwritten. */
prg_status prg_scan_wikitext(char *text, size_t length, prg_wikilink_fn *take, void *context,
                             prg_error *err);

#endif
