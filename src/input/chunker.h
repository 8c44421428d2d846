/* chunker.h: cutting an input file into chunks that all threads parse in parallel.
 *
 * The threads take turns to read and cut the next chunk. Each then parses the one it read, while
 * that is still in its cache. If there are several errors, the one earliest in the file is
 * reported, whatever the timing. */
#ifndef PRG_INPUT_CHUNKER_H
#define PRG_INPUT_CHUNKER_H

#include "input/source.h"
#include "input/text/fields.h"

/* A parser may read this many bytes before and after a chunk. The bytes after it are zero. */
#define PRG_CHUNK_PADDING_BYTES 128

typedef struct {
    char *bytes; /* the parser may write to them */
    size_t length;
    const char *file_name;
    uint64_t offset; /* of bytes[0] in the file, once decompressed and converted to UTF-8 */
    uint64_t line;   /* the line number of bytes[0], from 1; a line ends with LF, CRLF or CR */
    bool last;       /* the file ends with this chunk; only the last chunk can be empty */
} prg_chunk;

typedef prg_status prg_chunk_fn(void *context, unsigned worker, prg_chunk *chunk, prg_error *err);

typedef struct {
    /* Shortens chunk->length to a prefix that can be parsed alone; the rest begins the next chunk.
     * If `cut` sets the length to 0, it is called again with the same bytes and more. It must leave
     * the last chunk whole. Calls come in file order, one at a time, on the worker that will parse
     * the chunk, so `cut` can keep state between calls and leave data for that worker's `parse`. If
     * NULL, each chunk ends after its last complete row, as `dialect` defines rows. */
    prg_chunk_fn *cut;
    prg_dialect dialect; /* if it is zeroed, every line is a row */
    prg_chunk_fn *parse;
    void *context;
    unsigned workers; /* 0 for all the job's threads */
    /* The size limit of a record: a row, or other text that cannot be cut. 0 for
     * PRG_MAX_ROW_BYTES. */
    size_t max_record_bytes;
    const char *record_noun; /* what the "too long" error calls a record; NULL for "line" */
    uint64_t skip_bytes;     /* bytes to skip at the start, such as a header; whole lines only */
    bool binary;             /* the file is not text, so prg_chunk.line is not counted */
} prg_chunk_plan;

/* What prg_read_chunks takes from the budget, apart from prg_source_memory_bytes. */
uint64_t prg_chunker_memory_bytes(unsigned workers, size_t max_record_bytes);

/* Reads the whole source, calling plan->parse on each chunk, and then calls prg_source_suspend. */
prg_status prg_read_chunks(prg_job *job, prg_source *source, const prg_chunk_plan *plan,
                           prg_error *err);

/* Puts "FILE: line N: " before the message in *err, for the line that holds `place`. The parser
 * must not have changed the chunk's line ends before `place`. Errors other than PRG_ERR_INPUT are
 * left as they are. Returns err->status. */
prg_status prg_chunk_locate(const prg_chunk *chunk, const char *place, prg_error *err);

#endif
