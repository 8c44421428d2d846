/* delimiter.h: finding what separates the fields of a file. */
#ifndef PRG_INPUT_GUESS_DELIMITER_H
#define PRG_INPUT_GUESS_DELIMITER_H

#include "input/guess/sample.h"

/* Splits the sample's rows into fields at the delimiter `given`. If that is 0, it uses the one in
 * the file's "sep=" line, or else the one that fits best. Fails if two fit equally well. */
prg_status prg_choose_delimiter(prg_sample *sample, char given, prg_error *err);

#endif
