/* name_order.h: the two orders of names: bytewise, and by value if all are integers.
 *
 * An integer is an optional minus sign and one or more digits. Integers go by value, and equal
 * values ("7", "007") bytewise. */
#ifndef PRG_STORE_NAMES_NAME_ORDER_H
#define PRG_STORE_NAMES_NAME_ORDER_H

#include <prgraph/status.h>

#define PRG_MAX_NAME_KEY_BYTES (2 * PRG_MAX_NAME_BYTES + 3)

bool prg_name_is_integer(prg_name name);

/* Writes a wiki's title as it is stored. */
static inline void prg_underscore_spaces(char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        text[i] = (char)(text[i] == ' ' ? '_' : text[i]);
}

/* Compares two names, with a result like strcmp's. With by_value, here and in the functions below,
 * names must be integers. */
int prg_compare_names(prg_name a, prg_name b, bool by_value);

/* Writes a key that sorts bytewise as the name does, and returns its length. No key is a prefix
 * of another, so more bytes may follow it in a sort record. */
size_t prg_name_to_key(prg_name name, bool by_value, uint8_t key[PRG_MAX_NAME_KEY_BYTES]);
/* Returns the name inside a key of `length` bytes that prg_name_to_key wrote. It points into the
 * key. */
prg_name prg_name_in_key(const uint8_t *key, size_t length, bool by_value);

#endif
