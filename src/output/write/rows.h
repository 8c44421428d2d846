/* rows.h: the output formats. Each writes a head, a row for each node, and a tail.
 *
 * A row is any struct, and a column says where in it a value lies. */
#ifndef PRG_OUTPUT_WRITE_ROWS_H
#define PRG_OUTPUT_WRITE_ROWS_H

#include "base/error.h"
#include "output/write/escape.h"

#include <prgraph/output.h>

/* Room for two escaped names and the numbers beside them, or for any head. */
#define PRG_MAX_OUTPUT_ROW_BYTES (12 * (size_t)PRG_MAX_NAME_BYTES + 256)
#define PRG_MAX_TABLE_COLUMNS (PRG_MAX_FIELDS + 8)

typedef enum {
    PRG_CELL_TEXT,   /* a prg_name, which is empty if the value is missing */
    PRG_CELL_DIGITS, /* likewise, but it spells an integer */
    PRG_CELL_COUNT,  /* a uint64_t */
    PRG_CELL_SCORE   /* a double that prg_format_score takes */
} prg_cell_type;

typedef struct {
    const char *heading; /* at most PRG_MAX_FIELD_NAME_BYTES */
    prg_cell_type type;
    size_t offset; /* within a row */
} prg_column;

/* What a table looks like. PRG_OUTPUT_RANKMANIAC needs two columns at least, and writes the second
 * before the first. */
typedef struct {
    prg_output_format format;
    bool raw_names;
    bool tsv_header;
    size_t count;
    prg_column columns[PRG_MAX_TABLE_COLUMNS];
} prg_columns;

typedef struct prg_row_layout prg_row_layout;

/* Returns the end of what it wrote. `first` is set for a table's first row. */
typedef char *prg_put_row_fn(const prg_row_layout *layout, const void *row, bool first, char *out);

typedef struct {
    const char *name;
    prg_escape_fn *escape;
    prg_escape_fn *escape_raw;
    prg_put_row_fn *put_row;
    char separator; /* between a row's values; 0 if they have keys instead */
    const char *head;
    const char *tail;
} prg_row_format;

/* Sets *found to the description of `format`. Fails if there is no such format. */
prg_status prg_find_row_format(prg_output_format format, const prg_row_format **found,
                               prg_error *err);

/* Columns made ready for one output. Any number of threads may write rows with it. */
struct prg_row_layout {
    prg_columns table;
    const prg_row_format *format;
    prg_escape_fn *escape;
    bool terminal;
    struct {
        size_t length;
        char text[6 * PRG_MAX_FIELD_NAME_BYTES + 3];
    } headings[PRG_MAX_TABLE_COLUMNS]; /* escaped */
};

prg_status prg_lay_out_rows(const prg_columns *columns, bool terminal, prg_row_layout *layout,
                            prg_error *err);

/* The most bytes of a row whose texts are this long together. */
size_t prg_most_row_bytes(const prg_row_layout *layout, size_t text_bytes);

/* These return the end of what they wrote. */
char *prg_put_head(const prg_row_layout *layout, char *out);

static inline char *prg_put_row(const prg_row_layout *layout, const void *row, bool first,
                                char *out)
{
    return layout->format->put_row(layout, row, first, out);
}

#endif
