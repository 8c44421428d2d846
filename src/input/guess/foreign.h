/* foreign.h: recognising kinds of file that cannot be read, so as to say what to do with them. */
#ifndef PRG_INPUT_GUESS_FOREIGN_H
#define PRG_INPUT_GUESS_FOREIGN_H

#include "input/source.h"

/* Sets *head to the start of the file as UTF-8 text, by prg_source_expect_text and prg_source_peek.
 * Fails if the file is a zip or tar archive, a workbook or the like. Those are recognised by magic
 * numbers that no list of ids is likely to begin with. */
prg_status prg_peek_text(prg_source *source, prg_head *head, prg_error *err);
/* Fails if the file is binary data, or is in a format that prgraph does not read, such as GraphML,
 * DOT or JSON. Call it before reading a file as a table. */
prg_status prg_refuse_other_text(const prg_head *head, prg_error *err);

#endif
