#include "base/io/path.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_LINK_HOPS 40 /* as many as the kernel follows */

const char *prg_last_component(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *prg_directory_of(prg_budget *budget, const char *path, prg_error *err)
{
    const char *slash = strrchr(path, '/');
    char *directory = prg_copy_string(budget, slash ? path : ".", err);
    if (directory && slash)
        directory[slash == path ? 1 : slash - path] = '\0';
    return directory;
}

bool prg_follow_links(const char *path, char end[PATH_MAX])
{
    if (snprintf(end, PATH_MAX, "%s", path) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    for (int hop = 0; hop <= MAX_LINK_HOPS; hop++) {
        char target[PATH_MAX];
        ssize_t length = readlink(end, target, sizeof target);
        if (length <= 0)
            return true;
        size_t kept = target[0] == '/' ? 0 : (size_t)(prg_last_component(end) - end);
        errno = ENAMETOOLONG;
        if (kept + (size_t)length >= PATH_MAX)
            return false;
        memcpy(end + kept, target, (size_t)length);
        end[kept + (size_t)length] = '\0';
    }
    errno = ELOOP;
    return false;
}

bool prg_path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static bool stat_parent(const char *path, struct stat *status)
{
    char parent[PATH_MAX];
    (void)snprintf(parent, sizeof parent, "%.*s.", (int)(prg_last_component(path) - path), path);
    return stat(parent, status) == 0;
}

bool prg_parent_exists(const char *path)
{
    struct stat status;
    return stat_parent(path, &status);
}

static bool stat_regular(const char *path, struct stat *status)
{
    int result = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, status) : stat(path, status);
    return result == 0 && S_ISREG(status->st_mode);
}

static bool same_inode(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

bool prg_same_file(const char *path, const char *other_path)
{
    struct stat one;
    struct stat other;
    return stat_regular(path, &one) && stat_regular(other_path, &other) && same_inode(&one, &other);
}

/* Copies path without the slashes that may follow the name of a directory, and follows links. */
static bool find_end(const char *path, char end[PATH_MAX])
{
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    char trimmed[PATH_MAX];
    (void)snprintf(trimmed, sizeof trimmed, "%.*s", (int)length, path);
    return prg_follow_links(trimmed, end);
}

bool prg_same_new_file(const char *path, const char *other_path)
{
    char end[PATH_MAX];
    char other_end[PATH_MAX];
    struct stat parent;
    struct stat other_parent;
    return !prg_path_exists(path) && find_end(path, end) && find_end(other_path, other_end) &&
           strcmp(prg_last_component(end), prg_last_component(other_end)) == 0 &&
           stat_parent(end, &parent) && stat_parent(other_end, &other_parent) &&
           same_inode(&parent, &other_parent);
}

bool prg_stamp_file(const char *path, prg_file_stamp *stamp)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || !stat_regular(path, &status))
        return false;
    stamp->bytes = (uint64_t)status.st_size;
    stamp->changed_nanoseconds =
        (uint64_t)status.st_mtim.tv_sec * 1000000000 + (uint64_t)status.st_mtim.tv_nsec;
    return realpath(path, stamp->real_path) != NULL;
}
