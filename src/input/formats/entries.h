/* entries.h: the parser shared by the formats that declare nodes 1 to n, and then give an edge on
 * each line: two node ids, and perhaps some values such as a weight. */
#ifndef PRG_INPUT_FORMATS_ENTRIES_H
#define PRG_INPUT_FORMATS_ENTRIES_H

#include "input/format.h"

#define PRG_UNDECLARED UINT64_MAX

typedef struct {
    const char *kind; /* the format's description for a notice, such as "a Matrix Market file" */
    uint64_t data_offset;
    uint64_t nodes;     /* the number of nodes that the header declares, or PRG_UNDECLARED */
    uint64_t edges;     /* the number of edges that the header declares, or PRG_UNDECLARED */
    bool may_be_double; /* the file may list each declared edge in both directions */
    bool symmetric;
    bool has_weights; /* the first value after an edge's two ids is its weight */
    size_t least_values;
    size_t most_values;
    const char *comments; /* the characters that begin a line without an edge */
    char tag;             /* the letter that begins a line with an edge, or 0 */
} prg_entries;

/* The `open` and `read` callbacks of a prg_format that uses this parser. That format's read_header
 * must fill in a prg_entries. */
prg_status prg_entries_open(prg_file_set *file, prg_input_needs *needs, prg_error *err);
prg_status prg_entries_read(prg_file_set *file, prg_consumer *consumer, prg_error *err);

#endif
