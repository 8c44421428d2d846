/* wiki_url.h: the address of a wiki's page. A pattern is an address with "$1" for the title. */
#ifndef PRG_STORE_FIELDS_WIKI_URL_H
#define PRG_STORE_FIELDS_WIKI_URL_H

#include "store/format.h"

#include <prgraph/status.h>

/* Writes the pattern for the Wikimedia wiki with this database, such as "enwiki". It is empty if
 * Wikimedia would not give a wiki that name. */
void prg_wikimedia_url_pattern(const char *database, char pattern[PRG_MAX_URL_PATTERN_BYTES + 1]);

#define PRG_URL_BOUND(title_bytes) (PRG_MAX_URL_PATTERN_BYTES + 3 * (size_t)(title_bytes))

/* Writes the page's address, with the title escaped as MediaWiki does it, and returns its length.
 * That is 0 for a pattern without "$1", and for a title whose prefix the wiki would not know. */
size_t prg_format_wiki_url(const char *pattern, prg_name title, char *url);

#endif
