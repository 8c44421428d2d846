/* text.h: UTF-8 sequences and decimal integers. */
#ifndef PRG_BASE_TEXT_H
#define PRG_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The length of the UTF-8 character that bytes start with, or 0 if it is malformed. */
size_t prg_utf8_width(const char *bytes, size_t length);
/* Like prg_utf8_width, but also 0 for a control character. */
size_t prg_printable_width(const char *bytes, size_t length);

#define PRG_MAX_DECIMAL_BYTES 20

/* Writes value with no terminator, and returns its length. */
size_t prg_format_decimal(uint64_t value, char out[PRG_MAX_DECIMAL_BYTES]);
/* True if the bytes are exactly what prg_format_decimal writes for some *value: "7", not "007". */
bool prg_parse_decimal(const char *bytes, size_t length, uint64_t *value);

#endif
