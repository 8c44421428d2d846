/* label_delimiter.h: guessing what separates the columns of a table of labels. */
#ifndef PRG_INPUT_LISTS_LABEL_DELIMITER_H
#define PRG_INPUT_LISTS_LABEL_DELIMITER_H

#include "input/guess/sample.h"
#include "input/lists/label_layout.h"

/* Splits the sample by its delimiter. `before` is the layout of the part before. A sample without
 * rows is no error. */
prg_status prg_split_labels(prg_sample *sample, const prg_label_layout *before, prg_error *err);

#endif
