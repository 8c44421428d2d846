/* labels.h: the tables of --labels. Their rows wait on a tape until their names have nodes. */
#ifndef PRG_CONVERT_LABELS_H
#define PRG_CONVERT_LABELS_H

#include "base/io/file_list.h"
#include "convert/field_spool.h"
#include "convert/numbering/guests.h"

typedef struct {
    uint64_t rows;
    size_t field_count;
    uint8_t fields[PRG_MAX_STORED_FIELDS]; /* each column's index in the spool */
} prg_label_file;

/* The caller sets the first three members, and zeroes the rest. */
typedef struct {
    const prg_file_list *paths;
    prg_guests *guests;
    prg_field_spool *spool;

    uint64_t first_guest;
    prg_label_file *files;
    prg_tape *rows;
} prg_label_tables;

/* Reads the files, with buffers from `budget`, and adds their names to the guests. */
prg_status prg_label_tables_read(prg_label_tables *tables, prg_budget *budget, prg_error *err);
/* Once the guests are numbered, adds the values to the spool. Fails if a name has two labels, or if
 * a table has no name of the graph. */
prg_status prg_label_tables_apply(prg_label_tables *tables, prg_budget *budget, prg_error *err);
void prg_label_tables_close(prg_label_tables *tables);

#endif
