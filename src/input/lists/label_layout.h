/* label_layout.h: the delimiter, the header and the fields of a table of labels, as its first rows
 * and the part before it suggest. */
#ifndef PRG_INPUT_LISTS_LABEL_LAYOUT_H
#define PRG_INPUT_LISTS_LABEL_LAYOUT_H

#include "input/source.h"
#include "input/text/name.h"

#include <prgraph/graph.h>

#define PRG_MAX_LABEL_HEADER_BYTES 4096

typedef struct {
    prg_dialect dialect;
    bool label_ends_line; /* "7 New York": all that follows the first word is the label */
    size_t width;         /* no row may have more fields */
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

/* Sets *layout to what it is before the first part. */
void prg_label_layout_init(prg_label_layout *layout);
/* Changes *layout from that of the part before to that of this part. `buffer` is
 * scratch space. */
prg_status prg_plan_labels(const prg_head *head, prg_name_buffer *buffer, prg_label_layout *layout,
                           prg_error *err);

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
