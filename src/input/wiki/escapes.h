/* escapes.h: the escapes of URLs (%C3%A9) and of HTML (&eacute;). */
#ifndef PRG_INPUT_WIKI_ESCAPES_H
#define PRG_INPUT_WIKI_ESCAPES_H

#include "base/common.h"

#include <stdbool.h>

/* True if every % is followed by two hexadecimal digits. */
bool prg_percents_are_valid(const char *bytes, size_t length);
/* Decodes each %XX in place, and returns the new length. Any other % stays, and so does +. */
size_t prg_decode_percents(char *bytes, size_t length);

typedef struct {
    char bytes[8]; /* UTF-8 */
    size_t length;
} prg_entity_text;

/* If the bytes begin with an HTML5 character reference, including its semicolon, decodes it into
 * *text and returns the reference's length; else returns 0. An invalid code point gives U+FFFD. */
size_t prg_decode_entity(const char *bytes, size_t length, prg_entity_text *text);

#endif
