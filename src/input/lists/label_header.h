/* label_header.h: finding the header of a table of labels, and its column of names.
 *
 * The names come first, unless pandas or R has put row numbers before them. The same programs leave
 * the names themselves without a heading, if those are the table's index:
 *
 *     ,id,title        "id" "title"        ,label        "label"
 *     0,7,Ann          "1" 7 "Ann"         7,Ann         "7" "Ann" */
#ifndef PRG_INPUT_LISTS_LABEL_HEADER_H
#define PRG_INPUT_LISTS_LABEL_HEADER_H

#include "input/guess/sample.h"
#include "input/lists/label_layout.h"

#define PRG_MAX_LABEL_TITLE_ROWS 3

/* A zeroed one means that there is no header. */
typedef struct {
    size_t row;        /* of the headings, in the sample; the rows above are a title */
    size_t first_data; /* the row below them, and below any rule */
    size_t shift;      /* 1 if the first column has no field in the header, as R writes it */
    size_t name_column;
} prg_label_header;

/* `before` is the layout of the part before if this part could go on with it, and else NULL. Fails
 * if the top of the table can be read in two ways. */
prg_status prg_find_label_header(const prg_sample *sample, const prg_label_layout *before,
                                 prg_label_header *header, prg_error *err);

/* The heading above a column of the rows; empty if there is none. */
prg_field prg_label_heading(const prg_sample *sample, const prg_label_header *header,
                            size_t column);

/* Whether the row begins like "id,title" or "host,label". */
bool prg_has_label_headings(const prg_row *row);
/* Whether the row, though read as data, might be a header. */
bool prg_may_be_label_header(const prg_sample *sample, size_t row);

#endif
