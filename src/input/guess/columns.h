/* columns.h: which columns of a table hold the source, the target and the weight. */
#ifndef PRG_INPUT_GUESS_COLUMNS_H
#define PRG_INPUT_GUESS_COLUMNS_H

#include "input/guess/header.h"

enum { PRG_SOURCE_COLUMN, PRG_TARGET_COLUMN, PRG_WEIGHT_COLUMN };

/* The parsed --columns option: the source, the target and perhaps the weight. */
typedef struct {
    size_t count;                       /* of columns named; 0 if the option was not given */
    prg_field names[PRG_PICKED_FIELDS]; /* each column's name or number, as the user typed it */
    size_t numbers[PRG_PICKED_FIELDS];  /* counted from 0; PRG_NO_COLUMN if given by name */
} prg_column_choice;

/* Parses the argument of --columns. `text` is NULL if the option was not given. */
prg_status prg_parse_column_choice(const char *text, prg_column_choice *choice, prg_error *err);
/* The index of the first row that holds the first column name given in --columns, or PRG_NO_ROW.
 * Only the first PRG_MAX_TITLE_ROWS rows are searched. */
size_t prg_row_with_chosen_name(const prg_sample *sample, const prg_column_choice *choice);

typedef struct {
    const prg_sample *sample;
    size_t first_data;
    const prg_row *header; /* or NULL */
    size_t row_names;      /* 1 if the data has a first column that the header leaves out */
    size_t width;          /* the number of columns in the data rows */
} prg_table_view;

/* Fills `columns` with the source, target and weight columns, from --columns or by guessing. The
 * weight column is the one that would be used if weights were asked for, or PRG_NO_COLUMN. Fails,
 * with advice on --columns, if `choice` does not fit the table or the table is ambiguous. */
prg_status prg_choose_columns(const prg_table_view *table, const prg_column_choice *choice,
                              size_t columns[PRG_PICKED_FIELDS], prg_error *err);

#endif
