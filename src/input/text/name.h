/* name.h: from a field to the name that it stands for. */
#ifndef PRG_INPUT_TEXT_NAME_H
#define PRG_INPUT_TEXT_NAME_H

#include "input/text/fields.h"

#include <prgraph/job.h>

/* Where a name is put together if it differs from its field. */
typedef struct {
    uint64_t recoded; /* the names so far that were not UTF-8 */
    char bytes[PRG_MAX_NAME_BYTES + 4];
} prg_name_room;

/* Undoes quoting, and reads bytes that are not UTF-8 as Windows-1252. The name lasts as long as
 * the field, and until the room is used again. One that is empty, too long or holds a zero byte
 * is an error, whose message lacks the place. */
prg_status prg_field_name(const prg_dialect *dialect, prg_field field, prg_name_room *room,
                          prg_name *name, prg_error *err);

/* Says so, unless the count is 0. */
void prg_tell_recoded(prg_job *job, const char *file_name, uint64_t count);

#endif
