/* files.h: the job's files and directories. Paths are relative to the job's directory. */
#ifndef TOOLS_NIGHTLY_FILES_H
#define TOOLS_NIGHTLY_FILES_H

#include "common/console.h"

#include <prgraph/job.h>

#include <limits.h>

/* Returned by value, for use within one call: unlink(path_of("dump/%s", name).text). */
typedef struct {
    char text[PATH_MAX];
} path_text;

path_text path_of(const char *format, ...) PRINTF_LIKE(1);

/* Fails with PRG_ERR_IO and "cannot VERB PATH: " and what errno says. */
prg_status fail_on(const char *verb, const char *path, prg_error *err);

/* 0 unless it is a regular file. */
uint64_t file_size(const char *path);
bool is_regular_file(const char *path);

/* The whole content of a small file, as a string that the caller frees. NULL, with errno set, if it
 * cannot be read. */
char *read_small_file(const char *path);
char *read_from_start(int fd);

/* The new file appears whole or not at all, and is synced. */
prg_status write_small_file(prg_job *job, const char *path, const char *text, prg_error *err);
prg_status copy_text_file(prg_job *job, const char *path, const char *new_path, prg_error *err);

/* Also makes its parents. It may exist already. */
prg_status make_directory(const char *path, prg_error *err);
/* Removes a file, or a directory with all that it holds. It may be gone already. */
prg_status remove_tree(const char *path, prg_error *err);
/* Makes the path's entry in its directory outlast a power cut. As for the library's outputs, it is
 * no failure if the directory cannot be read, or its file system cannot sync directories. */
prg_status sync_directory_of(const char *path, prg_error *err);
/* Renames, and does that for new_path. */
prg_status rename_durably(const char *path, const char *new_path, prg_error *err);

/* Removes each path that matches the glob pattern, unless `keep` says otherwise of its last
 * component. */
typedef bool keep_fn(const void *context, const char *name);
prg_status remove_matches(const char *pattern, keep_fn *keep, const void *context, prg_error *err);

const char *last_component(const char *path);

#endif
