/* label_table.h: files whose rows give a node's name and its label. Under a header, each further
 * column is a field that its heading names. */
#ifndef PRG_INPUT_LISTS_LABEL_TABLE_H
#define PRG_INPUT_LISTS_LABEL_TABLE_H

#include "input/source.h"

#include <prgraph/graph.h>

typedef struct {
    prg_name name;
    /* One for each field, empty if missing. They hold no zero byte, and at most PRG_MAX_VALUE_BYTES
     * together. */
    const prg_name *values;
    uint64_t line;
} prg_label_row;

/* The callbacks come in file order, from one thread at a time. */
typedef struct {
    /* Receives a file's fields before its rows. The first is "label"; there are at most
     * PRG_MAX_STORED_FIELDS, all different. */
    prg_status (*take_fields)(void *context, const char *const *fields, size_t count,
                              prg_error *err);
    prg_status (*take_row)(void *context, const prg_label_row *row, prg_error *err);
    void *context;
} prg_label_consumer;

/* Reads the parts of one table, and remembers their layout from one to the next. */
typedef struct prg_label_reader prg_label_reader;

/* What a reader takes from the budget, apart from prg_source_memory_bytes. */
uint64_t prg_label_reader_memory_bytes(void);

/* The caller closes *out even on failure. */
prg_status prg_label_reader_open(prg_job *job, prg_budget *budget, prg_label_consumer consumer,
                                 prg_label_reader **out, prg_error *err);
/* Accepts NULL. */
void prg_label_reader_close(prg_label_reader *reader);

/* Reads a file that has just been opened. One without rows is no error here. */
prg_status prg_label_reader_read(prg_label_reader *reader, prg_source *source, prg_error *err);

#endif
