/* file_list.h: the files that a user's paths stand for.
 *
 * A directory stands for all files below it, in name order, less the entries whose names begin with
 * '_' or '.': cluster jobs leave their markers and checksums under such names. Any other path
 * stands for itself, whether or not it exists. */
#ifndef PRG_BASE_IO_FILE_LIST_H
#define PRG_BASE_IO_FILE_LIST_H

#include "base/io/file.h"

#include <prgraph/convert.h>

/* A zeroed list is empty. Without a directory, `files` is `given`, and nothing is allocated. */
typedef struct {
    prg_path_list given;
    prg_path_list files;

    size_t *ends; /* for each given path, the index after its last file */
    const char **paths;
    char *text; /* the paths, each ended by a zero byte */
} prg_file_list;

/* `given` must outlive the list. Gives a notice for each directory; one without files is an error.
 * Close the list even on failure. */
prg_status prg_file_list_open(const prg_io *io, prg_path_list given, prg_file_list *list,
                              prg_error *err);
void prg_file_list_close(prg_file_list *list);

/* The index of the first file that a given path stands for. For the index past the last path, it is
 * the count of files. */
static inline size_t prg_first_file_of(const prg_file_list *list, size_t given)
{
    return list->ends && given > 0 ? list->ends[given - 1] : given;
}

/* The size of the files together, or 0 if one is not a regular file. */
uint64_t prg_total_bytes(prg_path_list files);

#endif
