/* long_rows.h: cutting lists of successors, whose rows may be longer than any chunk.
 *
 * A cut falls between rows if it can, and else between fields. The worker that gets a chunk finds
 * in its note what it would have learnt from the chunks before. */
#ifndef PRG_INPUT_TEXT_LONG_ROWS_H
#define PRG_INPUT_TEXT_LONG_ROWS_H

#include "input/chunker.h"
#include "input/text/fields.h"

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

    prg_row_note *notes; /* one for each worker, and one more for the next chunk */
    unsigned workers;
} prg_row_cutter;

uint64_t prg_row_cutter_memory_bytes(const prg_job *job);
/* Fills in the last two members. Free `notes` afterwards. */
prg_status prg_row_cutter_prepare(prg_job *job, prg_budget *budget, prg_row_cutter *cutter,
                                  prg_error *err);

/* For prg_chunk_plan.cut, with a context whose first member is the cutter. */
prg_status prg_cut_long_rows(void *context, unsigned worker, prg_chunk *chunk, prg_error *err);
/* Once the last chunk is cut. */
uint64_t prg_rows_counted(const prg_row_cutter *cutter);

#endif
