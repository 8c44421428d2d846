/* numbered_lists.h: the reader for formats in which the Nth line lists the successors of node N. */
#ifndef PRG_INPUT_FORMATS_NUMBERED_LISTS_H
#define PRG_INPUT_FORMATS_NUMBERED_LISTS_H

#include "input/format.h"

typedef struct {
    uint64_t data_offset;
    uint64_t first_node;
    uint64_t nodes;
    bool counts_edges;
    uint64_t edges;     /* the lists may hold so many entries, or twice as many */
    size_t node_values; /* numbers that begin each line */
    bool edge_weights;  /* a number follows each successor */
} prg_numbered_lists;

prg_status prg_numbered_lists_open(const prg_file_set *file, const prg_numbered_lists *layout,
                                   prg_input_needs *needs, prg_error *err);
prg_status prg_numbered_lists_read(const prg_file_set *file, const prg_numbered_lists *layout,
                                   prg_consumer *consumer, prg_error *err);

#endif
