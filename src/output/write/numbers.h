/* numbers.h: doubles as text that reads back exactly, whatever the locale.
 * Both calls return the length, and write no terminator. */
#ifndef PRG_OUTPUT_WRITE_NUMBERS_H
#define PRG_OUTPUT_WRITE_NUMBERS_H

#include <stddef.h>

#define PRG_MAX_NUMBER_BYTES 32

/* The bytes of printf's "%#.17g", several times faster. The score is from 0 to below 1e15. */
size_t prg_format_score(double score, char out[PRG_MAX_NUMBER_BYTES]);

/* In few digits that read back the same, such as "3", "0.1". The weight is finite and not negative.
 */
size_t prg_format_weight(double weight, char out[PRG_MAX_NUMBER_BYTES]);

#endif
