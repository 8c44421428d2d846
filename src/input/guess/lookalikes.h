/* lookalikes.h: files whose rows are as regular as an edge list's, but that are something else. */
#ifndef PRG_INPUT_GUESS_LOOKALIKES_H
#define PRG_INPUT_GUESS_LOOKALIKES_H

#include "input/guess/columns.h"

/* Fails if the table could as well be an adjacency list, a matrix or a program's printout; the
 * error says which option settles the doubt. `target` is the column chosen for the edges'
 * targets. */
prg_status prg_refuse_lookalike(const prg_table_view *view, size_t target, prg_error *err);

/* Whether the rows from `first` on all begin like "a: b c" or "1:2,3". */
bool prg_colons_end_the_names(const prg_sample *sample, size_t first);

/* Detects adjacency lists of names, as in "a<TAB>b,c": from row `first` on, each row begins with a
 * different name, and some row's second field is a list that holds the name that begins another
 * row. Returns the delimiter within that list, or 0. */
char prg_name_list_delimiter(const prg_sample *sample, size_t first);

#endif
