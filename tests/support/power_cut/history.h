/* history.h: all that happened to a directory tree while a command ran, in order.
 *
 * It is found by looking at the tree between system calls, and not by interpreting them, so it does
 * not matter how a program names or writes its files. */
#ifndef TESTS_SUPPORT_POWER_CUT_HISTORY_H
#define TESTS_SUPPORT_POWER_CUT_HISTORY_H

#include "support/programs.h"

#include <sys/stat.h>

#define MAX_DISK_NODES 900 /* each holds a descriptor during the recording */
#define MAX_DISK_ENTRIES 2000
#define MAX_DISK_EVENTS 20000

/* A file, directory or symbolic link, numbered from 0, which is the top directory. */
typedef int disk_node;
#define NO_NODE (-1)

typedef struct {
    mode_t mode;
    struct timespec modified;
    const char *bytes; /* of a file, or the target of a link */
    size_t length;
} disk_content;

/* A name that a directory had at some time. */
typedef struct {
    disk_node directory;
    const char *name;
    const char *path; /* as it was first seen, for messages */
} disk_entry;

typedef enum {
    WRITTEN,          /* `node` now has `content` */
    NAMED,            /* `entry` now leads to `node`, or to NO_NODE */
    FILE_SYNCED,      /* of `node` */
    DIRECTORY_SYNCED, /* of `node` */
    ALL_SYNCED
} disk_event_kind;

typedef struct {
    disk_event_kind kind;
    disk_node node;
    disk_content content;
    size_t entry;
    bool continues; /* is one atomic change with the event before, as the halves of a rename are */
} disk_event;

typedef struct {
    const char *directory;
    command_result result;
    disk_content blanks[MAX_DISK_NODES]; /* each node before anything was written to it */
    size_t node_count;
    disk_entry entries[MAX_DISK_ENTRIES];
    size_t entry_count;
    disk_event events[MAX_DISK_EVENTS];
    size_t event_count;
    size_t first_event; /* of the command; those before it build and sync the initial tree */
} disk_history;

#endif
