/* header.h: finding where the edges of a table begin, below any title and column names. */
#ifndef PRG_INPUT_GUESS_HEADER_H
#define PRG_INPUT_GUESS_HEADER_H

#include "input/guess/sample.h"

#include <prgraph/convert.h>

#define PRG_NO_ROW SIZE_MAX

/* Where a table's header and first edge are, as indices into prg_sample.rows. */
typedef struct {
    size_t header; /* or PRG_NO_ROW */
    size_t first_data;
} prg_top;

/* The index of the first row that has headings for both a source and a target, or PRG_NO_ROW. Only
 * the first PRG_MAX_TITLE_ROWS rows are searched. */
size_t prg_row_naming_ends(const prg_sample *sample);

/* The top of a table whose header is that row. The edges begin below it, and below any rule. */
prg_top prg_top_with_header(const prg_sample *sample, size_t row);

/* Sets *top to the rows of the header and the first edge. Fails, with advice to use --header, if a
 * row could be either. */
prg_status prg_find_top(const prg_sample *sample, prg_header_rule rule, prg_top *top,
                        prg_error *err);

/* Whether a row that was taken as an edge might be a header: no other row resembles it. */
bool prg_may_be_header(const prg_sample *sample, size_t row);

/* Whether the row is a rule, as SQL clients draw under a header: "----  ---" or "----+---". False
 * for a row past the sample's end. */
bool prg_is_rule(const prg_sample *sample, size_t row);

/* Whether the field is empty, or a word such as "NA" that stands for no value. */
bool prg_is_missing_value(prg_field field);

/* Like prg_find_top, for adjacency lists. */
prg_status prg_find_top_of_lists(const prg_sample *sample, prg_header_rule rule, prg_top *top,
                                 prg_error *err);

#endif
