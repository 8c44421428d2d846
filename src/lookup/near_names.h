/* near_names.h: the error for a name that the graph lacks, which suggests similar ones.
 *
 * A name or alias is similar if it differs from the wanted one only in case, in spaces for
 * underscores or by a few typos, or if it contains the wanted one. The search reads all of the
 * graph's names and aliases, so this is for the error path only. */
#ifndef PRG_LOOKUP_NEAR_NAMES_H
#define PRG_LOOKUP_NEAR_NAMES_H

#include "store/fields/aliases.h"

/* Always fails: with PRG_ERR_INPUT and a message such as
 *
 *     no node is named "france"; did you mean "France" or "Franc"?
 *
 * to which the caller prepends where the name was given. If the names cannot be read, it fails with
 * that error. `aliases` may be NULL. */
prg_status prg_fail_with_near_names(const prg_graph *graph, prg_name_reader *names,
                                    prg_alias_reader *aliases, prg_name name, prg_error *err);

#endif
