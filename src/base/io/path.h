/* path.h: questions about file names. Nothing here changes the disk. */
#ifndef PRG_BASE_IO_PATH_H
#define PRG_BASE_IO_PATH_H

#include "base/memory.h"

#include <limits.h>

/* What follows the last slash. */
const char *prg_last_component(const char *path);
/* The directory that holds path, as a string that the caller frees; NULL on failure. */
char *prg_directory_of(prg_budget *budget, const char *path, prg_error *err);
/* Sets `end` to path or, if that is a symbolic link, to where its chain of links ends, which need
 * not exist. Returns false, with errno set, if the links loop or the path grows too long. */
bool prg_follow_links(const char *path, char end[PATH_MAX]);

bool prg_path_exists(const char *path);
/* Whether the directory that holds path exists, whether or not path does. */
bool prg_parent_exists(const char *path);
/* True if both exist and are one regular file. "-" is standard input. */
bool prg_same_file(const char *path, const char *other_path);
/* True if neither exists yet, and writing to them would create the same file, be it through
 * links that lead nowhere so far. */
bool prg_same_new_file(const char *path, const char *other_path);

/* Enough to tell, without reading a file, whether it has changed. */
typedef struct {
    uint64_t bytes;
    uint64_t changed_nanoseconds; /* when its content last changed, since 1970 */
    char real_path[PATH_MAX];
} prg_file_stamp;

/* Fills *stamp for the file at path. Returns false unless that is a regular file; always false for
 * "-". */
bool prg_stamp_file(const char *path, prg_file_stamp *stamp);

#endif
