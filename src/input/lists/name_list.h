/* name_list.h: files that give a name and perhaps a number on each line: lists of nodes, seeds
 * with weights, and prgraph's own ranks in TSV, CSV or Rankmaniac form.
 *
 * They are read as tolerantly as edge lists. A line may be one name with spaces and commas in it,
 * or several fields; where the caller can say which names exist, that decides. */
#ifndef PRG_INPUT_LISTS_NAME_LIST_H
#define PRG_INPUT_LISTS_NAME_LIST_H

#include "input/source.h"

typedef struct {
    prg_name name;
    double number; /* finite and not negative; 1 if the line has none */
    uint64_t line;
} prg_list_entry;

typedef struct {
    bool wants_numbers; /* otherwise whatever follows a name is ignored */
    bool needs_numbers; /* and a line without one is an error */
    /* May be NULL. It is asked about the first few names only. */
    prg_status (*exists)(void *context, prg_name name, bool *exists, prg_error *err);
    /* Called in file order, on the calling thread. The name lasts until it returns. */
    prg_status (*take)(void *context, const prg_list_entry *entry, prg_error *err);
    void *context;
} prg_list_reader;

/* What reading takes from the budget, apart from prg_source_memory_bytes. */
uint64_t prg_name_list_memory_bytes(void);

/* Refuses what plainly is no such list, and leaves the source at rest. */
prg_status prg_name_list_open(prg_job *job, prg_budget *budget, const char *path,
                              prg_source **source, prg_error *err);
/* A list without a name is an error. */
prg_status prg_name_list_read(prg_job *job, prg_source *source, const prg_list_reader *reader,
                              prg_error *err);
prg_status prg_fail_empty_list(const prg_source *source, prg_error *err);

#endif
