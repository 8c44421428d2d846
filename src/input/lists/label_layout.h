/* label_layout.h: the delimiter, the header and the fields of a table of labels. */
#ifndef PRG_INPUT_LISTS_LABEL_LAYOUT_H
#define PRG_INPUT_LISTS_LABEL_LAYOUT_H

#include "input/text/fields.h"

#include <prgraph/graph.h>

#define PRG_MAX_LABEL_HEADER_BYTES 4096
/* A table gains one each time that pandas reads and writes it. */
#define PRG_MAX_ROW_NUMBER_COLUMNS 3

typedef struct {
    prg_dialect dialect;
    bool label_ends_line; /* "7 New York": all that follows the first word is the label */
    size_t width;         /* no row may have more fields */
    size_t name_column;   /* the columns before it hold row numbers */
    uint64_t data_offset;

    size_t field_count; /* the columns after the names; any beyond them are left out */
    char fields[PRG_MAX_STORED_FIELDS][PRG_MAX_FIELD_NAME_BYTES + 1];

    bool headed; /* this part begins with the header */
    /* The line of headings, from this part or an earlier one. Its length is 0 if there is none. */
    size_t header_length;
    char header[PRG_MAX_LABEL_HEADER_BYTES];

    /* Not an error: its message describes the layout for a notice. It is empty if the part has no
     * rows, or is laid out like the one before. */
    prg_error description;
} prg_label_layout;

/* Whether the field is \N, as MySQL, PostgreSQL and Hive write a null. */
static inline bool prg_is_null(prg_field field)
{
    return field.length == 2 && field.quoting == PRG_UNQUOTED && memcmp(field.bytes, "\\N", 2) == 0;
}

/* Whether the line at `at` is the layout's header. */
static inline bool prg_is_label_header(const prg_label_layout *layout, const char *at,
                                       const char *end)
{
    size_t length = layout->header_length;
    return length > 0 && length <= (size_t)(end - at) && at[0] == layout->header[0] &&
           memcmp(at, layout->header, length) == 0 &&
           (at + length == end || prg_is_line_end(at[length]));
}

#endif
