/* name.h: converting a field's text to a node's name. */
#ifndef PRG_INPUT_TEXT_NAME_H
#define PRG_INPUT_TEXT_NAME_H

#include "input/text/fields.h"

#include <prgraph/job.h>

/* Statistics on how names were written, for the notices of prg_tell_spelling. */
typedef struct {
    uint64_t recoded;      /* names that were not UTF-8 */
    uint64_t commented;    /* skipped comments that may really be data, such as "#tag" */
    bool whole_accents;    /* precomposed accents were seen, as in U+00E9 */
    bool separate_accents; /* combining accents were seen, as in "e" and U+0301 */
} prg_spelling;

/* Scratch space for a name that prg_field_name had to unescape or recode, with statistics on the
 * names seen so far. */
typedef struct {
    prg_spelling spelling;
    char bytes[PRG_MAX_NAME_BYTES + 4];
} prg_name_buffer;

/* Sets *name to the name in a field. Undoes quoting, and reads bytes that are not UTF-8 as
 * Windows-1252. The name points into the field or the buffer. A name that is empty, too long or
 * holds a zero byte is an error; the caller adds the file and line to the message. */
prg_status prg_field_name(const prg_dialect *dialect, prg_field field, prg_name_buffer *buffer,
                          prg_name *name, prg_error *err);

/* Whether the field begins with an apostrophe that prgraph's CSV would have added. */
bool prg_has_formula_guard(prg_field field);

/* Skips the comment line at the scanner. Counts it in spelling->commented if it might really be
 * data that begins with a name such as "#tag". */
void prg_skip_comment(prg_scanner *scanner, prg_spelling *spelling);

void prg_add_spelling(prg_spelling *total, prg_spelling more);
/* Gives a notice for each doubt that `spelling` records: names read as Windows-1252, comments that
 * may have been data, and accents written in two ways, which makes equal-looking names differ. */
void prg_tell_spelling(prg_job *job, const char *file_name, prg_spelling spelling);

#endif
