/* long_rows.h: reading lists of successors, whose rows may be longer than any chunk.
 *
 * A chunk is cut between rows if possible, and otherwise between fields. The worker that parses a
 * chunk gets a note with what it needs to know from the earlier chunks. */
#ifndef PRG_INPUT_FORMATS_LONG_ROWS_H
#define PRG_INPUT_FORMATS_LONG_ROWS_H

#include "input/batch.h"

/* The most bytes that a quoted and escaped name can take. */
#define PRG_MAX_FIELD_BYTES (2 * PRG_MAX_NAME_BYTES + 4)

typedef struct {
    uint64_t row;    /* the index of the chunk's first row, if rows are counted */
    bool continued;  /* that row began, with its leading fields, in an earlier chunk */
    prg_field first; /* the first field of a continued row */
    char first_bytes[PRG_MAX_FIELD_BYTES];
} prg_row_note;

typedef struct {
    prg_dialect dialect;
    size_t leading_fields; /* the fields at the start of a row that are never cut apart */
    size_t group_fields;   /* later fields stay together in groups of this many */
    bool counts_rows;      /* count the rows: all lines that do not begin with % */

    prg_batches batches;

    prg_row_note *notes; /* for the parser: one for each worker */
    prg_row_note *next;  /* the note for the next chunk */
    uint64_t rows;       /* in the whole file, if they are counted; known after reading */
} prg_row_cutter;

/* The memory that prg_read_long_rows takes. */
uint64_t prg_long_rows_memory_bytes(const prg_job *job);
/* As prg_batches_read, from `data_offset` on. The cutter is the context of `parse`. */
prg_status prg_read_long_rows(const prg_file_set *file, prg_row_cutter *cutter, prg_chunk_fn *parse,
                              uint64_t data_offset, prg_error *err);

#endif
