/* list_reader.h: the callbacks and options with which a caller reads a list of names. */
#ifndef PRG_INPUT_LISTS_LIST_READER_H
#define PRG_INPUT_LISTS_LIST_READER_H

#include <prgraph/graph.h>

typedef struct {
    prg_name name;
    long double number; /* from 0 to DBL_MAX; 1 if the line has none */
    uint64_t line;
    bool field_value; /* `name` is from a column of the graph's labels or Wikidata ids */
} prg_list_entry;

typedef struct {
    bool wants_numbers;     /* otherwise whatever follows a name is ignored */
    bool needs_numbers;     /* a line without a number is an error */
    const prg_graph *graph; /* whose nodes the list names; NULL if and only if `exists` is */
    bool wiki;              /* that graph was made from wikis */
    /* Sets *exists to whether the graph has a node of this name, to help in guessing the layout. It
     * is called for a limited number of names, and may be NULL. */
    prg_status (*exists)(void *context, prg_name name, bool *exists, prg_error *err);
    /* Receives each entry of the list, in file order, on the thread that called prg_name_list_read.
     * entry->name is valid only during the call. */
    prg_status (*take)(void *context, const prg_list_entry *entry, prg_error *err);
    void *context;
} prg_list_reader;

#endif
