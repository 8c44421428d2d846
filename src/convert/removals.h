/* removals.h: the edges of --remove. Their ends are guests that make no nodes, and the edge sort
 * leaves them out as it writes. */
#ifndef PRG_CONVERT_REMOVALS_H
#define PRG_CONVERT_REMOVALS_H

#include "convert/edge_sort.h"
#include "convert/numbering/guests.h"

#include <prgraph/convert.h>

/* Reads the files as the options say to read edge files, with what `budget` has left, and adds the
 * ends of their edges to the guests, of which they must be the last. */
prg_status prg_read_removals(prg_path_list files, const prg_convert_options *options,
                             prg_budget *budget, prg_guests *guests, prg_error *err);

/* Tells the sort of them, once it has all other edges. `positions` gives each node's, or is NULL if
 * they are the node numbers. */
prg_status prg_pass_removals(const prg_guests *guests, const uint32_t *positions,
                             prg_edge_sort *sort, prg_error *err);

#endif
