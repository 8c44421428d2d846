/* long_rows.h: reading adjacency lists, whose rows may be longer than any chunk.
 *
 * A chunk is cut between rows if possible, and otherwise between fields. The worker that parses a
 * chunk gets a prg_row_note, which says what row the chunk begins in. */
#ifndef PRG_INPUT_FORMATS_LONG_ROWS_H
#define PRG_INPUT_FORMATS_LONG_ROWS_H

#include "input/batch.h"

/* The most bytes that a quoted and escaped name can take. */
#define PRG_MAX_FIELD_BYTES (2 * PRG_MAX_NAME_BYTES + 4)

typedef struct {
    uint64_t row;    /* the index of the chunk's first row, if counts_rows is set */
    bool continued;  /* the chunk begins inside a row, past that row's leading_fields */
    prg_field first; /* if `continued`: that row's first field, stored in first_bytes */
    char first_bytes[PRG_MAX_FIELD_BYTES];
} prg_row_note;

typedef struct {
    prg_dialect dialect;
    size_t leading_fields; /* this many fields at the start of a row stay in one chunk */
    size_t group_fields;   /* after those, a row is cut only at multiples of this many fields */
    bool counts_rows;      /* whether to count rows: all lines that do not begin with % */

    prg_batches batches;

    prg_row_note *notes; /* notes[worker] describes the chunk that the worker is parsing */
    prg_row_note *next;  /* the note for the next chunk */
    uint64_t rows;       /* the rows in the whole file, if counts_rows; set after reading */
} prg_row_cutter;

/* The memory that prg_read_long_rows takes. */
uint64_t prg_long_rows_memory_bytes(const prg_job *job);
/* Reads the file from `data_offset` on, like prg_batches_read, but may cut a chunk inside a row.
 * `parse` gets `cutter` as its context. */
prg_status prg_read_long_rows(const prg_file_set *file, prg_row_cutter *cutter, prg_chunk_fn *parse,
                              uint64_t data_offset, prg_error *err);

#endif
