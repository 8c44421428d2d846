/* utf16.h: telling how a text is encoded, and turning UTF-16 into UTF-8. */
#ifndef PRG_INPUT_TEXT_UTF16_H
#define PRG_INPUT_TEXT_UTF16_H

#include "base/common.h"

#include <stdbool.h>

typedef enum { PRG_UTF8, PRG_UTF16_LITTLE, PRG_UTF16_BIG, PRG_UTF32 } prg_encoding;

/* Detects the encoding from the byte order mark, whose length goes to *mark_bytes. UTF-16 without a
 * mark is detected from its ASCII characters. */
prg_encoding prg_encoding_of(const uint8_t *bytes, size_t length, size_t *mark_bytes);

/* Converts all complete characters of `in` to UTF-8; `out` must hold 3/2 of `length` bytes. Returns
 * false at an unpaired surrogate. Either way, it sets the bytes read (*used) and written
 * (*made). */
bool prg_utf16_to_utf8(prg_encoding encoding, const uint8_t *in, size_t length, size_t *used,
                       uint8_t *out, size_t *made);

#endif
