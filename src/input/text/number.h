/* number.h: parsing weights as programs and spreadsheets write them, whatever the C locale. */
#ifndef PRG_INPUT_TEXT_NUMBER_H
#define PRG_INPUT_TEXT_NUMBER_H

#include "input/text/fields.h"

/* A file's decimal mark: a point or a comma. The other one is then a thousands separator. */
typedef enum {
    PRG_MARK_POINT,
    PRG_MARK_COMMA,
    /* The file's first rows did not show the mark. A number that is valid with only one mark is
     * read with that mark. "1,234" and "1.234" are valid with both: the one that holds the likely
     * mark is read as a fraction, and the other is refused. */
    PRG_MARK_LIKELY_POINT,
    PRG_MARK_LIKELY_COMMA
} prg_decimal_mark;

/* Whether the field is a number, of any sign, with either a decimal point or a decimal comma. */
bool prg_is_number(prg_field field);
/* The decimal mark with which the field is a valid number; `otherwise` if it is valid with both
 * point and comma, or with neither. */
prg_decimal_mark prg_mark_shown(prg_field field, prg_decimal_mark otherwise);

/* Parses a weight, correctly rounded. One that is missing, negative, infinite or not a number is an
 * error; the caller adds the file and line to the message. */
prg_status prg_parse_weight(prg_field field, prg_decimal_mark mark, double *weight, prg_error *err);
/* The same, but a weight below DBL_MIN keeps all its digits, where a double would hold few. */
prg_status prg_parse_wide_weight(prg_field field, prg_decimal_mark mark, long double *weight,
                                 prg_error *err);

/* The fast path for weights such as "12" and "0.375". Sets *weight and returns the number's end, or
 * returns NULL to leave it to prg_parse_weight. It reads up to 8 bytes past the number, so the text
 * must be padded. */
const char *prg_take_weight(const char *at, prg_decimal_mark mark, double *weight);

#endif
