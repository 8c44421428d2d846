/* named_lists.h: the parser for formats in which a row names a node and then its successors. */
#ifndef PRG_INPUT_FORMATS_NAMED_LISTS_H
#define PRG_INPUT_FORMATS_NAMED_LISTS_H

#include "input/format.h"
#include "input/text/fields.h"

typedef struct {
    prg_dialect dialect;
    uint64_t data_offset;
    const char *label;    /* a prefix before the name that begins each row; may be empty */
    char name_terminator; /* ends the row's first name inside a field, as ':' in "1:2,3"; or 0 */
    /* How many numbers follow a row's first name, before its successors. In RankManiac's files they
     * are earlier ranks. They are checked, and not used. */
    size_t start_values;
} prg_named_lists;

prg_status prg_named_lists_open(const prg_file_set *file, prg_input_needs *needs, prg_error *err);
prg_status prg_named_lists_read(const prg_file_set *file, const prg_named_lists *layout,
                                prg_consumer *consumer, prg_error *err);

#endif
