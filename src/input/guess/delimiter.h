/* delimiter.h: finding what separates the fields of a file. */
#ifndef PRG_INPUT_GUESS_DELIMITER_H
#define PRG_INPUT_GUESS_DELIMITER_H

#include "input/guess/sample.h"

/* Splits the sample by `given`, or if that is 0, by the delimiter that the file declares or that
 * fits it best. Fails if two fit equally well. */
prg_status prg_choose_delimiter(prg_sample *sample, char given, prg_error *err);

#endif
