/* file.h: the one layer through which files are opened, read and written.
 *
 * A short read or write is continued, and an interrupted one is repeated unless the job is
 * cancelled. The calls that take an offset are safe in several threads at once. */
#ifndef PRG_BASE_IO_FILE_H
#define PRG_BASE_IO_FILE_H

#include "base/io/path.h"

/* Begins the name of a file that cannot be nameless, yet should not outlive its process. If one is
 * left behind, the next output in its directory removes it (staged_file.h). */
#define PRG_HIDDEN_PREFIX ".prgraph-staged-"

/* What all the files of one job share. */
typedef struct {
    prg_budget *budget; /* for their names and buffers */
    const prg_interrupts *interrupts;
    bool drop_cache;
    /* Passes a line on to the user. */
    void (*on_notice)(void *context, const char *message);
    void *notice_context;
} prg_io;

/* A zeroed prg_file is closed. */
typedef struct {
    const prg_io *io;
    int fd;
    char *name;     /* for messages: the path, or "standard input" */
    bool regular;   /* a regular file: it has a size, and can be read again */
    bool temporary; /* made by prg_file_open_temporary */
    bool borrowed;  /* a standard stream, which stays open */
    uint64_t size;  /* when it was opened; 0 unless regular */
} prg_file;

/* For reading. "-" is standard input. */
prg_status prg_file_open(const prg_io *io, const char *path, prg_file *file, prg_error *err);
/* For writing in place to a pipe or a device. "-" is standard output. */
prg_status prg_file_open_stream(const prg_io *io, const char *path, prg_file *file, prg_error *err);
/* A file without a name, which vanishes when it is closed or the process dies. */
prg_status prg_file_open_temporary(const prg_io *io, const char *directory, prg_file *file,
                                   prg_error *err);
/* Wraps an open descriptor in *file, which then owns it. Closes fd on failure. */
prg_status prg_file_adopt(const prg_io *io, int fd, const char *name, prg_file *file,
                          prg_error *err);
void prg_file_close(prg_file *file);

/* Reads from the current position. *got is below capacity only at the end of the file. */
prg_status prg_file_read(prg_file *file, void *buffer, size_t capacity, size_t *got,
                         prg_error *err);
/* Fails if the file ends first. */
prg_status prg_file_read_at(const prg_file *file, uint64_t offset, void *buffer, size_t bytes,
                            prg_error *err);
prg_status prg_file_write(prg_file *file, const void *data, size_t bytes, prg_error *err);
prg_status prg_file_write_at(const prg_file *file, uint64_t offset, const void *data, size_t bytes,
                             prg_error *err);
prg_status prg_file_sync(const prg_file *file, prg_error *err);

/* Frees the disk space of `bytes` at offset. Returns false if the file system cannot. */
bool prg_file_punch_hole(const prg_file *file, uint64_t offset, uint64_t bytes);

/* The next three are hints to the kernel, and may do nothing. This one frees the disk space from
 * `end` on, by cutting the file off there. */
void prg_file_trim(const prg_file *file, uint64_t end);
/* Evicts `bytes` at offset from the page cache, if the file's prg_io has drop_cache set. 0 bytes
 * means up to the end. */
void prg_file_drop_cache(const prg_file *file, uint64_t offset, uint64_t bytes);
void prg_file_start_writeback(const prg_file *file, uint64_t offset, uint64_t bytes);

bool prg_file_is_terminal(const prg_file *file);
/* Removes a name, not durably. Returns false, with errno set, on failure. */
bool prg_unlink(const prg_io *io, const char *path);
/* Reads a short file of /proc or /sys into `text`, as a string. Returns false if the file is
 * missing, unreadable or empty. */
bool prg_read_system_file(const char *path, char *text, size_t capacity);

#endif
