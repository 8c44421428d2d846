/* lookalikes.h: files that split into even rows, as an edge list does, but are something else. */
#ifndef PRG_INPUT_GUESS_LOOKALIKES_H
#define PRG_INPUT_GUESS_LOOKALIKES_H

#include "input/guess/columns.h"

/* Fails, naming the option that settles it, if the table could as well be an adjacency list, a
 * matrix or a program's printout. `target` is the column that was taken for the targets. */
prg_status prg_refuse_lookalike(const prg_table_view *view, size_t target, prg_error *err);

/* Whether the rows from `first` on all begin like "a: b c" or "1:2,3". */
bool prg_colons_end_the_names(const prg_sample *sample, size_t first);

/* If the rows from `first` on are like "a<TAB>b,c", one for each node and with other rows' nodes
 * in the second field: what separates those. Otherwise 0. */
char prg_name_list_delimiter(const prg_sample *sample, size_t first);

#endif
