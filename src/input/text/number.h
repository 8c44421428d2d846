/* number.h: weights, as programs and spreadsheets write them, whatever the C locale. */
#ifndef PRG_INPUT_TEXT_NUMBER_H
#define PRG_INPUT_TEXT_NUMBER_H

#include "input/text/fields.h"

/* A file's decimal mark. The other of point and comma is then a thousands separator. */
typedef enum {
    PRG_MARK_POINT,
    PRG_MARK_COMMA,
    /* The sample did not show the mark. A number that is valid with only one mark is read with
     * that. Of "1,234" and "1.234", which are valid with both, the one with the likely mark is read
     * as a fraction and the other is refused. */
    PRG_MARK_LIKELY_POINT,
    PRG_MARK_LIKELY_COMMA
} prg_decimal_mark;

/* A number with either mark, of any sign. */
bool prg_is_number(prg_field field);
/* If the field is a number with only one of the two marks, that mark; else `otherwise`. */
prg_decimal_mark prg_mark_shown(prg_field field, prg_decimal_mark otherwise);

/* Parses a weight, correctly rounded. One that is missing, negative, infinite or not a number is an
 * error; the caller adds the file and line to the message. */
prg_status prg_parse_weight(prg_field field, prg_decimal_mark mark, double *weight, prg_error *err);

/* The fast path for numbers such as "12" and "0.375", in padded text. Returns the number's end, or
 * NULL to leave it to prg_parse_weight. */
const char *prg_take_weight(const char *at, prg_decimal_mark mark, double *weight);

#endif
