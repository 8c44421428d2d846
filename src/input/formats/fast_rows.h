/* fast_rows.h: the fast paths for parsing edge lists.
 *
 * Each parses rows from *at while they have a simple form, and leaves *at at the first row that
 * needs the general parser in edges.c. The text must be a prg_chunk's, since the zero bytes after a
 * chunk stop the loops. */
#ifndef PRG_INPUT_FORMATS_FAST_ROWS_H
#define PRG_INPUT_FORMATS_FAST_ROWS_H

#include "input/batch.h"
#include "input/guess/table.h"

/* Whether the fast paths can be used on the table: mainly, its first column must be the source, its
 * second the target, and its third the weight if one is used. */
bool prg_fast_rows_suit(const prg_table *table);

prg_status prg_take_integer_rows(const prg_table *table, prg_batch *batch, const char **at,
                                 prg_error *err);
/* Adds an edge to the batch for each row of two ASCII names, perhaps in quotes, of which neither is
 * a number. Adds the number of those rows to *taken. */
prg_status prg_take_name_rows(const prg_table *table, prg_batch *batch, const char **at,
                              uint64_t *taken, prg_error *err);

#endif
