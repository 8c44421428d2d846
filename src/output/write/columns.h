/* columns.h: from the fields that a user names to the columns of prg_node_facts that show them, and
 * the facts that must be found for those. */
#ifndef PRG_OUTPUT_WRITE_COLUMNS_H
#define PRG_OUTPUT_WRITE_COLUMNS_H

#include "output/select/facts.h"
#include "output/write/rows.h"

/* The fields that every graph has. */
typedef enum {
    PRG_COLUMN_NAME,
    PRG_COLUMN_SCORE,
    PRG_COLUMN_PLACE,
    PRG_COLUMN_IN_DEGREE,
    PRG_COLUMN_OUT_DEGREE,
    PRG_COLUMN_IMPORTANCE,
    PRG_COMMON_COLUMNS
} prg_common_column;

/* It starts zeroed. */
typedef struct {
    prg_columns columns;
    bool has[PRG_COMMON_COLUMNS];
    prg_fact_plan facts; /* the name and the graph's fields; the extents are left to the caller */
} prg_column_choice;

void prg_choose_common_column(prg_column_choice *choice, prg_common_column column);
/* Chooses the options' fields, or the default ones. Fails for one that the graph lacks. */
prg_status prg_choose_fields(const prg_graph *graph, const prg_table_options *options,
                             prg_column_choice *choice, prg_error *err);

#endif
