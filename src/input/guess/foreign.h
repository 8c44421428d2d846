/* foreign.h: knowing the files that cannot be read, so as to say what to do with them. */
#ifndef PRG_INPUT_GUESS_FOREIGN_H
#define PRG_INPUT_GUESS_FOREIGN_H

#include "input/source.h"

/* Peeks at a source as text, from now on. Refuses archives, workbooks and the like, by marks that
 * no list of ids is likely to begin with. */
prg_status prg_peek_text(prg_source *source, prg_head *head, prg_error *err);
/* For what is about to be read as a table: bytes that are no text, and other graph languages. */
prg_status prg_refuse_other_text(const prg_head *head, prg_error *err);

#endif
