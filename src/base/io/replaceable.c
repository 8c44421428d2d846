#include "base/io/replaceable.h"

#include "base/io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The number of the mount that path is on, or 0 if unknown. Device numbers would not do, since a
 * bind mount can share its directory's. statx tells this only from Linux 5.8. */
static unsigned long mount_of(const char *path)
{
    int fd = open(path, O_PATH | O_CLOEXEC);
    if (fd < 0)
        return 0;
    char info_path[48];
    char info[256];
    (void)snprintf(info_path, sizeof info_path, "/proc/self/fdinfo/%d", fd);
    const char *field =
        prg_read_system_file(info_path, info, sizeof info) ? strstr(info, "mnt_id:") : NULL;
    (void)close(fd);
    return field ? strtoul(field + strlen("mnt_id:"), NULL, 10) : 0;
}

static bool is_mount_point(const char *directory, const char *path)
{
    unsigned long outer = mount_of(directory);
    unsigned long inner = mount_of(path);
    return outer != 0 && inner != 0 && inner != outer;
}

/* In a sticky directory, such as /tmp, only the owner of a file or of the directory may replace the
 * file, or a privileged process. Privilege depends on capabilities and user namespaces, so we ask
 * the kernel: rmdir applies the same rule, and only then fails because a file is no directory. */
static bool is_kept_by_sticky_bit(const struct statx *directory, const struct statx *file,
                                  const char *path)
{
    return (directory->stx_mode & S_ISVTX) && S_ISREG(file->stx_mode) &&
           file->stx_uid != geteuid() && rmdir(path) != 0 && errno == EPERM;
}

/* Returns the cause and the remedy, or NULL. */
static const char *find_obstacle(const char *directory, const char *path)
{
    struct statx parent;
    struct statx file;
    if (statx(AT_FDCWD, directory, 0, STATX_MODE, &parent) != 0)
        return NULL;
    if (parent.stx_attributes & STATX_ATTR_IMMUTABLE)
        return "its directory is immutable; undo that with chattr -i";
    if (parent.stx_attributes & STATX_ATTR_APPEND)
        return "its directory is append-only; undo that with chattr -a";

    if (statx(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW, STATX_TYPE | STATX_UID, &file) != 0)
        return NULL;
    if (is_mount_point(directory, path))
        return "it is a mount point, which cannot be replaced; mount its directory instead";
    if (file.stx_attributes & STATX_ATTR_IMMUTABLE)
        return "it is immutable; undo that with chattr -i";
    if (file.stx_attributes & STATX_ATTR_APPEND)
        return "it is append-only; undo that with chattr -a";
    if (is_kept_by_sticky_bit(&parent, &file, path))
        return "it is another user's, in a sticky directory; have its owner remove it";
    return NULL;
}

prg_status prg_check_replaceable(const char *directory, const char *path, const char *name,
                                 prg_error *err)
{
    const char *obstacle = find_obstacle(directory, path);
    if (obstacle)
        return prg_fail(err, PRG_ERR_IO, "cannot write %s: %s, or write elsewhere", name, obstacle);
    return PRG_OK;
}
