/* clean_rows.h: the fast paths of the edge-list reader.
 *
 * Each takes rows from *at for as long as they need no thought, and leaves *at at the first that
 * does. The text must be a chunk, whose padding stops them. */
#ifndef PRG_INPUT_FORMATS_CLEAN_ROWS_H
#define PRG_INPUT_FORMATS_CLEAN_ROWS_H

#include "input/batch.h"
#include "input/guess/table.h"

/* Whether the table's rows can be clean: the source, the target, and then only figures. */
bool prg_rows_may_be_clean(const prg_table *table);

prg_status prg_take_integer_rows(const prg_table *table, prg_batch *batch, const char **at,
                                 prg_error *err);
/* ASCII names, perhaps in quotes, and neither of them a number. Adds the rows to *taken. */
prg_status prg_take_name_rows(const prg_table *table, prg_batch *batch, const char **at,
                              uint64_t *taken, prg_error *err);

#endif
