#include "nightly/files.h"

#include <prgraph/output.h>

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define COPY_BYTES 65536
#define MOST_OPEN_DIRECTORIES 8

path_text path_of(const char *format, ...)
{
    path_text path;
    va_list args;
    va_start(args, format);
    (void)vsnprintf(path.text, sizeof path.text, format, args);
    va_end(args);
    return path;
}

prg_status fail_on(const char *verb, const char *path, prg_error *err)
{
    return fail(err, PRG_ERR_IO, "cannot %s %s: %s", verb, path, strerror(errno));
}

uint64_t file_size(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
}

bool is_regular_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

char *read_from_start(int fd)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return NULL;
    size_t bytes = (size_t)status.st_size;
    char *text = calloc(bytes + 1, 1);
    for (size_t done = 0; text && done < bytes;) {
        errno = EIO; /* if it ends early */
        ssize_t got = pread(fd, text + done, bytes - done, (off_t)done);
        if (got > 0) {
            done += (size_t)got;
        } else if (errno != EINTR) {
            free(text);
            return NULL;
        }
    }
    return text;
}

char *read_small_file(const char *path)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return NULL;
    char *text = read_from_start(fd);
    (void)close(fd);
    return text;
}

prg_status write_small_file(prg_job *job, const char *path, const char *text, prg_error *err)
{
    prg_output *output;
    TRY(prg_output_open(job, path, &output, err));
    if (prg_output_text(output, text, err) == PRG_OK)
        return prg_output_commit(output, err);
    prg_output_discard(output);
    return err->status;
}

static prg_status copy_text(FILE *in, const char *path, prg_output *output, prg_error *err)
{
    char text[COPY_BYTES + 1];
    for (size_t got; (got = fread(text, 1, COPY_BYTES, in)) > 0;) {
        text[got] = '\0';
        TRY(prg_output_text(output, text, err));
    }
    return ferror(in) ? fail_on("read", path, err) : PRG_OK;
}

prg_status copy_text_file(prg_job *job, const char *path, const char *new_path, prg_error *err)
{
    FILE *in = fopen(path, "re");
    if (!in)
        return fail_on("read", path, err);
    prg_output *output = NULL;
    prg_status status = prg_output_open(job, new_path, &output, err);
    if (status == PRG_OK)
        status = copy_text(in, path, output, err);
    (void)fclose(in);
    if (status == PRG_OK)
        return prg_output_commit(output, err);
    prg_output_discard(output);
    return status;
}

const char *last_component(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

prg_status sync_directory_of(const char *path, prg_error *err)
{
    path_text directory = path_of("%.*s.", (int)(last_component(path) - path), path);
    int fd = open(directory.text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
        return errno == EACCES ? PRG_OK : fail_on("open the directory of", path, err);
    prg_status status = PRG_OK;
    if (fsync(fd) != 0 && errno != EINVAL)
        status = fail_on("sync the directory of", path, err);
    (void)close(fd);
    return status;
}

prg_status make_directory(const char *path, prg_error *err)
{
    for (size_t end = 0; path[end];) {
        end += strspn(path + end, "/");
        end += strcspn(path + end, "/");
        path_text ancestor = path_of("%.*s", (int)end, path);
        if (mkdir(ancestor.text, 0777) == 0)
            TRY(sync_directory_of(ancestor.text, err));
        else if (errno != EEXIST)
            return fail_on("create the directory", ancestor.text, err);
    }
    return PRG_OK;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

prg_status remove_tree(const char *path, prg_error *err)
{
    if (nftw(path, remove_entry, MOST_OPEN_DIRECTORIES, FTW_DEPTH | FTW_PHYS) != 0 &&
        errno != ENOENT)
        return fail_on("remove", path, err);
    return PRG_OK;
}

prg_status rename_durably(const char *path, const char *new_path, prg_error *err)
{
    if (rename(path, new_path) != 0)
        return fail_on("create", new_path, err);
    return sync_directory_of(new_path, err);
}

prg_status remove_matches(const char *pattern, keep_fn *keep, const void *context, prg_error *err)
{
    glob_t matches;
    int code = glob(pattern, GLOB_ERR, NULL, &matches);
    prg_status status = code == 0 || code == GLOB_NOMATCH ? PRG_OK : fail_on("list", pattern, err);
    for (size_t m = 0; code == 0 && m < matches.gl_pathc && status == PRG_OK; m++)
        if (!keep(context, last_component(matches.gl_pathv[m])))
            status = remove_tree(matches.gl_pathv[m], err);
    globfree(&matches);
    return status;
}
