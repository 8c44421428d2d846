#include "base/io/file_state.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

bool prg_file_position(const prg_file *file, uint64_t *position)
{
    struct stat status;
    if (!file->regular && (fstat(file->fd, &status) != 0 || !S_ISREG(status.st_mode)))
        return false;
    off_t offset = lseek(file->fd, 0, SEEK_CUR);
    *position = offset > 0 ? (uint64_t)offset : 0;
    return true;
}

static uint64_t nanoseconds_of(struct timespec time)
{
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

prg_status prg_file_get_state(const prg_file *file, prg_file_state *state, prg_error *err)
{
    struct stat status;
    if (fstat(file->fd, &status) != 0)
        return prg_fail_errno(err, errno, "cannot read %s", file->name);
    *state = (prg_file_state){.bytes = (uint64_t)status.st_size,
                              .inode = status.st_ino,
                              .modified_nanoseconds = nanoseconds_of(status.st_mtim),
                              .status_nanoseconds = nanoseconds_of(status.st_ctim)};
    return PRG_OK;
}
