#include "nightly/mirror.h"

#include <curl/curl.h>

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* Leaves room in a path_text for a dump's path, even if every byte needs a %XX. */
#define MAX_MIRROR_BYTES 1024

/* "mirror.example.org/dumps" and "localhost:8080" are URLs, as they are to curl. */
static bool is_plain_path(const char *text)
{
    size_t host_bytes = strcspn(text, "/");
    bool like_a_host = text[0] != '.' && (strcspn(text, ".:") < host_bytes ||
                                          (host_bytes == 9 && strncmp(text, "localhost", 9) == 0));
    return !strstr(text, "://") && (!like_a_host || access(text, F_OK) == 0);
}

static CURLUcode set_path(CURLU *url, const char *path)
{
    char *directory = path[0] == '/' ? NULL : getcwd(NULL, 0);
    if (path[0] != '/' && !directory)
        return CURLUE_MALFORMED_INPUT;
    path_text absolute = directory ? path_of("%s/%s", directory, path) : path_of("%s", path);
    free(directory);
    CURLUcode code = curl_url_set(url, CURLUPART_SCHEME, "file", 0);
    return code ? code : curl_url_set(url, CURLUPART_PATH, absolute.text, CURLU_URLENCODE);
}

/* Without slashes at its end. Empty if the URL has no such part. */
static path_text part_of(CURLU *url, CURLUPart which, unsigned flags)
{
    char *text = NULL;
    (void)curl_url_get(url, which, &text, flags);
    path_text part = path_of("%s", text ? text : "");
    curl_free(text);
    for (size_t length = strlen(part.text); length > 0 && part.text[length - 1] == '/';)
        part.text[--length] = '\0';
    return part;
}

static bool is_within(const char *host, const char *domain)
{
    size_t extra = strlen(host) - strlen(domain);
    return strlen(host) >= strlen(domain) && strcasecmp(host + extra, domain) == 0 &&
           (extra == 0 || host[extra - 1] == '.');
}

static prg_status locate(const char *given, CURLU *url, dump_mirror *mirror, prg_error *err)
{
    const unsigned leniency = CURLU_GUESS_SCHEME | CURLU_NON_SUPPORT_SCHEME;
    CURLUcode code = is_plain_path(given) ? set_path(url, given)
                                          : curl_url_set(url, CURLUPART_URL, given, leniency);
    if (code != CURLUE_OK)
        return fail(err, PRG_ERR_USAGE, "PRGRAPH_MIRROR is neither a path nor a URL");
    mirror->is_local = strcmp(part_of(url, CURLUPART_SCHEME, 0).text, "file") == 0;
    mirror->is_wikimedia = is_within(part_of(url, CURLUPART_HOST, 0).text, "wikimedia.org");
    mirror->url = part_of(url, CURLUPART_URL, 0);
    (void)curl_url_set(url, CURLUPART_USER, NULL, 0);
    (void)curl_url_set(url, CURLUPART_PASSWORD, NULL, 0);
    mirror->name = mirror->is_local ? part_of(url, CURLUPART_PATH, CURLU_URLDECODE)
                                    : part_of(url, CURLUPART_URL, 0);
    if (strlen(mirror->name.text) > MAX_MIRROR_BYTES)
        return fail(err, PRG_ERR_USAGE, "PRGRAPH_MIRROR is longer than %d bytes", MAX_MIRROR_BYTES);
    return PRG_OK;
}

prg_status open_mirror(const job_settings *settings, dump_mirror *mirror, prg_error *err)
{
    TRY(open_client(settings, &mirror->client, err));
    CURLU *url = curl_url();
    prg_status status = url ? locate(settings->mirror, url, mirror, err) : fail_for_memory(err);
    curl_url_cleanup(url);
    return status;
}

void close_mirror(dump_mirror *mirror)
{
    close_client(mirror->client);
}

static prg_status fail_locally(dump_mirror *mirror, const char *path, prg_error *err)
{
    mirror->was_missing = errno == ENOENT;
    return fail_on("read", path, err);
}

static prg_status request(dump_mirror *mirror, const char *path, transfer_goal goal, int fd,
                          const char *file_name, prg_error *err)
{
    mirror->was_missing = false;
    if (fd < 0)
        return fail_on("create", file_name, err);
    path_text url = path_of("%s/%s", mirror->url.text, path);
    path_text name = path_of("%s/%s", mirror->name.text, path);
    /* libcurl does not tell a missing local file from one that it may not read. */
    if (mirror->is_local && access(name.text, R_OK) != 0)
        return fail_locally(mirror, name.text, err);
    transfer_request wanted = {url.text, name.text, goal, fd, file_name};
    return transfer(mirror->client, &wanted, &mirror->was_missing, err);
}

/* Sets *fd to a file in memory, which the caller closes if all went well. */
static prg_status request_in_memory(dump_mirror *mirror, const char *path, transfer_goal goal,
                                    int *fd, prg_error *err)
{
    *fd = memfd_create("response", MFD_CLOEXEC);
    if (*fd >= 0)
        (void)fcntl(*fd, F_SETFL, O_APPEND);
    prg_status status = request(mirror, path, goal, *fd, "a file in memory", err);
    if (status != PRG_OK && *fd >= 0)
        (void)close(*fd);
    return status;
}

prg_status mirror_read(dump_mirror *mirror, const char *path, char **text, prg_error *err)
{
    *text = NULL;
    int fd;
    TRY(request_in_memory(mirror, path, WANT_DOCUMENT, &fd, err));
    *text = read_from_start(fd);
    (void)close(fd);
    return *text ? PRG_OK : fail_for_memory(err);
}

prg_status mirror_read_beginning(dump_mirror *mirror, const char *path, uint8_t *bytes,
                                 size_t *count, prg_error *err)
{
    int fd;
    TRY(request_in_memory(mirror, path, WANT_BEGINNING, &fd, err));
    ssize_t got = pread(fd, bytes, BEGINNING_BYTES, 0);
    (void)close(fd);
    *count = got > 0 ? (size_t)got : 0;
    return got < 0 ? fail_for_memory(err) : PRG_OK;
}

static bool is_said_to_be_missing(dump_mirror *mirror, const char *path, transfer_goal goal)
{
    int fd;
    prg_error ignored; /* the download will meet it again */
    if (request_in_memory(mirror, path, goal, &fd, &ignored) == PRG_OK)
        (void)close(fd);
    return mirror->was_missing;
}

bool mirror_lacks(dump_mirror *mirror, const char *path)
{
    /* Some servers answer every HEAD request with 404, so a GET must confirm it. */
    return is_said_to_be_missing(mirror, path, WANT_NOTHING) &&
           is_said_to_be_missing(mirror, path, WANT_BEGINNING);
}

prg_status mirror_continue(dump_mirror *mirror, const char *path, const char *local_path,
                           prg_error *err)
{
    int fd = open(local_path, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    prg_status status = request(mirror, path, WANT_REST, fd, local_path, err);
    if (fd >= 0 && close(fd) != 0 && status == PRG_OK)
        status = fail_on("write", local_path, err);
    return status;
}

/* Returns false, with errno set, if the directory could not be read to its end. */
static bool print_entries(DIR *directory, FILE *out)
{
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(directory);
        if (!entry)
            return errno == 0;
        struct stat status;
        bool is_file =
            fstatat(dirfd(directory), entry->d_name, &status, 0) == 0 && !S_ISDIR(status.st_mode);
        (void)fprintf(out, "%s%s\n", entry->d_name, is_file ? "" : "/");
    }
}

prg_status mirror_list(dump_mirror *mirror, const char *path, char **text, prg_error *err)
{
    if (!mirror->is_local)
        return mirror_read(mirror, path, text, err);
    *text = NULL;
    path_text name = path_of("%s/%s", mirror->name.text, path);
    DIR *directory = opendir(name.text);
    if (!directory)
        return fail_locally(mirror, name.text, err);
    size_t bytes;
    FILE *out = open_memstream(text, &bytes);
    prg_status status =
        out && print_entries(directory, out) ? PRG_OK : fail_locally(mirror, name.text, err);
    if (out && fclose(out) != 0)
        status = fail_for_memory(err);
    (void)closedir(directory);
    return status;
}
