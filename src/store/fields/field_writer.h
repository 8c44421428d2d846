/* field_writer.h: writing a graph's fields and aliases, after its edges.
 *
 *     prg_field_writer_open
 *     prg_field_writer_add_values    for each node, unless no field is stored
 *     prg_field_writer_end_values
 *     prg_field_writer_add_alias     in the order of aliases.h
 *     prg_field_writer_finish
 *     prg_field_writer_close */
#ifndef PRG_STORE_FIELDS_FIELD_WRITER_H
#define PRG_STORE_FIELDS_FIELD_WRITER_H

#include "store/fields/aliases.h"
#include "store/writer.h"

/* What a field writer takes from the budget, with the indexes that it adds to the file's writer. */
#define PRG_FIELD_WRITER_BYTES (PRG_PACKER_BYTES + 320 * PRG_KIB)

typedef struct prg_field_writer prg_field_writer;

/* `list` gives the stored fields, the flags and the pattern of URLs. A field that is declared to
 * hold integers becomes one of text if any value is no integer. The caller closes *out even on
 * failure. */
prg_status prg_field_writer_open(const prg_job *job, prg_budget *budget, prg_writer *writer,
                                 const prg_field_list *list, prg_field_writer **out,
                                 prg_error *err);
/* Accepts NULL. */
void prg_field_writer_close(prg_field_writer *self);

/* Adds the next node's values, which have at most PRG_MAX_VALUE_BYTES together. */
prg_status prg_field_writer_add_values(prg_field_writer *self, const prg_name *values,
                                       prg_error *err);
prg_status prg_field_writer_end_values(prg_field_writer *self, prg_error *err);
prg_status prg_field_writer_add_alias(prg_field_writer *self, prg_alias alias, prg_error *err);
prg_status prg_field_writer_finish(prg_field_writer *self, prg_error *err);

#endif
