/* numbered_lists.h: the reader for formats in which the Nth line lists the successors of node N. */
#ifndef PRG_INPUT_FORMATS_NUMBERED_LISTS_H
#define PRG_INPUT_FORMATS_NUMBERED_LISTS_H

#include "input/format.h"

typedef struct {
    uint64_t data_offset;
    uint64_t first_node;
    uint64_t nodes;
    bool counts_edges;
    uint64_t edges;        /* if counts_edges: the lists hold this many entries, or twice as many */
    size_t node_values;    /* numbers that begin each line */
    bool edge_weights;     /* a number follows each successor */
    prg_error description; /* its message describes the file, for the notice */
} prg_numbered_lists;

/* The open and read of such a format. Its read_header fills in a prg_numbered_lists. */
prg_status prg_numbered_lists_open(prg_file_set *file, prg_input_needs *needs, prg_error *err);
prg_status prg_numbered_lists_read(prg_file_set *file, prg_consumer *consumer, prg_error *err);

#endif
