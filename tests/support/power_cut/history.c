#include "support/power_cut.h"
#include "support/power_cut/tracer.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#define MAX_FILE_BYTES (16 * PRG_MIB)

typedef struct {
    int fd; /* held open, so that no later file can get the same inode number */
    dev_t device;
    ino_t inode;
    disk_content content;
} known_node;

typedef struct {
    disk_history *history;
    known_node nodes[MAX_DISK_NODES];
    disk_node leads_to[MAX_DISK_ENTRIES]; /* as of the last look */
    disk_node found[MAX_DISK_ENTRIES];    /* in this look */
    char buffer[MAX_FILE_BYTES];
} recorder;

/* cr_assert is too slow for code that runs at each system call. */
static void require(bool condition, const char *complaint)
{
    if (!condition)
        cr_assert_fail("cannot record the history: %s", complaint);
}

static void add_event(disk_history *history, disk_event event)
{
    require(history->event_count < MAX_DISK_EVENTS, "too many events");
    history->events[history->event_count++] = event;
}

/* Opens the node again, whether or not it has a name. */
static int reopen(const known_node *node)
{
    char path[32];
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", node->fd);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    require(fd >= 0, "a file cannot be read");
    return fd;
}

/* The node that an O_PATH descriptor stands for. Takes the descriptor over. */
static disk_node identify(recorder *self, int fd)
{
    disk_history *history = self->history;
    struct stat status;
    require(fstat(fd, &status) == 0, "a file cannot be opened");
    for (size_t n = 0; n < history->node_count; n++) {
        if (self->nodes[n].inode == status.st_ino && self->nodes[n].device == status.st_dev) {
            close(fd);
            return (disk_node)n;
        }
    }
    require(history->node_count < MAX_DISK_NODES, "too many files");
    disk_content blank = {status.st_mode, status.st_mtim, "", 0};
    if (S_ISLNK(status.st_mode)) {
        char *target = test_alloc(PATH_MAX);
        blank.length = (size_t)readlinkat(fd, "", target, PATH_MAX - 1);
        blank.bytes = target;
    }
    history->blanks[history->node_count] = blank;
    self->nodes[history->node_count] = (known_node){fd, status.st_dev, status.st_ino, blank};
    return (disk_node)history->node_count++;
}

/* Records what is new in a node. The bytes are compared, since time stamps are too coarse. */
static void read_content(recorder *self, disk_node node)
{
    known_node *known = &self->nodes[node];
    disk_content now = known->content;
    struct stat status;
    require(fstat(known->fd, &status) == 0, "a file has no status");
    now.mode = status.st_mode;
    if (S_ISREG(status.st_mode)) {
        int fd = reopen(known);
        now.length = (size_t)read(fd, self->buffer, MAX_FILE_BYTES);
        close(fd);
        require(now.length < MAX_FILE_BYTES, "a file is too large");
        now.modified = status.st_mtim;
        if (prg_compare_bytes(self->buffer, now.length, now.bytes, known->content.length) != 0)
            now.bytes = memcpy(test_alloc(now.length), self->buffer, now.length);
    }
    if (now.bytes == known->content.bytes && now.mode == known->content.mode &&
        memcmp(&now.modified, &known->content.modified, sizeof now.modified) == 0)
        return;
    known->content = now;
    add_event(self->history, (disk_event){WRITTEN, node, .content = now});
}

static size_t find_entry(recorder *self, disk_node directory, const char *path, const char *name)
{
    disk_history *history = self->history;
    for (size_t e = 0; e < history->entry_count; e++)
        if (history->entries[e].directory == directory &&
            strcmp(history->entries[e].name, name) == 0)
            return e;
    require(history->entry_count < MAX_DISK_ENTRIES, "too many names");
    history->entries[history->entry_count] =
        (disk_entry){directory, test_format("%s", name), test_format("%s/%s", path, name)};
    self->leads_to[history->entry_count] = NO_NODE;
    return history->entry_count++;
}

static void read_directory(recorder *self, disk_node directory, const char *path)
{
    DIR *listing = fdopendir(reopen(&self->nodes[directory]));
    for (const struct dirent *item; (item = readdir(listing));) {
        if (strcmp(item->d_name, ".") == 0 || strcmp(item->d_name, "..") == 0)
            continue;
        disk_node node =
            identify(self, openat(dirfd(listing), item->d_name, O_PATH | O_NOFOLLOW | O_CLOEXEC));
        size_t entry = find_entry(self, directory, path, item->d_name);
        self->found[entry] = node;
        read_content(self, node);
        if (S_ISDIR(self->nodes[node].content.mode))
            read_directory(self, node, self->history->entries[entry].path);
    }
    closedir(listing);
}

typedef enum { CREATED, GAINED, LOST, DIFFERENCES } difference;

/* Records the names that differ from the last look. Several threads may have created a file each;
 * all else is the work of one call, and so one change. Names that were gained come before those
 * that were lost, so the first event of a rename is in the directory whose sync makes it durable.
 */
static void look(void *context)
{
    recorder *self = context;
    disk_history *history = self->history;
    disk_node first_new = (disk_node)history->node_count;
    for (size_t e = 0; e < MAX_DISK_ENTRIES; e++)
        self->found[e] = NO_NODE;
    read_directory(self, 0, history->directory);

    bool continues = false;
    for (difference wanted = 0; wanted < DIFFERENCES; wanted++) {
        for (size_t e = 0; e < history->entry_count; e++) {
            disk_node node = self->found[e];
            difference kind = node >= first_new ? CREATED : node == NO_NODE ? LOST : GAINED;
            if (node == self->leads_to[e] || kind != wanted)
                continue;
            self->leads_to[e] = node;
            add_event(history, (disk_event){NAMED, node, .entry = e, .continues = continues});
            continues = kind != CREATED;
        }
    }
}

/* The file may have no name yet, and so be new to us. */
static void synced(void *context, const char *path)
{
    recorder *self = context;
    if (!path) {
        add_event(self->history, (disk_event){.kind = ALL_SYNCED});
        return;
    }
    disk_node node = identify(self, open(path, O_PATH | O_CLOEXEC));
    read_content(self, node);
    bool directory = S_ISDIR(self->nodes[node].content.mode);
    add_event(self->history,
              (disk_event){.kind = directory ? DIRECTORY_SYNCED : FILE_SYNCED, .node = node});
}

disk_history *record_history(const char *directory, const char *command)
{
    skip_if_sanitized(); /* the leak checker traces its own process, and so cannot be traced */
    disk_history *history = test_alloc(sizeof *history);
    recorder *self = test_alloc(sizeof *self);
    self->history = history;
    history->directory = directory;
    (void)identify(self, open(directory, O_PATH | O_DIRECTORY | O_CLOEXEC));
    look(self);
    synced(self, NULL);
    history->first_event = history->event_count;

    history->result = trace_command(command, (file_observer){look, synced, self});
    for (size_t n = 0; n < history->node_count; n++)
        close(self->nodes[n].fd);
    return history;
}
