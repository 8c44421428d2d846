/* source.h: the bytes of a file or a pipe, decompressed if need be.
 *
 *     prg_source_open      detects the compression from the content
 *     prg_source_peek      shows the first bytes, as often as wanted
 *     prg_source_suspend   closes the file until it is next needed
 *     prg_source_read      reads all of it, once, from the first byte
 *
 * A peek discards its decoder, and from a pipe it keeps the raw bytes that it used. So a pipe loses
 * nothing, a waiting source holds no decompression window, and reading starts with a fresh decoder.
 * Reading advances the current progress phase by stored bytes, which are those before
 * decompression. One thread at a time. */
#ifndef PRG_INPUT_SOURCE_H
#define PRG_INPUT_SOURCE_H

#include "job/progress.h"

#define PRG_HEAD_BYTES (256 * PRG_KIB)

typedef struct prg_source prg_source;

/* The head of a source: the start of its content. */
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

/* The budget that it was opened with. Readers of the source charge their buffers to it too. */
prg_budget *prg_source_budget(const prg_source *source);
/* For messages: the path, or "standard input". */
const char *prg_source_name(const prg_source *source);
/* The size of the file as stored; 0 for a pipe. */
uint64_t prg_source_stored_bytes(const prg_source *source);
/* "gzip", "bzip2", "xz" or "zstd"; NULL if the file is plain. */
const char *prg_source_compression(const prg_source *source);
/* What reading will take from the budget, the decoder's window included. Known after a peek. */
uint64_t prg_source_memory_bytes(const prg_source *source);
/* Extra memory worth keeping free, since a later stream in the file may have a larger window. */
uint64_t prg_source_growth_bytes(const prg_source *source);

/* Treats the content as text from now on: a byte order mark is dropped, and UTF-16 is converted to
 * UTF-8. Call it before any read. */
prg_status prg_source_expect_text(prg_source *source, prg_error *err);
bool prg_source_is_utf16(const prg_source *source);

/* Call it before any read. *head stays valid through further peeks and through the calls that take
 * a const source; any other call invalidates it. */
prg_status prg_source_peek(prg_source *source, prg_head *head, prg_error *err);
/* Closes the file and frees the buffers, except for what a pipe cannot supply again. Call it
 * between peeking and reading, and after reading. */
void prg_source_suspend(prg_source *source);

/* *got is below capacity only at the end. An archive that is cut off, corrupt, or followed by
 * other bytes is an error. */
prg_status prg_source_read(prg_source *source, void *buffer, size_t capacity, size_t *got,
                           prg_error *err);

/* Decompresses ahead of the reader, if the codec can. Any number of threads may call it, even while
 * another reads, from the return of the first read until the source is suspended. */
void prg_source_decode_ahead(prg_source *source);

/* Checks whether a damaged archive caused the parse error in *err. Damage yields garbage before the
 * checksum is reached, so this decodes some way further, and replaces *err if it finds any. */
void prg_source_check_damage(prg_source *source, prg_error *err);

#endif
