/* staged_file.h: buffered output that appears whole or not at all.
 *
 * A job can die after an hour, and what it leaves must never pass for a result. So the file has no
 * name while it is written; it is synced, linked and renamed only on commit. Where the file system
 * lacks nameless files, it is written under a hidden name and locked; the next writer removes any
 * such file that is not locked. A pipe, a device or "-" (standard output) is written in place.
 *
 * One thread at a time. */
#ifndef PRG_BASE_IO_STAGED_FILE_H
#define PRG_BASE_IO_STAGED_FILE_H

#include "base/io/file.h"

typedef struct prg_staged_file prg_staged_file;

/* Fails now if path cannot be written or replaced, so call it before the long work. A symbolic
 * link is followed. A file that is replaced keeps its owner and permissions as far as they can be
 * kept (permissions.h); the commit gives a notice of the rest. */
prg_status prg_staged_file_open(const prg_io *io, const char *path, prg_staged_file **out,
                                prg_error *err);
prg_status prg_staged_file_write(prg_staged_file *staged, const void *data, size_t bytes,
                                 prg_error *err);
/* Flushes and syncs the file, and renames it to its final name. Frees `staged`, even on failure.
 * A failure leaves the old file, unless it is of the last step, the sync of the directory. */
prg_status prg_staged_file_commit(prg_staged_file *staged, prg_error *err);
/* Abandons the output and frees `staged`. A file already under the final name is left as it was.
 * Accepts NULL. */
void prg_staged_file_discard(prg_staged_file *staged);

/* The underlying file, for its name and kind. */
const prg_file *prg_staged_file_base(const prg_staged_file *staged);

#endif
