#include "base/io/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns 0 or an errno value. */
static int sync_entries(const char *directory, const prg_file *inside)
{
    int fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0 && errno == EACCES)
        return !inside || syncfs(inside->fd) == 0 ? 0 : errno;
    if (fd < 0)
        return errno;
    int code = fsync(fd) == 0 ? 0 : errno;
    (void)close(fd);
    return code == EINVAL ? 0 : code;
}

prg_status prg_sync_directory(const prg_io *io, const char *directory, const prg_file *inside,
                              prg_error *err)
{
    int code = prg_fault_fires(io->interrupts, PRG_FAULT_SYNC_DIRECTORY)
                   ? EIO
                   : sync_entries(directory, inside);
    return code == 0 ? PRG_OK
                     : prg_fail_errno(err, code, "cannot sync the directory %s", directory);
}

prg_status prg_sync_parent(const prg_io *io, const char *path, prg_error *err)
{
    char *directory = prg_directory_of(io->budget, path, err);
    prg_status status = directory ? prg_sync_directory(io, directory, NULL, err) : PRG_ERR_MEMORY;
    prg_free(directory);
    return status;
}

prg_status prg_make_directory(const prg_io *io, const char *path, prg_error *err)
{
    if (prg_call_fails(io->interrupts, PRG_FAULT_MAKE_DIRECTORY, ENOSPC) ||
        (mkdir(path, 0777) != 0 && errno != EEXIST))
        return prg_fail_errno(err, errno, "cannot create the directory %s", path);

    /* ".." is the true parent even if path is a link, or ends in a slash. */
    char parent[PATH_MAX + sizeof "/.."];
    (void)snprintf(parent, sizeof parent, "%s/..", path);
    if (access(parent, F_OK) != 0)
        return prg_fail_errno(err, errno, "cannot use the directory %s", path);
    /* Sync even if it existed: whoever made it may have been killed before doing so. */
    return prg_sync_directory(io, parent, NULL, err);
}

prg_status prg_move_file(const prg_io *io, const char *path, const char *new_path, bool *found,
                         prg_error *err)
{
    *found = !prg_call_fails(io->interrupts, PRG_FAULT_RENAME, EIO) && rename(path, new_path) == 0;
    if (*found)
        return prg_sync_parent(io, new_path, err);
    int code = errno;
    /* ENOENT can also mean that the file has nowhere to go. */
    if (code == ENOENT && prg_parent_exists(new_path))
        return PRG_OK;
    return prg_fail_errno(err, code, "cannot rename %s to %s", path, new_path);
}

prg_status prg_remove_file(const prg_io *io, const char *path, bool *found, prg_error *err)
{
    *found = prg_unlink(io, path);
    if (*found)
        return prg_sync_parent(io, path, err);
    return errno == ENOENT ? PRG_OK : prg_fail_errno(err, errno, "cannot remove %s", path);
}

void prg_each_entry(const char *directory, const char *prefix, prg_entry_fn *visit, void *context)
{
    DIR *listing = opendir(directory);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        char path[PATH_MAX];
        if (strncmp(entry->d_name, prefix, strlen(prefix)) == 0 &&
            snprintf(path, sizeof path, "%s/%s", directory, entry->d_name) < PATH_MAX)
            visit(context, path);
    }
    (void)closedir(listing);
}
