/* numbers.h: doubles as text that reads back exactly, whatever the locale.
 * Both calls return the length, and write no terminator. */
#ifndef PRG_OUTPUT_WRITE_NUMBERS_H
#define PRG_OUTPUT_WRITE_NUMBERS_H

#include <stddef.h>

#define PRG_MAX_NUMBER_BYTES 32

/* Writes the same text as printf's "%#.17g", several times faster. The score must be at least 0 and
 * below 1e15. */
size_t prg_format_score(double score, char out[PRG_MAX_NUMBER_BYTES]);

/* Writes the weight with few digits, but enough to read back exactly, such as "3" or "0.1". It must
 * be finite and not negative. */
size_t prg_format_weight(double weight, char out[PRG_MAX_NUMBER_BYTES]);

#endif
