/* numbered_lists.h: the parser for formats in which the Nth line lists the successors of node N. */
#ifndef PRG_INPUT_FORMATS_NUMBERED_LISTS_H
#define PRG_INPUT_FORMATS_NUMBERED_LISTS_H

#include "input/format.h"

typedef struct {
    uint64_t data_offset;
    uint64_t first_node;
    uint64_t nodes;
    bool counts_edges;
    /* The header's edge count, if counts_edges. The lines must list this many successors in all, or
     * twice as many. */
    uint64_t edges;
    size_t node_values;    /* how many numbers, such as node weights, begin each line */
    bool edge_weights;     /* a number follows each successor */
    prg_error description; /* not an error: its message describes the file, for a notice */
} prg_numbered_lists;

/* The `open` and `read` callbacks of a prg_format that uses this parser. That format's read_header
 * must fill in a prg_numbered_lists. */
prg_status prg_numbered_lists_open(prg_file_set *file, prg_input_needs *needs, prg_error *err);
prg_status prg_numbered_lists_read(prg_file_set *file, prg_consumer *consumer, prg_error *err);

#endif
