/* name.h: from a field to the name that it stands for. */
#ifndef PRG_INPUT_TEXT_NAME_H
#define PRG_INPUT_TEXT_NAME_H

#include "input/text/fields.h"

#include <prgraph/job.h>

/* How the names so far were written. */
typedef struct {
    uint64_t recoded;      /* they were not UTF-8 */
    uint64_t commented;    /* they began a line with #, which made it a comment */
    bool whole_accents;    /* as in U+00E9 */
    bool separate_accents; /* as in "e" and U+0301 */
} prg_spelling;

/* Where a name is put together if it differs from its field. */
typedef struct {
    prg_spelling spelling;
    char bytes[PRG_MAX_NAME_BYTES + 4];
} prg_name_buffer;

/* Undoes quoting, and reads bytes that are not UTF-8 as Windows-1252. The name lasts as long as
 * the field, and until the room is used again. One that is empty, too long or holds a zero byte
 * is an error, whose message lacks the place. */
prg_status prg_field_name(const prg_dialect *dialect, prg_field field, prg_name_buffer *buffer,
                          prg_name *name, prg_error *err);

/* Passes the comment at which the scanner stands, and notes if it might be a name: "#tag". */
void prg_skip_comment(prg_scanner *scanner, prg_spelling *spelling);

void prg_add_spelling(prg_spelling *total, prg_spelling more);
/* A notice for each thing that was guessed, or that makes equal-looking names differ. */
void prg_tell_spelling(prg_job *job, const char *file_name, prg_spelling spelling);

#endif
