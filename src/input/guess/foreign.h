/* foreign.h: recognising kinds of file that cannot be read, so as to say what to do with them. */
#ifndef PRG_INPUT_GUESS_FOREIGN_H
#define PRG_INPUT_GUESS_FOREIGN_H

#include "input/source.h"

/* Switches a source to text, and peeks at it. Refuses archives, workbooks and the like, by magic
 * numbers that no list of ids is likely to begin with. */
prg_status prg_peek_text(prg_source *source, prg_head *head, prg_error *err);
/* Call it before reading a file as a table. Refuses binary data and other graph languages. */
prg_status prg_refuse_other_text(const prg_head *head, prg_error *err);

#endif
