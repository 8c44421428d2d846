/* mirror.h: the place that has the dumps: a server, or a local directory. Paths are relative to its
 * top, and those of directories end with a slash. */
#ifndef TOOLS_NIGHTLY_MIRROR_H
#define TOOLS_NIGHTLY_MIRROR_H

#include "nightly/files.h"
#include "nightly/transfer.h"

typedef struct {
    http_client *client;
    path_text url;
    path_text name;    /* for messages: the directory, or the URL without a password */
    bool is_local;     /* and then the name is an absolute path */
    bool is_wikimedia; /* Wikimedia's own, and no copy */
    bool was_missing;  /* the last call failed because the mirror has no such file */
} dump_mirror;

/* A relative path is taken from the current directory. Close it even on failure. */
prg_status open_mirror(const job_settings *settings, dump_mirror *mirror, prg_error *err);
void close_mirror(dump_mirror *mirror);

/* These two set *text to a string that the caller frees. A listing is in no set form, but holds the
 * name of each entry, and that of a directory with a slash after it. */
prg_status mirror_read(dump_mirror *mirror, const char *path, char **text, prg_error *err);
prg_status mirror_list(dump_mirror *mirror, const char *path, char **text, prg_error *err);

/* Reads the first BEGINNING_BYTES of a file, or all if there are fewer. */
prg_status mirror_read_beginning(dump_mirror *mirror, const char *path, uint8_t *bytes,
                                 size_t *count, prg_error *err);

/* True only if the mirror says that the file is not there. */
bool mirror_lacks(dump_mirror *mirror, const char *path);

/* Appends to the local file what it lacks of the mirror's. */
prg_status mirror_continue(dump_mirror *mirror, const char *path, const char *local_path,
                           prg_error *err);

#endif
