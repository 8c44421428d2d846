/* checksums.h: SHA-1 and SHA-256 of files and texts, and lists of them as sha256sum writes them. */
#ifndef TOOLS_NIGHTLY_CHECKSUMS_H
#define TOOLS_NIGHTLY_CHECKSUMS_H

#include <prgraph/status.h>

#include <limits.h>

typedef enum { CHECKSUM_SHA1, CHECKSUM_SHA256 } checksum_kind;

typedef struct {
    char hex[65]; /* in lower case */
} checksum;

prg_status checksum_of_text(const char *text, checksum *sha256, prg_error *err);
prg_status checksum_of_file(checksum_kind kind, const char *path, checksum *sum, prg_error *err);

typedef struct {
    char name[NAME_MAX + 1];
    checksum sum;
} listed_file;

/* A file that is missing or cannot be read does not match, so this fails only if interrupted. */
prg_status compare_checksum(checksum_kind kind, const char *path, checksum wanted, bool *matches,
                            prg_error *err);

typedef struct {
    listed_file *files; /* for the owner to free */
    size_t count;
    size_t malformed_line; /* the first, from 1; 0 if there is none */
} checksum_list;

/* A text that ends within the checksum of its last line is short, but not malformed. Of a name that
 * comes twice, the later checksum counts. Free the files even on failure. */
prg_status parse_checksum_list(checksum_kind kind, const char *text, checksum_list *list,
                               prg_error *err);
/* NULL if it is not listed. */
listed_file *find_listed(const checksum_list *list, const char *name);

#endif
