#include "base/io/staged_file.h"

#include "base/io/directory.h"
#include "base/io/permissions.h"
#include "base/io/replaceable.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#define BUFFER_BYTES (256 * PRG_KIB)
/* Writeback is started after this many bytes, so that the final sync has little left to do. */
#define WRITEBACK_BYTES (16 * PRG_MIB)
/* The most that choose_hidden_path adds to the directory. */
#define HIDDEN_NAME_BYTES sizeof("/" PRG_HIDDEN_PREFIX "4294967295-ffffffffffffffff")

struct prg_staged_file {
    const prg_io *io;
    prg_file file;
    char final_path[PATH_MAX];  /* empty if written in place */
    char hidden_path[PATH_MAX]; /* empty while the file has no name */
    char *directory;
    uint64_t written_bytes;
    uint64_t writeback_from;
    size_t buffered_bytes;
    unsigned lost; /* the prg_loss bits of the file that is replaced */
    union {
        char buffer[BUFFER_BYTES];
        prg_attribute_space attribute_space; /* while the buffer is empty */
    };
};

/* Removes a hidden file if a killed process left it. A live process holds a lock on its file, so a
 * locked one is kept. */
static void remove_if_stale(void *context, const char *path)
{
    const prg_staged_file *staged = context;
    /* Open for writing if the file's mode allows it, since NFS locks only such descriptors; else
     * open read-only. */
    const int flags = O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
    int fd = open(path, O_RDWR | flags);
    if (fd < 0 && errno == EACCES)
        fd = open(path, O_RDONLY | flags);
    if (fd < 0)
        return;
    if (flock(fd, LOCK_EX | LOCK_NB) == 0)
        (void)prg_unlink(staged->io, path);
    (void)close(fd);
}

static void choose_hidden_path(prg_staged_file *staged)
{
    uint64_t token = 0;
    if (getrandom(&token, sizeof token, GRND_NONBLOCK) < 0)
        token = (uint64_t)(uintptr_t)staged;
    (void)snprintf(staged->hidden_path, sizeof staged->hidden_path,
                   "%s/" PRG_HIDDEN_PREFIX "%ld-%" PRIx64, staged->directory, (long)getpid(),
                   token);
}

/* Locks a new file. Returns false if another process removed it as stale before it was locked. */
static bool lock_new_file(int fd)
{
    struct stat status;
    /* A failure is harmless: where locks do not work, remove_if_stale removes nothing. */
    (void)flock(fd, LOCK_EX);
    return fstat(fd, &status) != 0 || status.st_nlink > 0;
}

static int create_hidden(prg_staged_file *staged, mode_t mode)
{
    for (;;) {
        choose_hidden_path(staged);
        int fd = open(staged->hidden_path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
        if (fd < 0)
            staged->hidden_path[0] = '\0';
        if (fd < 0 || lock_new_file(fd))
            return fd;
        (void)close(fd);
    }
}

static int create(const prg_io *io, prg_staged_file *staged, mode_t mode)
{
    /* Prefer a nameless file, but only if /proc is mounted: commit names it by linking
     * /proc/self/fd/N. */
    if (!prg_fault_fires(io->interrupts, PRG_FAULT_NO_TMPFILE) &&
        access("/proc/self/fd", X_OK) == 0) {
        int fd = open(staged->directory, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
        if (fd >= 0)
            /* Commit gives the file a hidden name for a moment; the lock keeps remove_if_stale
             * from removing it then. */
            (void)flock(fd, LOCK_EX);
        if (fd >= 0 || (errno != EOPNOTSUPP && errno != EISDIR))
            return fd;
    }
    return create_hidden(staged, mode);
}

/* Whether path names a descriptor that is already open, such as /dev/stdout. That may lead to a
 * regular file, which the shell has opened and we must not replace. */
static bool names_open_stream(const char *path)
{
    return strcmp(path, "-") == 0 || strncmp(path, "/dev/std", 8) == 0 ||
           strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/self/fd/", 14) == 0;
}

static prg_status copy_permissions(prg_staged_file *staged, const struct stat *old, prg_error *err)
{
    return prg_copy_permissions(staged->final_path, old, &staged->file, &staged->attribute_space,
                                &staged->lost, err);
}

static prg_status stage(const prg_io *io, const char *path, prg_staged_file *staged, prg_error *err)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && (errno != ENOENT || path[0] == '\0') && !names_open_stream(path))
        return prg_fail_errno(err, errno, "cannot create %s", path);
    if (names_open_stream(path) || (exists && !S_ISREG(old.st_mode)))
        return prg_file_open_stream(io, path, &staged->file, err);

    if (!prg_follow_links(path, staged->final_path))
        return prg_fail_errno(err, errno, "cannot create %s", path);
    staged->directory = prg_directory_of(io->budget, staged->final_path, err);
    if (!staged->directory)
        return PRG_ERR_MEMORY;
    if (strlen(staged->directory) + HIDDEN_NAME_BYTES > PATH_MAX)
        return prg_fail_errno(err, ENAMETOOLONG, "cannot create %s", path);
    PRG_TRY(prg_check_replaceable(staged->directory, staged->final_path, path, err));
    prg_each_entry(staged->directory, PRG_HIDDEN_PREFIX, remove_if_stale, staged);

    mode_t mode = exists ? PRG_PRIVATE_MODE : 0666;
    int fd = prg_call_fails(io->interrupts, PRG_FAULT_OPEN, EMFILE) ? -1 : create(io, staged, mode);
    if (fd < 0)
        return prg_fail_errno(err, errno, "cannot create %s", path);
    PRG_TRY(prg_file_adopt(io, fd, path, &staged->file, err));
    return exists ? copy_permissions(staged, &old, err) : PRG_OK;
}

prg_status prg_staged_file_open(const prg_io *io, const char *path, prg_staged_file **out,
                                prg_error *err)
{
    PRG_TRY_ALLOC(*out, io->budget, sizeof **out, err);
    (*out)->io = io;
    prg_status status = stage(io, path, *out, err);
    if (status != PRG_OK) {
        prg_staged_file_discard(*out);
        *out = NULL;
    }
    return status;
}

static prg_status write_through(prg_staged_file *staged, const void *data, size_t bytes,
                                prg_error *err)
{
    PRG_TRY(prg_file_write(&staged->file, data, bytes, err));
    staged->written_bytes += bytes;
    uint64_t waiting = staged->written_bytes - staged->writeback_from;
    if (staged->final_path[0] && waiting >= WRITEBACK_BYTES) {
        prg_file_start_writeback(&staged->file, staged->writeback_from, waiting);
        staged->writeback_from = staged->written_bytes;
    }
    return PRG_OK;
}

static prg_status flush(prg_staged_file *staged, prg_error *err)
{
    size_t bytes = staged->buffered_bytes;
    staged->buffered_bytes = 0;
    return write_through(staged, staged->buffer, bytes, err);
}

prg_status prg_staged_file_write(prg_staged_file *staged, const void *data, size_t bytes,
                                 prg_error *err)
{
    if (bytes > BUFFER_BYTES - staged->buffered_bytes)
        PRG_TRY(flush(staged, err));
    if (bytes >= BUFFER_BYTES)
        return write_through(staged, data, bytes, err);
    memcpy(staged->buffer + staged->buffered_bytes, data, bytes);
    staged->buffered_bytes += bytes;
    return PRG_OK;
}

static bool give_hidden_name(prg_staged_file *staged)
{
    char fd_path[32];
    (void)snprintf(fd_path, sizeof fd_path, "/proc/self/fd/%d", staged->file.fd);
    choose_hidden_path(staged);
    if (!prg_call_fails(staged->io->interrupts, PRG_FAULT_LINK, ENOSPC) &&
        linkat(AT_FDCWD, fd_path, AT_FDCWD, staged->hidden_path, AT_SYMLINK_FOLLOW) == 0)
        return true;
    staged->hidden_path[0] = '\0';
    return false;
}

static prg_status publish(prg_staged_file *staged, prg_error *err)
{
    PRG_TRY(flush(staged, err));
    if (!staged->final_path[0])
        return PRG_OK;

    /* The permissions were copied at the start, but may have changed during the work. */
    struct stat old;
    if (lstat(staged->final_path, &old) == 0 && S_ISREG(old.st_mode))
        PRG_TRY(copy_permissions(staged, &old, err));

    /* Sync first, or a power cut could leave the final name on missing data. */
    PRG_TRY(prg_file_sync(&staged->file, err));
    PRG_TRY(prg_check_cancelled(staged->io->interrupts, err));
    if (!staged->hidden_path[0] && !give_hidden_name(staged))
        return prg_fail_errno(err, errno, "cannot create %s", staged->file.name);
    if (prg_call_fails(staged->io->interrupts, PRG_FAULT_RENAME, EIO) ||
        rename(staged->hidden_path, staged->final_path) != 0)
        return prg_fail_errno(err, errno, "cannot create %s", staged->file.name);
    staged->hidden_path[0] = '\0';
    prg_tell_loss(&staged->file, staged->lost);

    prg_status status = prg_sync_directory(staged->io, staged->directory, &staged->file, err);
    if (status != PRG_OK)
        prg_error_append(err, "; %s is written, but may not survive a power cut",
                         staged->file.name);
    return status;
}

prg_status prg_staged_file_commit(prg_staged_file *staged, prg_error *err)
{
    prg_status status = publish(staged, err);
    prg_staged_file_discard(staged);
    return status;
}

void prg_staged_file_discard(prg_staged_file *staged)
{
    if (!staged)
        return;
    if (staged->hidden_path[0])
        (void)prg_unlink(staged->io, staged->hidden_path);
    prg_file_close(&staged->file);
    prg_free(staged->directory);
    prg_free(staged);
}

const prg_file *prg_staged_file_base(const prg_staged_file *staged)
{
    return &staged->file;
}
