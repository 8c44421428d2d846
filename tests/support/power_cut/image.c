#include "support/power_cut/image.h"

#include "base/hash.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

/* A directory can end up within itself, if a rename is kept and an earlier one is lost. */
#define MAX_DEPTH 16

static bool is_in(const disk_image *image, size_t entry, disk_node directory)
{
    return image->history->entries[entry].directory == directory &&
           image->leads_to[entry] != NO_NODE;
}

static uint64_t hash_node(const disk_image *image, disk_node node, unsigned depth)
{
    const disk_content *content = &image->contents[node];
    uint64_t hash = prg_hash(content->bytes, content->length, content->mode);
    for (size_t e = 0; e < image->history->entry_count && depth < MAX_DEPTH; e++) {
        if (is_in(image, e, node)) {
            const uint64_t child[] = {e, hash_node(image, image->leads_to[e], depth + 1)};
            hash = prg_hash(child, sizeof child, hash);
        }
    }
    return hash;
}

uint64_t hash_image(const disk_image *image)
{
    return hash_node(image, 0, 0);
}

static bool build_entries(const disk_image *image, disk_node directory, const char *path,
                          unsigned depth);

/* Pipes and sockets are left out. */
static bool build_node(const disk_image *image, disk_node node, const char *path, unsigned depth)
{
    const disk_content *content = &image->contents[node];
    if (S_ISLNK(content->mode))
        return symlink(content->bytes, path) == 0;
    if (S_ISREG(content->mode))
        write_bytes(path, content->bytes, content->length);
    else if (!S_ISDIR(content->mode))
        return true;
    else if (mkdir(path, 0700) != 0 || !build_entries(image, node, path, depth + 1))
        return false;
    const struct timespec times[] = {content->modified, content->modified};
    return chmod(path, content->mode & 07777) == 0 && utimensat(AT_FDCWD, path, times, 0) == 0;
}

static bool build_entries(const disk_image *image, disk_node directory, const char *path,
                          unsigned depth)
{
    for (size_t e = 0; e < image->history->entry_count && depth < MAX_DEPTH; e++)
        if (is_in(image, e, directory) &&
            !build_node(image, image->leads_to[e],
                        test_format("%s/%s", path, image->history->entries[e].name), depth))
            return false;
    return true;
}

static int remove_below_top(const char *path, const struct stat *status, int kind,
                            struct FTW *place)
{
    (void)status;
    (void)kind;
    return place->level == 0 ? 0 : remove(path);
}

void build_image(const disk_image *image)
{
    const char *top = image->history->directory;
    cr_assert(nftw(top, remove_below_top, 8, FTW_DEPTH | FTW_PHYS) == 0 &&
                  build_entries(image, 0, top, 0),
              "cannot rebuild %s", top);
}
