#include "base/io/file_list.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

/* Deeper directories can only be a loop of links. */
#define MAX_DEPTH 32

typedef struct {
    const prg_io *io;
    prg_file_list *list;
    size_t text_bytes;
    size_t left_out;
    char path[PATH_MAX];
    /* The open directories, outermost first, and the length of each one's path. */
    size_t depth;
    DIR *listings[MAX_DEPTH];
    size_t lengths[MAX_DEPTH];
} walk;

static bool is_directory(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static prg_status add_file(walk *self, const char *path, prg_error *err)
{
    prg_file_list *list = self->list;
    size_t bytes = strlen(path) + 1;
    char *text = prg_grow(self->io->budget, list->text, self->text_bytes + bytes, 1, err);
    if (!text)
        return PRG_ERR_MEMORY;
    list->text = text;
    memcpy(text + self->text_bytes, path, bytes);
    self->text_bytes += bytes;
    list->files.count++;
    return PRG_OK;
}

/* Opens the directory at self->path. */
static prg_status descend(walk *self, prg_error *err)
{
    if (self->depth == MAX_DEPTH)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: directories nest more than %d deep; a link may loop", self->path,
                        MAX_DEPTH);
    DIR *listing =
        prg_call_fails(self->io->interrupts, PRG_FAULT_OPEN, EMFILE) ? NULL : opendir(self->path);
    if (!listing)
        return prg_fail_errno(err, errno, "cannot open the directory %s", self->path);
    size_t length = strlen(self->path);
    self->listings[self->depth] = listing;
    self->lengths[self->depth++] = length - (self->path[length - 1] == '/');
    return PRG_OK;
}

/* Takes the next entry of the innermost directory, or closes that at its end. */
static prg_status step(walk *self, prg_error *err)
{
    size_t length = self->lengths[self->depth - 1];
    self->path[length] = '\0';
    errno = 0;
    const struct dirent *entry = readdir(self->listings[self->depth - 1]);
    if (!entry && errno != 0)
        return prg_fail_errno(err, errno, "cannot read the directory %s", self->path);
    if (!entry) {
        (void)closedir(self->listings[--self->depth]);
        return PRG_OK;
    }

    const char *name = entry->d_name;
    if (name[0] == '.' || name[0] == '_') {
        self->left_out += strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
        return PRG_OK;
    }
    if (length + 1 + strlen(name) >= sizeof self->path)
        return prg_fail_errno(err, ENAMETOOLONG, "cannot open %s/%s", self->path, name);
    (void)stpcpy(stpcpy(self->path + length, "/"), name);
    return is_directory(self->path) ? descend(self, err) : add_file(self, self->path, err);
}

static prg_status add_directory(walk *self, const char *directory, prg_error *err)
{
    size_t before = self->list->files.count;
    self->left_out = 0;
    (void)snprintf(self->path, sizeof self->path, "%s", directory);
    PRG_TRY(descend(self, err));
    while (self->depth > 0) {
        PRG_TRY(prg_check_cancelled(self->io->interrupts, err));
        PRG_TRY(step(self, err));
    }

    size_t count = self->list->files.count - before;
    prg_error line;
    prg_set_error(&line, PRG_ERR_INPUT, "%s: a directory of %zu file%s", directory, count,
                  count == 1 ? "" : "s");
    if (self->left_out > 0)
        prg_error_append(&line, ", beside %zu left out for a name that begins with _ or .",
                         self->left_out);
    if (count == 0)
        return prg_fail(err, PRG_ERR_INPUT, "%s; check the step that made it", line.message);
    self->io->on_notice(self->io->notice_context, line.message);
    return PRG_OK;
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static prg_status expand(walk *self, prg_error *err)
{
    prg_file_list *list = self->list;
    prg_path_list given = list->given;
    list->files.count = 0;
    PRG_TRY_ALLOC(list->ends, self->io->budget, given.count * sizeof *list->ends, err);
    for (size_t g = 0; g < given.count; g++) {
        PRG_TRY(
            (is_directory(given.paths[g]) ? add_directory : add_file)(self, given.paths[g], err));
        list->ends[g] = list->files.count;
    }

    PRG_TRY_ALLOC(list->paths, self->io->budget, list->files.count * sizeof *list->paths, err);
    const char *path = list->text;
    for (size_t f = 0; f < list->files.count; f++, path += strlen(path) + 1)
        list->paths[f] = path;
    for (size_t g = 0, first = 0; g < given.count; first = list->ends[g++])
        qsort(list->paths + first, list->ends[g] - first, sizeof *list->paths, compare_paths);
    list->files.paths = list->paths;
    return PRG_OK;
}

prg_status prg_file_list_open(const prg_io *io, prg_path_list given, prg_file_list *list,
                              prg_error *err)
{
    *list = (prg_file_list){.given = given, .files = given};
    size_t plain = 0;
    while (plain < given.count && !is_directory(given.paths[plain]))
        plain++;
    if (plain == given.count)
        return PRG_OK;

    walk self = {.io = io, .list = list};
    prg_status status = expand(&self, err);
    while (self.depth > 0)
        (void)closedir(self.listings[--self.depth]);
    return status;
}

void prg_file_list_close(prg_file_list *list)
{
    prg_free(list->ends);
    prg_free(list->paths);
    prg_free(list->text);
    *list = (prg_file_list){0};
}

uint64_t prg_total_bytes(prg_path_list files)
{
    uint64_t total = 0;
    for (size_t f = 0; f < files.count; f++) {
        prg_file_stamp stamp;
        if (!prg_stamp_file(files.paths[f], &stamp))
            return 0;
        total += stamp.bytes;
    }
    return total;
}
