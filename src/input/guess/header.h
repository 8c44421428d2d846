/* header.h: finding where the edges of a table begin, below any title and column names. */
#ifndef PRG_INPUT_GUESS_HEADER_H
#define PRG_INPUT_GUESS_HEADER_H

#include "input/guess/sample.h"

#include <prgraph/convert.h>

#define PRG_NO_ROW SIZE_MAX

/* Where the header and the first edge are, as rows of the sample. */
typedef struct {
    size_t header; /* or PRG_NO_ROW */
    size_t first_data;
} prg_top;

/* The first row near the top that has headings for both a source and a target, or PRG_NO_ROW. */
size_t prg_row_naming_ends(const prg_sample *sample);

/* Finds the header and the first edge. Fails, naming --header, if a row could be either. */
prg_status prg_find_top(const prg_sample *sample, prg_header_rule rule, prg_top *top,
                        prg_error *err);

/* Whether a row that was taken as an edge might be a header: no other row resembles it. */
bool prg_may_be_header(const prg_sample *sample, size_t row);

/* Like prg_find_top, for adjacency lists. */
prg_status prg_find_top_of_lists(const prg_sample *sample, prg_header_rule rule, prg_top *top,
                                 prg_error *err);

#endif
