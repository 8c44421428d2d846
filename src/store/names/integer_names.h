/* integer_names.h: writing names that are all 32-bit integers, on all threads.
 *
 * Such names are short, so every chunk of names but the last holds the same number of them, and
 * each chunk can be packed independently. */
#ifndef PRG_STORE_NAMES_INTEGER_NAMES_H
#define PRG_STORE_NAMES_INTEGER_NAMES_H

#include "store/writer.h"

/* Fills `ids` with the integer names of `count` nodes, from node `first` on. Several threads call
 * it at once. */
typedef void prg_ids_fn(const void *context, uint64_t first, size_t count, uint32_t *ids);

/* Has the effect of prg_writer_add_name for each node, and reports the nodes as progress. */
prg_status prg_write_integer_names(prg_job *job, prg_budget *budget, prg_writer *writer,
                                   uint64_t nodes, prg_ids_fn *list_ids, const void *context,
                                   prg_error *err);

#endif
