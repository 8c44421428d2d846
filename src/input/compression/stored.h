/* stored.h: the raw bytes of a file or a pipe, before decompression, with rewinding.
 *
 * A file is rewound by opening it again. All bytes read from a pipe are kept in a buffer, until
 * prg_stored_commit says that there will be no more rewinding. A read fails if the file has changed
 * since it was first opened (watch.h). */
#ifndef PRG_INPUT_COMPRESSION_STORED_H
#define PRG_INPUT_COMPRESSION_STORED_H

#include "input/compression/watch.h"
#include "job/job.h"

#define PRG_STORED_BUFFER_BYTES (128 * PRG_KIB)

typedef struct {
    prg_job *job;
    prg_budget *budget;
    const char *name; /* for messages: the path, or "standard input" */
    prg_watch *watch;
    prg_file file; /* a regular file is closed on a rewind, and opened again on the next read */
    uint64_t read_bytes; /* from `file`, since it was opened */
    bool keeping;
    bool ended;

    uint8_t *buffer;
    size_t next; /* the bytes from buffer[next] up to buffer[end] are not yet consumed */
    size_t end;
    uint64_t offset; /* of buffer[next] in the file */
} prg_stored;

/* To make a prg_stored, set its first four members and zero the rest. The first one for a file then
 * needs prg_stored_open, which begins the watch and replaces a name of "-". A later one, with the
 * same watch, opens the file when it is read. Call prg_stored_close even if this fails. */
prg_status prg_stored_open(prg_stored *stored, prg_error *err);
void prg_stored_close(prg_stored *stored);

void prg_stored_rewind(prg_stored *stored);
void prg_stored_commit(prg_stored *stored);

/* Reads until at least `bytes` unconsumed bytes are in the buffer, unless the file ends first.
 * `bytes` must be small: at most PRG_STORED_BUFFER_BYTES. */
prg_status prg_stored_fill(prg_stored *stored, size_t bytes, prg_error *err);

static inline size_t prg_stored_ready(const prg_stored *stored)
{
    return stored->end - stored->next;
}

static inline void prg_stored_skip(prg_stored *stored, size_t bytes)
{
    stored->next += bytes;
    stored->offset += bytes;
}

/* The number of bytes read, *got, is below capacity only at the end of the file. */
prg_status prg_stored_read(prg_stored *stored, void *buffer, size_t capacity, size_t *got,
                           prg_error *err);

#endif
