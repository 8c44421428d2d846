/* header.h: finding where the edges of a table begin, below any title and column names. */
#ifndef PRG_INPUT_GUESS_HEADER_H
#define PRG_INPUT_GUESS_HEADER_H

#include "input/guess/sample.h"

#include <prgraph/convert.h>

#define PRG_NO_ROW SIZE_MAX

/* Rows of the sample. */
typedef struct {
    size_t header; /* or PRG_NO_ROW */
    size_t first_data;
} prg_top;

/* The first row near the top that has headings for both a source and a target, or PRG_NO_ROW. */
size_t prg_row_naming_ends(const prg_sample *sample);

/* Fails, naming --header, where a row could as well be a header as an edge. */
prg_status prg_find_top(const prg_sample *sample, prg_header_rule rule, prg_top *top,
                        prg_error *err);

/* For a row that was taken as an edge: true if nothing in the other rows bears that out. */
bool prg_may_be_header(const prg_sample *sample, size_t row);

/* Like prg_find_top, for adjacency lists. */
prg_status prg_find_top_of_lists(const prg_sample *sample, prg_header_rule rule, prg_top *top,
                                 prg_error *err);

#endif
