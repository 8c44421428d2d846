/* run_rows.h: the ranks that a run writes to its file, and those that it prints. */
#ifndef TOOLS_RUN_ROWS_H
#define TOOLS_RUN_ROWS_H

#include "run/run_options.h"

/* The caller sets the first member, and zeroes the rest. */
typedef struct {
    run_options *options;
    size_t shown_count; /* the names of --show that are left after --unknown skip */
    prg_output *file;
    prg_table *table;
} run_rows;

/* Opens the file and reads the lists, so that whatever can be refused is refused before the long
 * work. */
prg_status prepare_rows(program *self, run_rows *rows, prg_graph *graph);
prg_status write_rows(program *self, run_rows *rows, prg_ranks *ranks);
/* Call it before the graph is closed. */
void free_rows(run_rows *rows);

#endif
