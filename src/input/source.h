/* source.h: a source is an input file or pipe. Its content is its bytes, decompressed if need be.
 *
 *     prg_source_open      detects the compression from the first bytes
 *     prg_source_peek      shows the start of the content, as often as wanted
 *     prg_source_suspend   closes the file until it is next needed
 *     prg_source_read      reads all of the content, once, from the first byte
 *
 * A peek frees its decompressor, and keeps the raw bytes that it read from a pipe. So a pipe loses
 * nothing, a waiting source holds no decompression window, and reading starts with a fresh
 * decompressor. Reading advances the current progress phase by the number of raw bytes read, before
 * decompression. Only one thread at a time may use a source, except to decode ahead. */
#ifndef PRG_INPUT_SOURCE_H
#define PRG_INPUT_SOURCE_H

#include "job/progress.h"

#define PRG_HEAD_BYTES (256 * PRG_KIB)

typedef struct prg_source prg_source;

/* The first bytes of a file's content, from which its format and layout are guessed. */
typedef struct {
    const char *file_name;
    const char *bytes;     /* followed by a zero byte */
    size_t length;         /* at most PRG_HEAD_BYTES */
    const char *lines_end; /* the end of the last complete line in `bytes` */
    bool whole;            /* `bytes` holds the file's entire content */
} prg_head;

/* True if the file's name ends with `extension`, ignoring case and any compression suffix:
 * ".mtx" matches "a.mtx.gz". */
bool prg_has_extension(const prg_head *head, const char *extension);

/* "-" is standard input. `path` must outlive the source. */
prg_status prg_source_open(prg_job *job, prg_budget *budget, const char *path, prg_source **out,
                           prg_error *err);
/* Accepts NULL. */
void prg_source_close(prg_source *source);

/* For many sources, these three take the place of the two above, with one allocation for all. *out
 * gets `count` sources, which have no files until prg_source_attach opens one for each. */
prg_status prg_sources_create(prg_job *job, prg_budget *budget, size_t count, prg_source ***out,
                              prg_error *err);
prg_status prg_source_attach(prg_source *source, const char *path, prg_error *err);
/* Accepts NULL. */
void prg_sources_destroy(prg_source **sources, size_t count);

/* The budget given to prg_source_open. Code that reads the source charges its buffers to it too. */
prg_budget *prg_source_budget(const prg_source *source);
/* For messages: the path, or "standard input". */
const char *prg_source_name(const prg_source *source);
/* True for anything but a regular file. */
bool prg_source_is_pipe(const prg_source *source);
/* The size of the file as stored; 0 for a pipe. */
uint64_t prg_source_stored_bytes(const prg_source *source);
/* "gzip", "bzip2", "xz" or "zstd"; NULL if the file is plain. */
const char *prg_source_compression(const prg_source *source);
/* The most memory that the source holds while it is suspended: little, unless it is a pipe. */
uint64_t prg_source_waiting_bytes(const prg_source *source);
/* The memory that reading the source will take, including the decompressor's window. Known after a
 * peek, even one that failed because the window did not fit. */
uint64_t prg_source_memory_bytes(const prg_source *source);
/* Memory worth keeping free on top of prg_source_memory_bytes, since a later compressed stream in
 * the file may need a larger decompression window than the first. */
uint64_t prg_source_growth_bytes(const prg_source *source);

/* Detects the text encoding. Later peeks and reads then drop a byte order mark, and convert UTF-16
 * to UTF-8. Call it before any read. */
prg_status prg_source_expect_text(prg_source *source, prg_error *err);
bool prg_source_is_utf16(const prg_source *source);

/* Sets *head to the start of the content, without consuming it. Call it before any read. *head
 * stays valid through further peeks and through the calls that take a const source; any other call
 * invalidates it. */
prg_status prg_source_peek(prg_source *source, prg_head *head, prg_error *err);
/* Closes the file and frees the buffers, except for what a pipe cannot supply again. Call it
 * between peeking and reading, and after reading. */
void prg_source_suspend(prg_source *source);

/* Reads the next bytes of the content. Their number, *got, is below capacity only at the end.
 * Compressed data that is cut off, corrupt, or followed by more than zeros is an error. So is a
 * file that has changed since prg_source_open, both here and in a peek. */
prg_status prg_source_read(prg_source *source, void *buffer, size_t capacity, size_t *got,
                           prg_error *err);

/* Decompresses data for later calls of prg_source_read, if the codec supports that. Any number of
 * threads may call it, even while another reads, from the return of the first read until the source
 * is suspended. */
void prg_source_decode_ahead(prg_source *source);

/* Checks whether damaged compressed data caused the parse error in *err. Damage yields garbage
 * before the checksum is reached, so this decompresses some way further, and replaces *err if it
 * finds damage. */
void prg_source_check_damage(prg_source *source, prg_error *err);

#endif
