/* values.h: readers for the values of options. Each takes the whole word or refuses it.
 * The comments give the type of the target. */
#ifndef TOOLS_COMMON_VALUES_H
#define TOOLS_COMMON_VALUES_H

#include "common/options.h"

option_reader read_flag;      /* bool */
option_reader read_text;      /* const char *; a repeat is refused, since one would be lost */
option_reader read_word;      /* word_list, which each repeat adds to */
option_reader read_choice;    /* an enum, or unsigned */
option_reader read_count;     /* uint64_t, from 0 */
option_reader read_positive;  /* uint32_t, from 1 */
option_reader read_size;      /* uint64_t: bytes from 1, given as in 512M, 2G or 1.5GiB */
option_reader read_fraction;  /* double, from 0 to below 1 */
option_reader read_magnitude; /* double, above 0 */
option_reader read_seconds;   /* double, from 0 */
option_reader read_character; /* char; "tab" and "space" may be spelled out */

#endif
