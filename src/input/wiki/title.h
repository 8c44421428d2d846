/* title.h: turning the target of a wikitext link, as in [[target|label]], into a page's title. */
#ifndef PRG_INPUT_WIKI_TITLE_H
#define PRG_INPUT_WIKI_TITLE_H

#include "input/wiki/join/join.h"

typedef struct {
    size_t length;
    char bytes[PRG_MAX_TITLE_BYTES];
} prg_title;

/* Turns a link's target into *title: decodes %XX and HTML entities, drops Unicode direction marks,
 * trims spaces and makes each inner run of them one underscore, and removes any "#fragment" and a
 * leading colon, which *had_colon reports. The title is empty for a link within the page. Returns
 * false if it is too long to be any page's. The target's bytes are overwritten. */
bool prg_normalise_title(char *target, size_t length, prg_title *title, bool *had_colon);

/* True if the texts differ only in the case of letters, by Unicode's simple mappings. */
bool prg_equal_but_for_case(prg_name a, prg_name b);

/* Copies the title to *capital with its first character in upper case, by Unicode's simple
 * (one-to-one) mapping. False if that would change nothing or not fit. */
bool prg_capitalise_title(prg_name title, prg_title *capital);

#endif
