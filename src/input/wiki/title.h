/* title.h: from the target of a link, as wikitext writes it, to the title that it means. */
#ifndef PRG_INPUT_WIKI_TITLE_H
#define PRG_INPUT_WIKI_TITLE_H

#include "input/wiki/join/join.h"

typedef struct {
    size_t length;
    char bytes[PRG_MAX_TITLE_BYTES];
} prg_title;

/* Decodes escapes, drops direction marks, makes each run of spaces one underscore, and takes off
 * a leading colon and the fragment. The title is empty for a link within the page. Returns false
 * if it is too long to be any page's. The target's bytes are overwritten. */
bool prg_normalise_title(char *target, size_t length, prg_title *title);

/* Puts the first character in upper case, by Unicode's simple (one-to-one) mapping. False if that
 * changes nothing. */
bool prg_capitalise_title(prg_name title, prg_title *capital);

#endif
