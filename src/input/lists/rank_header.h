/* rank_header.h: the header of ranks that prgraph wrote, with any --fields in any order.
 *
 * Its headings are known words, so they need not be guessed as other lists' are (list_header.h).
 * The *key* is the column that tells the nodes apart: "name", or else one that holds aliases. */
#ifndef PRG_INPUT_LISTS_RANK_HEADER_H
#define PRG_INPUT_LISTS_RANK_HEADER_H

#include "input/lists/list_header.h"

#define PRG_KEY_HEADING_COUNT 4
#define PRG_NO_KEY SIZE_MAX

/* The headings that a key may have: "name", and then those of aliases. */
extern const char *const prg_key_headings[PRG_KEY_HEADING_COUNT];

/* How good a key to the reader's graph the heading is: 0 for "name", more for a worse, or
 * PRG_NO_KEY. */
size_t prg_key_priority(const prg_list_reader *reader, prg_field heading);
/* Whether a key with that heading gives prg_list_entry.field_value. */
bool prg_key_has_field_values(const prg_list_reader *reader, prg_field heading);

/* Whether prgraph may write a column with that heading. */
bool prg_is_rank_heading(const prg_list_reader *reader, prg_field heading);
/* Whether the number is written as prgraph writes scores: with a point and 17 digits. */
bool prg_has_score_form(prg_field number);

/* If the sample's first line is such a header, returns its delimiter; else 0. */
char prg_rank_header_delimiter(const prg_list_reader *reader, const prg_sample *sample);

typedef struct {
    size_t key;
    size_t numbers;      /* or PRG_NO_COLUMN */
    bool may_be_missing; /* a node may have no value in the key */
    bool field_values;   /* see prg_key_has_field_values */
} prg_rank_columns;

/* Chooses the columns of a sample that is split by that delimiter. On entry, columns->key and
 * ->numbers are what other lists' rules suggest. Fails if a column that is needed is missing. */
prg_status prg_choose_rank_columns(const prg_list_sample *list, prg_rank_columns *columns,
                                   prg_error *err);

#endif
