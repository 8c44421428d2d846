/* source.h: the bytes of a file or a pipe, decompressed if they need it.
 *
 *     prg_source_open   finds the compression from the content
 *     prg_source_peek   shows the first bytes, as often as wanted
 *     prg_source_rest   closes the file until it is next needed
 *     prg_source_read   goes through all of it, once, from the first byte
 *
 * Peeking keeps the stored bytes that it used and throws its decoder away. So a pipe loses
 * nothing, a waiting source holds no window, and reading can start with a decoder of another kind.
 * Reading advances the current phase by stored bytes. One thread at a time. */
#ifndef PRG_INPUT_SOURCE_H
#define PRG_INPUT_SOURCE_H

#include "job/progress.h"

#define PRG_HEAD_BYTES (256 * PRG_KIB)

typedef struct prg_source prg_source;

/* The start of the content. */
typedef struct {
    const char *file_name;
    const char *bytes;     /* with a zero after them */
    size_t length;         /* at most PRG_HEAD_BYTES */
    const char *lines_end; /* the end of its last complete line */
    bool whole;            /* it is the entire content */
} prg_head;

/* True if the file's name ends with `extension`, ignoring case and any compression suffix:
 * ".mtx" matches "a.mtx.gz". */
bool prg_has_extension(const prg_head *head, const char *extension);

/* "-" is standard input. */
prg_status prg_source_open(prg_job *job, prg_budget *budget, const char *path, prg_source **out,
                           prg_error *err);
/* Accepts NULL. */
void prg_source_close(prg_source *source);

/* The budget that it was opened with. Whatever reads it is charged to the same. */
prg_budget *prg_source_budget(const prg_source *source);
/* For messages: the path, or "standard input". */
const char *prg_source_name(const prg_source *source);
/* The size of the file as stored; 0 for a pipe. */
uint64_t prg_source_stored_bytes(const prg_source *source);
/* "gzip", "bzip2", "xz" or "zstd"; NULL if the file is plain. */
const char *prg_source_compression(const prg_source *source);
/* What reading will take from the budget, the decoder's window included. Known after a peek. */
uint64_t prg_source_memory_bytes(const prg_source *source);
/* What is worth keeping free beyond that, since a later stream may have a larger window. */
uint64_t prg_source_growth_bytes(const prg_source *source);

/* From here on a byte order mark is dropped, and UTF-16 comes out as UTF-8. Before any read. */
prg_status prg_source_expect_text(prg_source *source, prg_error *err);
bool prg_source_is_utf16(const prg_source *source);

/* Before any read. *head lasts until the next call that is not a peek or a question. */
prg_status prg_source_peek(prg_source *source, prg_head *head, prg_error *err);
/* Gives back the descriptor and the buffers, as far as they can be had again. Call it between
 * peeking and reading, and after reading. */
void prg_source_rest(prg_source *source);

/* *got is below capacity only at the end. An archive that is cut off, corrupt, or followed by
 * other bytes is an error. */
prg_status prg_source_read(prg_source *source, void *buffer, size_t capacity, size_t *got,
                           prg_error *err);

/* Decodes ahead of the reading, as far as the compression allows. Safe in any number of threads,
 * and while another reads, from the return of the first read until the source rests. */
void prg_source_help(prg_source *source);

/* Call it when the content proves malformed. A damaged archive yields garbage before its checksum
 * comes up, so this decodes some way on, and replaces *err if the archive is at fault. */
void prg_source_check_damage(prg_source *source, prg_error *err);

#endif
