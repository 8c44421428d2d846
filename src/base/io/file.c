#include "base/io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define AT_POSITION UINT64_MAX
#define CANCEL_POLL_MILLISECONDS 200

static bool is_dash(const char *path)
{
    return strcmp(path, "-") == 0;
}

static prg_status describe(prg_file *file, const char *name, prg_error *err)
{
    file->name = prg_copy_string(file->io->budget, name, err);
    if (!file->name)
        return PRG_ERR_MEMORY;
    struct stat status;
    if (fstat(file->fd, &status) != 0)
        return prg_fail_errno(err, errno, "cannot open %s", name);
    if (S_ISDIR(status.st_mode))
        return prg_fail_errno(err, EISDIR, "cannot open %s", name);
    /* A redirected standard stream may start in mid-file, so it is treated like a pipe. */
    file->regular = S_ISREG(status.st_mode) && !file->borrowed;
    file->size = file->regular ? (uint64_t)status.st_size : 0;
    return PRG_OK;
}

static prg_status take(prg_file taken, const char *name, prg_file *file, prg_error *err)
{
    *file = taken;
    prg_status status = describe(file, name, err);
    if (status != PRG_OK)
        prg_file_close(file);
    return status;
}

prg_status prg_file_adopt(const prg_io *io, int fd, const char *name, prg_file *file,
                          prg_error *err)
{
    return take((prg_file){.io = io, .fd = fd}, name, file, err);
}

static prg_status open_path(const prg_io *io, const char *path, int flags, prg_file *file,
                            prg_error *err)
{
    *file = (prg_file){0};
    if (is_dash(path)) {
        bool reading = flags == O_RDONLY;
        prg_file stream = {
            .io = io, .fd = reading ? STDIN_FILENO : STDOUT_FILENO, .borrowed = true};
        return take(stream, reading ? "standard input" : "standard output", file, err);
    }
    if (prg_fault_fires(io->interrupts, PRG_FAULT_OPEN))
        return prg_fail_errno(err, EMFILE, "cannot open %s", path);

    int fd;
    do { /* opening a named pipe waits for its other end */
        PRG_TRY(prg_check_cancelled(io->interrupts, err));
        fd = open(path, flags | O_CLOEXEC | O_NOCTTY);
    } while (fd < 0 && errno == EINTR);
    if (fd < 0)
        return prg_fail_errno(err, errno, "cannot open %s", path);
    return prg_file_adopt(io, fd, path, file, err);
}

prg_status prg_file_open(const prg_io *io, const char *path, prg_file *file, prg_error *err)
{
    return open_path(io, path, O_RDONLY, file, err);
}

prg_status prg_file_open_stream(const prg_io *io, const char *path, prg_file *file, prg_error *err)
{
    return open_path(io, path, O_WRONLY | O_APPEND, file, err);
}

static int open_nameless(const prg_io *io, const char *directory)
{
    if (!prg_fault_fires(io->interrupts, PRG_FAULT_NO_TMPFILE)) {
        int fd = open(directory, O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600);
        if (fd >= 0 || (errno != EOPNOTSUPP && errno != EISDIR))
            return fd;
    }
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/" PRG_HIDDEN_PREFIX "XXXXXX", directory);
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd < 0 || prg_unlink(io, path) || errno == ENOENT)
        return fd;
    /* A file that kept its name would also keep all that is written to it. */
    int code = errno;
    (void)close(fd);
    errno = code;
    return -1;
}

prg_status prg_file_open_temporary(const prg_io *io, const char *directory, prg_file *file,
                                   prg_error *err)
{
    *file = (prg_file){0};
    char name[PATH_MAX];
    (void)snprintf(name, sizeof name, "a temporary file in %s", directory);

    int fd =
        prg_call_fails(io->interrupts, PRG_FAULT_OPEN, EMFILE) ? -1 : open_nameless(io, directory);
    if (fd < 0) {
        prg_set_errno(err, errno, "cannot create %s", name);
        prg_error_append(err, "; choose another place with --temp-dir");
        return PRG_ERR_IO;
    }
    return take((prg_file){.io = io, .fd = fd, .temporary = true}, name, file, err);
}

void prg_file_close(prg_file *file)
{
    if (!file->temporary)
        prg_file_drop_cache(file, 0, 0);
    if (file->io && !file->borrowed)
        (void)close(file->fd); /* errors are ignored: files that must last were synced */
    prg_free(file->name);
    *file = (prg_file){0};
}

static prg_status fail_transfer(const prg_file *file, int code, const char *verb, prg_error *err)
{
    prg_set_errno(err, code, "cannot %s %s", verb, file->name);
    if (code == ENOSPC || code == EDQUOT || code == EFBIG)
        prg_error_append(err, "; %s%s",
                         code == EFBIG ? "raise the file size limit" : "free some space",
                         file->temporary ? " or choose another place with --temp-dir"
                                         : " or write it elsewhere");
    return PRG_ERR_IO;
}

/* Waits until the file is ready. A pipe may never be, so this also watches for cancellation. */
static prg_status await_ready(const prg_file *file, short event, prg_error *err)
{
    struct pollfd wanted = {.fd = file->fd, .events = event};
    int ready;
    do {
        PRG_TRY(prg_check_cancelled(file->io->interrupts, err));
        ready = file->regular ? 1 : poll(&wanted, 1, CANCEL_POLL_MILLISECONDS);
    } while (ready == 0 || (ready < 0 && errno == EINTR));
    return PRG_OK;
}

static size_t perhaps_shortened(const prg_file *file, size_t bytes)
{
    return prg_fault_fires(file->io->interrupts, PRG_FAULT_SHORT_TRANSFER) ? (bytes + 1) / 2
                                                                           : bytes;
}

static prg_status read_fully(const prg_file *file, uint64_t offset, char *buffer, size_t bytes,
                             size_t *got, prg_error *err)
{
    for (*got = 0; *got < bytes;) {
        PRG_TRY(await_ready(file, POLLIN, err));
        if (prg_fault_fires(file->io->interrupts, PRG_FAULT_READ))
            return fail_transfer(file, EIO, "read", err);
        size_t wanted = perhaps_shortened(file, bytes - *got);
        ssize_t moved = offset == AT_POSITION
                            ? read(file->fd, buffer + *got, wanted)
                            : pread(file->fd, buffer + *got, wanted, (off_t)(offset + *got));
        if (moved == 0)
            break;
        if (moved > 0)
            *got += (size_t)moved;
        else if (errno != EINTR && errno != EAGAIN)
            return fail_transfer(file, errno, "read", err);
    }
    return PRG_OK;
}

prg_status prg_file_read(prg_file *file, void *buffer, size_t capacity, size_t *got, prg_error *err)
{
    return read_fully(file, AT_POSITION, buffer, capacity, got, err);
}

prg_status prg_file_read_at(const prg_file *file, uint64_t offset, void *buffer, size_t bytes,
                            prg_error *err)
{
    size_t got;
    PRG_TRY(read_fully(file, offset, buffer, bytes, &got, err));
    if (got < bytes)
        return prg_fail(err, PRG_ERR_IO,
                        "%s: offset %" PRIu64 ": the file was cut short while in use", file->name,
                        offset + got);
    return PRG_OK;
}

/* How many of `bytes` can be written now without blocking on a full pipe. A write that blocked
 * could not be cancelled. */
static size_t fitting_now(const prg_file *file, size_t bytes)
{
    int pipe_bytes = file->regular ? -1 : fcntl(file->fd, F_GETPIPE_SZ);
    if (pipe_bytes < 0)
        return bytes;
    int queued_bytes;
    bool empty = ioctl(file->fd, FIONREAD, &queued_bytes) == 0 && queued_bytes == 0;
    return prg_min(bytes, empty ? (size_t)pipe_bytes : PIPE_BUF);
}

prg_status prg_file_write_at(const prg_file *file, uint64_t offset, const void *data, size_t bytes,
                             prg_error *err)
{
    for (size_t done = 0; done < bytes;) {
        PRG_TRY(await_ready(file, POLLOUT, err));
        if (prg_fault_fires(file->io->interrupts, PRG_FAULT_WRITE))
            return fail_transfer(file, ENOSPC, "write", err);
        const char *rest = (const char *)data + done;
        size_t wanted = perhaps_shortened(file, fitting_now(file, bytes - done));
        ssize_t moved = offset == AT_POSITION
                            ? write(file->fd, rest, wanted)
                            : pwrite(file->fd, rest, wanted, (off_t)(offset + done));
        if (moved > 0)
            done += (size_t)moved;
        else if (moved == 0 || (errno != EINTR && errno != EAGAIN))
            return fail_transfer(file, moved == 0 ? ENOSPC : errno, "write", err);
    }
    return PRG_OK;
}

prg_status prg_file_write(prg_file *file, const void *data, size_t bytes, prg_error *err)
{
    return prg_file_write_at(file, AT_POSITION, data, bytes, err);
}

prg_status prg_file_sync(const prg_file *file, prg_error *err)
{
    if (prg_call_fails(file->io->interrupts, PRG_FAULT_SYNC, EIO) || fsync(file->fd) != 0)
        return fail_transfer(file, errno, "sync", err);
    return PRG_OK;
}

bool prg_file_punch_hole(const prg_file *file, uint64_t offset, uint64_t bytes)
{
    return !prg_fault_fires(file->io->interrupts, PRG_FAULT_NO_HOLES) &&
           fallocate(file->fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, (off_t)offset,
                     (off_t)bytes) == 0;
}

void prg_file_trim(const prg_file *file, uint64_t end)
{
    /* Never lengthen it: without holes, that would write zeros. */
    struct stat status;
    if (fstat(file->fd, &status) == 0 && (uint64_t)status.st_size > end)
        (void)!ftruncate(file->fd, (off_t)end);
}

void prg_file_drop_cache(const prg_file *file, uint64_t offset, uint64_t bytes)
{
    if (!file->regular || !file->io->drop_cache)
        return;
    if (file->temporary) /* write dirty pages out first, or they cannot be dropped */
        (void)sync_file_range(file->fd, (off_t)offset, (off_t)bytes,
                              SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WRITE |
                                  SYNC_FILE_RANGE_WAIT_AFTER);
    (void)posix_fadvise(file->fd, (off_t)offset, (off_t)bytes, POSIX_FADV_DONTNEED);
}

void prg_file_start_writeback(const prg_file *file, uint64_t offset, uint64_t bytes)
{
    (void)sync_file_range(file->fd, (off_t)offset, (off_t)bytes, SYNC_FILE_RANGE_WRITE);
}

bool prg_file_is_terminal(const prg_file *file)
{
    return isatty(file->fd) == 1;
}

bool prg_unlink(const prg_io *io, const char *path)
{
    return !prg_call_fails(io->interrupts, PRG_FAULT_REMOVE, EIO) && unlink(path) == 0;
}

bool prg_read_system_file(const char *path, char *text, size_t capacity)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    ssize_t got = read(fd, text, capacity - 1);
    (void)close(fd);
    text[got > 0 ? got : 0] = '\0';
    return got > 0;
}
