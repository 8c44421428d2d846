/* runs.h: the sorted runs that the sorter writes and the merge reads.
 *
 * A run's extent holds parts + 1 offsets, which say where in the extent each part begins and the
 * last one ends, and then the items. A record is its length in two bytes, and then its bytes. */
#ifndef PRG_SORT_RUNS_H
#define PRG_SORT_RUNS_H

#include "job/job.h"

#define PRG_RECORD_HEADER_BYTES 2
/* The size of a buffer for reading or writing a run; large enough for any one record. */
#define PRG_RUN_BUFFER_BYTES (64 * PRG_KIB)

typedef enum {
    PRG_SORT_KEYS,   /* a uint64_t */
    PRG_SORT_PAIRS,  /* two uint64_t, ordered by the first (the key), then the second */
    PRG_SORT_RECORDS /* bytes, in bytewise order; the key is their prg_prefix_key */
} prg_sort_kind;

typedef struct {
    prg_job *job;
    prg_budget *budget;
    prg_sort_kind kind;
    uint32_t parts;
    prg_extent *extents;
    size_t count;
} prg_runs;

static inline size_t prg_offsets_bytes(const prg_runs *runs)
{
    return (runs->parts + 1) * sizeof(uint64_t);
}

static inline size_t prg_words_per_item(prg_sort_kind kind)
{
    return kind == PRG_SORT_KEYS ? 1 : 2;
}

static inline size_t prg_record_length(const uint8_t *header)
{
    return header[0] | (size_t)header[1] << 8;
}

/* Appends to an extent through a buffer of PRG_RUN_BUFFER_BYTES. */
typedef struct {
    const prg_extent *extent;
    uint64_t offset; /* of the buffer's first byte */
    uint8_t *buffer;
    size_t buffered_bytes;
} prg_run_writer;

static inline prg_status prg_run_flush(prg_run_writer *writer, prg_error *err)
{
    size_t bytes = writer->buffered_bytes;
    writer->buffered_bytes = 0;
    writer->offset += bytes;
    return prg_extent_write(writer->extent, writer->offset - bytes, writer->buffer, bytes, err);
}

static inline prg_status prg_run_append(prg_run_writer *writer, const void *data, size_t bytes,
                                        prg_error *err)
{
    if (bytes > PRG_RUN_BUFFER_BYTES - writer->buffered_bytes)
        PRG_TRY(prg_run_flush(writer, err));
    memcpy(writer->buffer + writer->buffered_bytes, data, bytes);
    writer->buffered_bytes += bytes;
    return PRG_OK;
}

#endif
