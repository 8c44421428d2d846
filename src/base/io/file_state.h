/* file_state.h: what the system says of a file that is open, to tell whether it is changing. */
#ifndef PRG_BASE_IO_FILE_STATE_H
#define PRG_BASE_IO_FILE_STATE_H

#include "base/io/file.h"

typedef struct {
    uint64_t bytes;
    uint64_t inode;
    /* The time of the last write. A program can set it back. */
    uint64_t modified_nanoseconds;
    /* The time of the last change of any kind, a new name or owner included. None can set it. */
    uint64_t status_nanoseconds;
} prg_file_state;

/* True if the file is a regular one, even as a standard stream. *position is then the offset at
 * which the next read begins. */
bool prg_file_position(const prg_file *file, uint64_t *position);

prg_status prg_file_get_state(const prg_file *file, prg_file_state *state, prg_error *err);

#endif
