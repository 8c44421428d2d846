/* list_layout.h: the layout of a list of names, as its first rows suggest. */
#ifndef PRG_INPUT_LISTS_LIST_LAYOUT_H
#define PRG_INPUT_LISTS_LIST_LAYOUT_H

#include "input/lists/list_reader.h"
#include "input/source.h"
#include "input/text/name.h"
#include "input/text/number.h"

typedef enum {
    PRG_LIST_COLUMNS,
    PRG_LIST_NUMBER_LAST, /* "New York 2": a number ends the line; all before it is the name */
    PRG_LIST_FINAL_RANKS  /* "FinalRank:0.5<TAB>name" */
} prg_list_style;

typedef struct {
    prg_dialect dialect;
    prg_list_style style;
    size_t columns[PRG_PICKED_FIELDS]; /* [0] is the column of names, and [1] that of numbers */
    size_t width;                      /* no row may have more fields */
    prg_decimal_mark mark;
    uint64_t data_offset;
    bool ruled; /* an SQL client printed the list, and may have ended it with "(12 rows)" */
    /* If its columns are separated by spaces, and names cannot be looked up to check the split: the
     * number of dashes under the first heading. Else 0. */
    size_t first_column_width;
    /* For what prgraph may have written: see rank_header.h and raw_names.h. */
    bool has_rank_header;
    bool may_be_raw_tsv;
    bool may_be_own_csv_column; /* a single one; lines that prgraph cannot have written are names */
    bool guards_formulas;
    bool names_may_be_missing;
    bool field_values;
    bool header_is_node; /* the first line could be such a header, but is read as a node */

    prg_error description; /* not an error: its message describes the layout, for a notice */
} prg_list_layout;

prg_status prg_plan_list(const prg_head *head, const prg_list_reader *reader,
                         prg_name_buffer *buffer, prg_list_layout *layout, prg_error *err);

/* Rearranges a row's `picked` fields so that [0] is the name and [1] the number, which may be
 * empty. */
void prg_list_apply_style(prg_list_style style, prg_field picked[PRG_PICKED_FIELDS]);

#endif
