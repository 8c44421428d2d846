/* fast_rows.h: the fast paths of the edge-list reader.
 *
 * Each parses rows from *at while they have a simple form, and leaves *at at the first row that
 * needs the general parser. The text must be a chunk, since its zero padding stops the loops. */
#ifndef PRG_INPUT_FORMATS_FAST_ROWS_H
#define PRG_INPUT_FORMATS_FAST_ROWS_H

#include "input/batch.h"
#include "input/guess/table.h"

/* Whether the fast paths suit the table: the source, the target, and then only numeric columns. */
bool prg_fast_rows_suit(const prg_table *table);

prg_status prg_take_integer_rows(const prg_table *table, prg_batch *batch, const char **at,
                                 prg_error *err);
/* Takes rows of two ASCII names, perhaps in quotes, of which neither is a number. Adds the number
 * of rows to *taken. */
prg_status prg_take_name_rows(const prg_table *table, prg_batch *batch, const char **at,
                              uint64_t *taken, prg_error *err);

#endif
