/* list_header.h: finding the header of a list of names, and the columns that it points to.
 *
 * A header may have several rows. SQL clients draw a rule under theirs, and pandas writes a row for
 * each level of grouped columns, and one for the name of the index:
 *
 *     name  weight        name,weight        ,weight              weight
 *     ----  ------        ,sum               ,sum           name
 *     ann   2             ann,2              name,          ann        2
 *                                            ann,2 */
#ifndef PRG_INPUT_LISTS_LIST_HEADER_H
#define PRG_INPUT_LISTS_LIST_HEADER_H

#include "input/guess/sample.h"
#include "input/lists/list_reader.h"
#include "input/text/name.h"

/* A list's first rows, and the means to look their names up. */
typedef struct {
    const prg_list_reader *reader;
    prg_name_buffer *buffer;
    prg_sample sample;
} prg_list_sample;

/* Sets *exists to whether the graph has such a node; to false if the reader cannot look. */
prg_status prg_list_name_exists(const prg_list_sample *list, prg_field field, bool *exists,
                                prg_error *err);

/* The header is the sample's rows from `first` up to `end`. Rows above it are a title. A zeroed one
 * means that there is no header. */
typedef struct {
    size_t first;
    size_t end;
    size_t fields; /* the most that one of its rows has */
    size_t filled; /* the same, without empty fields at the end */
    size_t name_column;
    bool names_headed; /* a usual word, such as "id", marks the column of names */
    bool ruled;        /* the last row is a rule of dashes */
    bool indented;     /* the first row has only spaces above the names, and so lacks that field */
} prg_list_header;

/* Finds the header of the sample as it is now split. */
prg_status prg_find_list_header(const prg_list_sample *list, prg_list_header *header,
                                prg_error *err);

/* The first row alone as a header, whatever it holds. */
prg_list_header prg_one_row_header(const prg_sample *sample);

/* The column of weights or scores, or PRG_NO_COLUMN. */
size_t prg_list_number_column(const prg_sample *sample, const prg_list_header *header);

#endif
