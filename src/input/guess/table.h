/* table.h: the layout of an edge list, as the options give it and its first rows suggest. */
#ifndef PRG_INPUT_GUESS_TABLE_H
#define PRG_INPUT_GUESS_TABLE_H

#include "input/guess/columns.h"

/* Where a file states its number of edges. */
typedef enum {
    PRG_COUNT_NONE,
    PRG_COUNT_IN_COMMENT, /* in a comment, which is often a little off */
    PRG_COUNT_DECLARED,   /* in a first line of node and edge counts */
    PRG_COUNT_SUSPECTED   /* the first row may be such a line, or an edge */
} prg_count_claim;

typedef struct {
    prg_dialect dialect;
    uint64_t data_offset;
    size_t columns[PRG_PICKED_FIELDS]; /* the weight column is PRG_NO_COLUMN if unused */
    prg_decimal_mark mark;

    size_t width;       /* the fields in a row, without empty ones at its end */
    bool shorter_rows;  /* a row may have fewer, as long as it has the columns */
    bool longer_rows;   /* or more */
    bool numbered;      /* the sources are numbers, so a "Total" row is no edge */
    size_t type_column; /* Gephi's "Type" column, or PRG_NO_COLUMN */

    /* The header's first bytes, to recognise repeats of it in concatenated files. */
    char header[128];
    size_t header_length;

    prg_count_claim claim;
    uint64_t claimed_edges;

    prg_error description; /* its message says what was guessed */
} prg_table;

prg_status prg_table_plan(const prg_head *head, const prg_convert_options *options,
                          prg_table *table, prg_error *err);

/* Refuses a row of the wrong width. The caller adds the file and line to the message. */
prg_status prg_table_check_width(const prg_table *table, const prg_row *row, prg_error *err);

#endif
