/* lookalikes.h: files whose rows are as regular as an edge list's, but that are something else. */
#ifndef PRG_INPUT_GUESS_LOOKALIKES_H
#define PRG_INPUT_GUESS_LOOKALIKES_H

#include "input/guess/columns.h"

/* Fails, naming the option that settles it, if the table could as well be an adjacency list, a
 * matrix or a program's printout. `target` is the column that was taken for the targets. */
prg_status prg_refuse_lookalike(const prg_table_view *view, size_t target, prg_error *err);

/* Whether the rows from `first` on all begin like "a: b c" or "1:2,3". */
bool prg_colons_end_the_names(const prg_sample *sample, size_t first);

/* Detects lists of names, as in "a<TAB>b,c": from `first` on, each row begins with a different
 * node, and some second field lists another row's node. Returns the delimiter within that field, or
 * 0. */
char prg_name_list_delimiter(const prg_sample *sample, size_t first);

#endif
