/* rows.h: the output formats. Each writes a fixed text (its head), a row for each node, and another
 * fixed text (its tail). */
#ifndef PRG_OUTPUT_WRITE_ROWS_H
#define PRG_OUTPUT_WRITE_ROWS_H

#include "base/error.h"
#include "output/write/escape.h"

#include <prgraph/output.h>

/* Room for two escaped names and the numbers beside them. */
#define PRG_MAX_OUTPUT_ROW_BYTES (12 * (size_t)PRG_MAX_NAME_BYTES + 256)

typedef struct {
    prg_name name;
    double score;
    uint64_t place; /* in the ranking, from 1; 0 to leave the field out */
    bool first;     /* this is the table's first row */
    bool terminal;
} prg_output_row;

typedef struct {
    const char *name;
    const char *head;
    const char *head_with_places;
    const char *tail;
    prg_escape_fn *escape;
    char *(*put_row)(char *out, const prg_output_row *row); /* returns the end of what it wrote */
} prg_row_format;

/* Sets *found to the description of `format`. Fails if there is no such format. */
prg_status prg_find_row_format(prg_output_format format, const prg_row_format **found,
                               prg_error *err);

#endif
