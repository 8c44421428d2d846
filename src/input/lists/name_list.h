/* name_list.h: files that give a name and perhaps a number on each line: lists of nodes, seeds with
 * weights, and prgraph's own ranks in TSV, CSV or Rankmaniac form.
 *
 * The delimiter and header are guessed, as for edge lists. A line may be one name with spaces and
 * commas in it, or several fields. If the caller can look names up, the split that yields the most
 * existing names is preferred. */
#ifndef PRG_INPUT_LISTS_NAME_LIST_H
#define PRG_INPUT_LISTS_NAME_LIST_H

#include "input/lists/list_reader.h"
#include "input/source.h"
#include "input/text/fields.h"

/* What prg_name_list_read takes from the budget, apart from prg_source_memory_bytes. */
uint64_t prg_name_list_memory_bytes(void);

/* Peeks at the file, and fails if it is plainly not a list of names, such as a zip archive or XML.
 */
prg_status prg_name_list_check(prg_source *source, prg_error *err);
/* Guesses the layout, and calls reader->take for each name. A list with no names is an error. */
prg_status prg_name_list_read(prg_job *job, prg_source *source, const prg_list_reader *reader,
                              prg_error *err);
/* Tells of the rows whose key had no value, and fails if there were no others. */
prg_status prg_end_list(prg_job *job, const prg_source *source, uint64_t entries,
                        uint64_t nameless_rows, prg_error *err);

/* Whether the row is an SQL client's "(12 rows)" or "(1 row affected)". Sets *count if so. */
bool prg_states_row_count(const prg_row *row, uint64_t *count);

#endif
