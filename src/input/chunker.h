/* chunker.h: cutting a source into pieces that all threads parse at once.
 *
 * The threads take turns to read and cut the next chunk, and each then parses the one it read,
 * while that is still in its cache. Of several errors the one earliest in the file is reported,
 * whatever the timing. */
#ifndef PRG_INPUT_CHUNKER_H
#define PRG_INPUT_CHUNKER_H

#include "input/source.h"
#include "input/text/fields.h"

/* This many bytes before and after a chunk may be read. Those after it are zero. */
#define PRG_CHUNK_PADDING_BYTES 128

typedef struct {
    char *bytes; /* the parser may write to them */
    size_t length;
    const char *file_name;
    uint64_t index;  /* also that of the task, for prg_await_turn */
    uint64_t offset; /* of bytes[0] in the content */
    uint64_t line;   /* of bytes[0], from 1; a line ends with LF, CRLF or CR */
    bool last;       /* the content ends here; only the last chunk can be empty */
} prg_chunk;

typedef prg_status prg_chunk_fn(void *context, unsigned worker, prg_chunk *chunk, prg_error *err);

typedef struct {
    /* Shortens chunk->length to a part that can be parsed alone; the rest begins the next chunk.
     * With a length of 0 it is asked again, about the same bytes and more. It leaves the last
     * chunk whole. Calls come in file order, one at a time, on the worker that will parse the
     * chunk, so it can carry state along and leave notes for that worker.
     * NULL cuts after the last complete row of `dialect`. */
    prg_chunk_fn *cut;
    prg_dialect dialect; /* if it is zeroed, every line is a row */
    prg_chunk_fn *parse;
    void *context;
    unsigned workers;        /* 0 for all the job's threads */
    size_t max_record_bytes; /* this many without a cut are an error; 0 for PRG_MAX_ROW_BYTES */
    const char *record_noun; /* what that error calls a record; NULL for "line" */
    uint64_t skip_bytes;     /* whole lines at the start, which the caller has seen in the head */
    bool binary;             /* lines are not counted */
} prg_chunk_plan;

/* What prg_read_chunks takes from the budget, apart from prg_source_memory_bytes. */
uint64_t prg_chunker_memory_bytes(unsigned workers, size_t max_record_bytes);

/* Reads the source to its end, and then rests it. */
prg_status prg_read_chunks(prg_job *job, prg_source *source, const prg_chunk_plan *plan,
                           prg_error *err);

/* Puts "FILE: line N: " before the message in *err, for a place in a chunk whose line ends before
 * that place are as they were read. A failure that is not about the input stays as it is.
 * Returns err->status. */
prg_status prg_chunk_locate(const prg_chunk *chunk, const char *place, prg_error *err);

#endif
