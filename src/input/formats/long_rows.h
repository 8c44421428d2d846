/* long_rows.h: cutting lists of successors, whose rows may be longer than any chunk.
 *
 * A cut falls between rows if it can, and else between fields. The worker that gets a chunk finds
 * in its note what it would have learnt from the chunks before. */
#ifndef PRG_INPUT_FORMATS_LONG_ROWS_H
#define PRG_INPUT_FORMATS_LONG_ROWS_H

#include "input/batch.h"

/* The longest that a name can be while it is in quotes. */
#define PRG_MAX_FIELD_BYTES (2 * PRG_MAX_NAME_BYTES + 4)

typedef struct {
    uint64_t row;    /* the number of the chunk's first, from 0, if rows are counted */
    bool continued;  /* that row began earlier, and its leading fields are past */
    prg_field first; /* the first field of a continued row */
    char first_bytes[PRG_MAX_FIELD_BYTES];
} prg_row_note;

typedef struct {
    prg_dialect dialect;
    size_t leading_fields; /* a cut comes after these, */
    size_t group_fields;   /* and after whole groups of so many */
    bool counts_rows;      /* every line is a row, unless it begins with % */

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
