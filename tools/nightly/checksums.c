#include "nightly/checksums.h"

#include "common/signals.h"
#include "nightly/files.h"

#include <openssl/evp.h>

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define READ_BYTES (128 * 1024)

static const EVP_MD *algorithm_of(checksum_kind kind)
{
    return kind == CHECKSUM_SHA1 ? EVP_sha1() : EVP_sha256();
}

static checksum in_hex(const unsigned char *bytes, size_t count)
{
    checksum sum = {""};
    for (size_t b = 0; b < count; b++)
        (void)snprintf(sum.hex + 2 * b, 3, "%02x", bytes[b]);
    return sum;
}

static prg_status fail_to_compute(prg_error *err)
{
    return fail(err, PRG_ERR_MEMORY, "OpenSSL cannot compute a checksum");
}

prg_status checksum_of_text(const char *text, checksum *sha256, prg_error *err)
{
    unsigned char bytes[EVP_MAX_MD_SIZE];
    unsigned count;
    if (!EVP_Digest(text, strlen(text), bytes, &count, EVP_sha256(), NULL))
        return fail_to_compute(err);
    *sha256 = in_hex(bytes, count);
    return PRG_OK;
}

static prg_status digest_file(EVP_MD_CTX *digest, int fd, const char *path, checksum *sum,
                              prg_error *err)
{
    unsigned char bytes[READ_BYTES];
    for (ssize_t got; (got = read(fd, bytes, sizeof bytes)) != 0;) {
        TRY(check_signals(err));
        if (got < 0 && errno != EINTR)
            return fail_on("read", path, err);
        if (got > 0 && !EVP_DigestUpdate(digest, bytes, (size_t)got))
            return fail_to_compute(err);
    }
    unsigned count;
    if (!EVP_DigestFinal_ex(digest, bytes, &count))
        return fail_to_compute(err);
    *sum = in_hex(bytes, count);
    return PRG_OK;
}

prg_status checksum_of_file(checksum_kind kind, const char *path, checksum *sum, prg_error *err)
{
    *sum = (checksum){""};
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return fail_on("open", path, err);
    EVP_MD_CTX *digest = EVP_MD_CTX_new();
    prg_status status = digest && EVP_DigestInit_ex(digest, algorithm_of(kind), NULL)
                            ? digest_file(digest, fd, path, sum, err)
                            : fail_to_compute(err);
    EVP_MD_CTX_free(digest);
    (void)close(fd);
    return status;
}

prg_status compare_checksum(checksum_kind kind, const char *path, checksum wanted, bool *matches,
                            prg_error *err)
{
    checksum found;
    prg_status status = checksum_of_file(kind, path, &found, err);
    *matches = status == PRG_OK && strcmp(found.hex, wanted.hex) == 0;
    return status == PRG_ERR_IO ? PRG_OK : status;
}

listed_file *find_listed(const checksum_list *list, const char *name)
{
    for (size_t f = 0; f < list->count; f++)
        if (strcmp(list->files[f].name, name) == 0)
            return &list->files[f];
    return NULL;
}

static size_t count_hex_digits(const char *text)
{
    return strspn(text, "0123456789abcdefABCDEF");
}

/* A line is the checksum, spaces, perhaps * for "binary", and the name. */
static bool parse_line(const char *line, size_t length, size_t digits, listed_file *file)
{
    if (count_hex_digits(line) != digits || line[digits] != ' ')
        return false;
    const char *name = line + digits + strspn(line + digits, " ");
    name += *name == '*';
    name += strncmp(name, "./", 2) == 0 ? 2 : 0;
    size_t name_length = (size_t)(line + length - name);
    if (name_length == 0 || name_length >= sizeof file->name)
        return false;
    *file = (listed_file){0};
    memcpy(file->name, name, name_length);
    for (size_t d = 0; d < digits; d++)
        file->sum.hex[d] = (char)tolower((unsigned char)line[d]);
    return true;
}

static bool is_cut_short(const char *line)
{
    const char *rest = line + count_hex_digits(line);
    return rest[strspn(rest, " *")] == '\0';
}

static prg_status add_listed(checksum_list *list, const listed_file *file, prg_error *err)
{
    listed_file *place = find_listed(list, file->name);
    if (!place) {
        listed_file *files = reallocarray(list->files, list->count + 1, sizeof *files);
        if (!files)
            return fail_for_memory(err);
        list->files = files;
        place = &files[list->count++];
    }
    *place = *file;
    return PRG_OK;
}

prg_status parse_checksum_list(checksum_kind kind, const char *text, checksum_list *list,
                               prg_error *err)
{
    *list = (checksum_list){0};
    size_t digits = 2 * (size_t)EVP_MD_size(algorithm_of(kind));
    size_t number = 1;
    for (const char *line = text; *line; number++) {
        size_t length = strcspn(line, "\r\n");
        listed_file file;
        if (parse_line(line, length, digits, &file))
            TRY(add_listed(list, &file, err));
        else if (length > 0 && !is_cut_short(line) && !list->malformed_line)
            list->malformed_line = number;
        line += length;
        line += *line == '\r';
        line += *line == '\n';
    }
    return PRG_OK;
}
