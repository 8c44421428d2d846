/* write_fields.h: the last stage of a conversion, which writes the values and the aliases. */
#ifndef PRG_CONVERT_WRITE_FIELDS_H
#define PRG_CONVERT_WRITE_FIELDS_H

#include "convert/field_spool.h"

/* Empties the spool into the graph file, with what `budget` has left. Labels and Wikidata ids
 * become aliases too. Does nothing for a spool that is not in use. */
prg_status prg_write_fields(prg_field_spool *spool, prg_budget *budget, prg_writer *writer,
                            prg_error *err);

#endif
