/* directory.h: changing the entries of a directory.
 *
 * A new, renamed or removed entry can be undone by a power cut until its directory is synced. The
 * calls here that make, move and remove do that before they return. */
#ifndef PRG_BASE_IO_DIRECTORY_H
#define PRG_BASE_IO_DIRECTORY_H

#include "base/io/file.h"

/* Also succeeds if the directory exists. */
prg_status prg_make_directory(const prg_io *io, const char *path, prg_error *err);

/* For these two it is no error if there is no file at path, since another process may have taken
 * it. *found says whether there was one. */
prg_status prg_move_file(const prg_io *io, const char *path, const char *new_path, bool *found,
                         prg_error *err);
prg_status prg_remove_file(const prg_io *io, const char *path, bool *found, prg_error *err);

/* Makes the directory's entries durable. A directory that we may write but not read cannot be
 * opened to sync it. Then the whole file system is synced instead, through the open file `inside`;
 * if that is NULL, or the file system cannot sync directories, nothing is done. */
prg_status prg_sync_directory(const prg_io *io, const char *directory, const prg_file *inside,
                              prg_error *err);
/* The same for the directory that holds path, with no file `inside`. */
prg_status prg_sync_parent(const prg_io *io, const char *path, prg_error *err);

/* Calls `visit` with the path of each entry whose name begins with `prefix`. Does nothing if the
 * directory cannot be read. */
typedef void prg_entry_fn(void *context, const char *path);
void prg_each_entry(const char *directory, const char *prefix, prg_entry_fn *visit, void *context);

#endif
