/* number.h: weights, as programs and spreadsheets write them, whatever the C locale. */
#ifndef PRG_INPUT_TEXT_NUMBER_H
#define PRG_INPUT_TEXT_NUMBER_H

#include "input/text/fields.h"

/* Which of "1,234" and "1.234" is the fraction, and which has a thousands separator. */
typedef enum {
    PRG_MARK_POINT,
    PRG_MARK_COMMA,
    /* Nothing has shown it. Each number is taken as it alone can be meant; of the two above, the
     * likely one is a fraction and the other is refused. */
    PRG_MARK_LIKELY_POINT,
    PRG_MARK_LIKELY_COMMA
} prg_decimal_mark;

/* A number with either mark, of any sign. */
bool prg_is_number(prg_field field);
/* The mark under which alone the field is a number, or else `otherwise`. */
prg_decimal_mark prg_mark_shown(prg_field field, prg_decimal_mark otherwise);

/* Correctly rounded. What is missing, negative, infinite or no number is an error, whose message
 * lacks the place. */
prg_status prg_parse_weight(prg_field field, prg_decimal_mark mark, double *weight, prg_error *err);

/* The quick way for "12" and "0.375", in padded text: returns their end, or NULL to leave the
 * number to prg_parse_weight. */
const char *prg_take_weight(const char *at, prg_decimal_mark mark, double *weight);

#endif
