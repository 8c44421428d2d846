#include "base/io/staged_file.h"

#include <dirent.h>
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
#define MAX_LINK_HOPS 40
#define HIDDEN_PREFIX ".prgraph-staged-"

struct prg_staged_file {
    prg_file file;
    char final_path[PATH_MAX];  /* empty if written in place */
    char hidden_path[PATH_MAX]; /* empty while the file has no name */
    char *directory;
    uint64_t written_bytes;
    uint64_t writeback_from;
    size_t buffered_bytes;
    char buffer[BUFFER_BYTES];
};

/* Removes the unfinished files (HIDDEN_PREFIX...) that killed processes left in the directory. A
 * live process holds a lock on its file, so locked ones are kept. */
static void remove_stale_files(const char *directory)
{
    DIR *listing = opendir(directory);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (strncmp(entry->d_name, HIDDEN_PREFIX, strlen(HIDDEN_PREFIX)) != 0)
            continue;
        /* Open for writing if the file's mode allows it, since NFS locks only such descriptors;
         * else open read-only. */
        const int flags = O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
        int fd = openat(dirfd(listing), entry->d_name, O_RDWR | flags);
        if (fd < 0 && errno == EACCES)
            fd = openat(dirfd(listing), entry->d_name, O_RDONLY | flags);
        if (fd < 0)
            continue;
        if (flock(fd, LOCK_EX | LOCK_NB) == 0)
            (void)unlinkat(dirfd(listing), entry->d_name, 0);
        (void)close(fd);
    }
    (void)closedir(listing);
}

static void choose_hidden_path(prg_staged_file *staged)
{
    uint64_t token = 0;
    if (getrandom(&token, sizeof token, GRND_NONBLOCK) < 0)
        token = (uint64_t)(uintptr_t)staged;
    (void)snprintf(staged->hidden_path, sizeof staged->hidden_path,
                   "%s/" HIDDEN_PREFIX "%ld-%" PRIx64, staged->directory, (long)getpid(), token);
}

/* Locks a new file. Returns false if another process removed it as stale before it was locked. */
static bool lock_new_file(int fd)
{
    struct stat status;
    /* A failure is harmless: where locks do not work, remove_stale_files removes nothing. */
    (void)flock(fd, LOCK_EX);
    return fstat(fd, &status) != 0 || status.st_nlink > 0;
}

static int create_hidden(prg_staged_file *staged)
{
    for (;;) {
        choose_hidden_path(staged);
        int fd = open(staged->hidden_path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
        if (fd < 0)
            staged->hidden_path[0] = '\0';
        if (fd < 0 || lock_new_file(fd))
            return fd;
        (void)close(fd);
    }
}

static int create(const prg_io *io, prg_staged_file *staged)
{
    /* Prefer a nameless file, but only if /proc is mounted: commit names it by linking
     * /proc/self/fd/N. */
    if (!prg_fault_fires(io->interrupts, PRG_FAULT_NO_TMPFILE) &&
        access("/proc/self/fd", X_OK) == 0) {
        int fd = open(staged->directory, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
        if (fd >= 0)
            /* Commit gives the file a hidden name for a moment; the lock keeps remove_stale_files
             * from removing it then. */
            (void)flock(fd, LOCK_EX);
        if (fd >= 0 || (errno != EOPNOTSUPP && errno != EISDIR))
            return fd;
    }
    return create_hidden(staged);
}

/* While `path` is a symbolic link, overwrites the string with the link's target, which need not
 * exist. Returns false, with errno set, if the links loop or the path grows too long. */
static bool follow_links(char path[PATH_MAX])
{
    for (int hop = 0; hop < MAX_LINK_HOPS; hop++) {
        char target[PATH_MAX];
        ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0)
            return true;
        const char *slash = strrchr(path, '/');
        size_t kept = slash && target[0] != '/' ? (size_t)(slash + 1 - path) : 0;
        errno = ENAMETOOLONG;
        if (kept + (size_t)length >= PATH_MAX)
            return false;
        memcpy(path + kept, target, (size_t)length);
        path[kept + (size_t)length] = '\0';
    }
    errno = ELOOP;
    return false;
}

/* Whether path names a descriptor that is already open, such as /dev/stdout. That may lead to a
 * regular file, which the shell has opened and we must not replace. */
static bool names_open_stream(const char *path)
{
    return strcmp(path, "-") == 0 || strncmp(path, "/dev/std", 8) == 0 ||
           strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/self/fd/", 14) == 0;
}

static prg_status stage(const prg_io *io, const char *path, prg_staged_file *staged, prg_error *err)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && (errno != ENOENT || path[0] == '\0') && !names_open_stream(path))
        return prg_fail_errno(err, errno, "cannot create %s", path);
    if (names_open_stream(path) || (exists && !S_ISREG(old.st_mode)))
        return prg_file_open_stream(io, path, &staged->file, err);

    (void)snprintf(staged->final_path, sizeof staged->final_path, "%s", path);
    if (!follow_links(staged->final_path))
        return prg_fail_errno(err, errno, "cannot create %s", path);
    staged->directory = prg_directory_of(io->budget, staged->final_path, err);
    if (!staged->directory)
        return PRG_ERR_MEMORY;
    remove_stale_files(staged->directory);

    errno = EMFILE;
    int fd = prg_fault_fires(io->interrupts, PRG_FAULT_OPEN) ? -1 : create(io, staged);
    if (fd < 0)
        return prg_fail_errno(err, errno, "cannot create %s", path);
    if (exists)
        (void)fchmod(fd, old.st_mode & 0777);
    return prg_file_adopt(io, fd, path, &staged->file, err);
}

prg_status prg_staged_file_open(const prg_io *io, const char *path, prg_staged_file **out,
                                prg_error *err)
{
    PRG_TRY_ALLOC(*out, io->budget, sizeof **out, err);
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
    return linkat(AT_FDCWD, fd_path, AT_FDCWD, staged->hidden_path, AT_SYMLINK_FOLLOW) == 0;
}

/* Syncs the file's directory, to make the rename durable. Succeeds anyway if the directory cannot
 * be opened (we may write it but not read it), or if the file system cannot sync directories:
 * neither is a reason to fail finished work. */
static prg_status sync_directory(const prg_staged_file *staged, prg_error *err)
{
    int fd = open(staged->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
        return PRG_OK;
    int code = fsync(fd) == 0 ? 0 : errno;
    (void)close(fd);
    if (code != 0 && code != EINVAL)
        return prg_fail_errno(err, code, "cannot sync the directory of %s", staged->file.name);
    return PRG_OK;
}

static prg_status publish(prg_staged_file *staged, prg_error *err)
{
    PRG_TRY(flush(staged, err));
    if (!staged->final_path[0])
        return PRG_OK;

    /* Sync first, or a power cut could leave the final name on missing data. */
    PRG_TRY(prg_file_sync(&staged->file, err));
    PRG_TRY(prg_check_cancelled(staged->file.io->interrupts, err));
    if (!staged->hidden_path[0] && !give_hidden_name(staged))
        return prg_fail_errno(err, errno, "cannot create %s", staged->file.name);
    errno = EIO;
    if (prg_fault_fires(staged->file.io->interrupts, PRG_FAULT_RENAME) ||
        rename(staged->hidden_path, staged->final_path) != 0)
        return prg_fail_errno(err, errno, "cannot create %s", staged->file.name);
    staged->hidden_path[0] = '\0';
    return sync_directory(staged, err);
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
        (void)unlink(staged->hidden_path);
    prg_file_close(&staged->file);
    prg_free(staged->directory);
    prg_free(staged);
}

const prg_file *prg_staged_file_base(const prg_staged_file *staged)
{
    return &staged->file;
}
