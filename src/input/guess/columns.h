/* columns.h: which columns of a table hold the source, the target and the weight. */
#ifndef PRG_INPUT_GUESS_COLUMNS_H
#define PRG_INPUT_GUESS_COLUMNS_H

#include "input/guess/header.h"

enum { PRG_SOURCE_COLUMN, PRG_TARGET_COLUMN, PRG_WEIGHT_COLUMN };

/* The --columns option. */
typedef struct {
    size_t count;                       /* 0 if it was not given */
    prg_field names[PRG_PICKED_FIELDS]; /* as typed */
    size_t numbers[PRG_PICKED_FIELDS];  /* from 0; PRG_NO_COLUMN for a name */
} prg_column_choice;

/* text may be NULL. */
prg_status prg_parse_column_choice(const char *text, prg_column_choice *choice, prg_error *err);
/* The first row near the top that holds the first column name given in --columns, or PRG_NO_ROW. */
size_t prg_row_with_chosen_name(const prg_sample *sample, const prg_column_choice *choice);

typedef struct {
    const prg_sample *sample;
    size_t first_data;
    const prg_row *header; /* or NULL */
    size_t row_names;      /* 1 if the data has a first column that the header leaves out */
    size_t width;          /* of the data */
} prg_table_view;

/* Chooses the columns. The weight column is the one that would be used if weights were asked for,
 * or PRG_NO_COLUMN. Fails, naming --columns, if the choice does not fit the table or the table is
 * ambiguous. */
prg_status prg_choose_columns(const prg_table_view *table, const prg_column_choice *choice,
                              size_t columns[PRG_PICKED_FIELDS], prg_error *err);

#endif
