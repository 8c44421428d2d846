/* table.h: the layout of an edge list, as the options give it and its first rows suggest. */
#ifndef PRG_INPUT_GUESS_TABLE_H
#define PRG_INPUT_GUESS_TABLE_H

#include "input/guess/columns.h"

/* Where a file states its number of edges. */
typedef enum {
    PRG_COUNT_NONE,
    PRG_COUNT_IN_COMMENT, /* in a comment, which is often a little off */
    PRG_COUNT_DECLARED,   /* in a first line "NODES EDGES", confirmed by --header yes */
    PRG_COUNT_SUSPECTED   /* the first row could be "NODES EDGES", or could be an edge */
} prg_count_claim;

typedef struct {
    prg_dialect dialect;
    uint64_t data_offset;
    size_t columns[PRG_PICKED_FIELDS]; /* source, target, and weight or PRG_NO_COLUMN */
    prg_decimal_mark mark;

    size_t width;       /* the fields in a row, without empty ones at its end */
    bool shorter_rows;  /* a row may have fewer than `width` fields, if it has those in `columns` */
    bool longer_rows;   /* a row may have more than `width` fields */
    bool numbered;      /* the source column holds numbers, so a "Total" row is an error */
    size_t type_column; /* Gephi's "Type" column, or PRG_NO_COLUMN */

    /* The header's first bytes, to recognise repeats of it in concatenated files. */
    char header[128];
    size_t header_length;

    prg_count_claim claim;
    uint64_t claimed_edges;

    /* Not errors: their messages describe the layout, for a notice. The brief one does not quote a
     * first edge that might be a header. */
    prg_error description;
    prg_error brief_description;
} prg_table;

prg_status prg_table_plan(const prg_head *head, const prg_convert_options *options,
                          prg_table *table, prg_error *err);

/* Fails if the row has too few or too many fields. The caller adds the file and line to the
 * message. */
prg_status prg_table_check_width(const prg_table *table, const prg_row *row, prg_error *err);

#endif
