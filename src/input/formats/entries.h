/* entries.h: the reader for formats that declare nodes 1 to n, and then give an edge on each line
 * as two of those numbers and perhaps values. */
#ifndef PRG_INPUT_FORMATS_ENTRIES_H
#define PRG_INPUT_FORMATS_ENTRIES_H

#include "input/format.h"

#define PRG_UNDECLARED UINT64_MAX

typedef struct {
    const char *kind; /* for the notice: "a Matrix Market file" */
    uint64_t data_offset;
    uint64_t nodes;     /* or PRG_UNDECLARED */
    uint64_t edges;     /* likewise */
    bool may_be_double; /* each of those edges may be listed both ways */
    bool symmetric;
    bool has_weights; /* the first value is one */
    size_t least_values;
    size_t most_values;
    const char *comments; /* the characters that begin a line without an edge */
    char tag;             /* the letter that begins a line with one, or 0 */
} prg_entries;

/* The open and read of such a format. Its read_header fills in a prg_entries. */
prg_status prg_entries_open(prg_file_set *file, prg_input_needs *needs, prg_error *err);
prg_status prg_entries_read(prg_file_set *file, prg_consumer *consumer, prg_error *err);

#endif
