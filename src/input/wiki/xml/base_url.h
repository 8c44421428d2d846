/* base_url.h: the address of any page of a wiki, from that of its main page, which is the export's
 * <base>. The export does not say where in that address the title begins, so this goes by the
 * layouts that MediaWiki sites use. */
#ifndef PRG_INPUT_WIKI_XML_BASE_URL_H
#define PRG_INPUT_WIKI_XML_BASE_URL_H

#include "input/wiki/title.h"
#include "store/format.h"

typedef struct {
    char pattern[PRG_MAX_URL_PATTERN_BYTES + 1]; /* "https://example.org/wiki/$1" */
    prg_title main_page;                         /* "Main_Page" */
} prg_wiki_address;

/* The host in a URL, such as "en.wikipedia.org"; empty if there is none. */
prg_name prg_host_of(prg_name url);

/* False, with *address empty, unless `base` is an http or https address in which a title can be
 * found. `capitalised` says that no title begins with a lower-case letter. */
bool prg_parse_base(prg_name base, bool capitalised, prg_wiki_address *address);

#endif
