/* headings.h: the usual names of columns. Case, spaces and punctuation make no difference. */
#ifndef PRG_INPUT_GUESS_HEADINGS_H
#define PRG_INPUT_GUESS_HEADINGS_H

#include "input/text/fields.h"

typedef enum {
    PRG_HEADING_UNKNOWN,
    PRG_HEADING_SOURCE,       /* "source", "from_id" */
    PRG_HEADING_TARGET,       /* "target", "ToNodeId" */
    PRG_HEADING_MAYBE_SOURCE, /* "u", "node1": also plausible as a node's name */
    PRG_HEADING_MAYBE_TARGET,
    PRG_HEADING_WEIGHT,
    PRG_HEADING_AMOUNT, /* "count", "score" */
    PRG_HEADING_ID,     /* "id", "node" */
    PRG_HEADING_NAME,   /* "name", "title", "user" */
    PRG_HEADING_TYPE
} prg_heading;

prg_heading prg_heading_of(prg_field field);
/* The first column of the row with such a heading, or PRG_NO_COLUMN. Unless `count` is NULL, it is
 * set to the number of such columns. */
size_t prg_column_headed(const prg_dialect *dialect, const prg_row *row, prg_heading heading,
                         size_t *count);
/* True if the row has a heading for both a source and a target. */
bool prg_names_both_ends(const prg_dialect *dialect, const prg_row *row);
/* The first column with exactly this name, else the first that differs only in case, else
 * PRG_NO_COLUMN. */
size_t prg_column_named(const prg_dialect *dialect, const prg_row *row, prg_field name);

/* For a message: "source, target, weight", however they are separated and quoted. */
prg_snippet prg_quote_headings(const prg_dialect *dialect, const prg_row *row);

#endif
