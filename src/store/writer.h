/* writer.h: writing a graph file, front to back, in one go.
 *
 *     prg_writer_open
 *     prg_writer_add_name      for each node, in the order of name_order.h
 *     prg_writer_end_names
 *     prg_writer_add_order     only if positions differ from name order
 *     column_writer.h          for each column, in order
 *     prg_writer_end_edges
 *     fields/field_writer.h    only if there are fields or aliases
 *     prg_writer_commit
 *
 * The indexes wait on tapes until the end, so a writer's memory does not grow with the graph. */
#ifndef PRG_STORE_WRITER_H
#define PRG_STORE_WRITER_H

#include "store/column_writer.h"
#include "store/names/name_packer.h"

/* What a writer takes from the budget while names are added; it takes less before and after. */
#define PRG_WRITER_NAMING_BYTES (PRG_PACKER_BYTES + 192 * PRG_KIB)

typedef struct prg_writer prg_writer;

/* Starts a graph file at `path`, with its own share of `budget`. The caller discards *out even on
 * failure. */
prg_status prg_writer_open(prg_job *job, prg_budget *budget, const char *path, prg_writer **out,
                           prg_error *err);
/* The same for a graph that is only a step towards another. It goes to a temporary file, which
 * messages call `name`. Finish it with prg_writer_commit_temporary. */
prg_status prg_writer_open_temporary(prg_job *job, prg_budget *budget, const char *name,
                                     prg_writer **out, prg_error *err);
/* Frees the writer, and abandons the new file unless it was committed. Accepts NULL. */
void prg_writer_discard(prg_writer *writer);

/* A property that is already set keeps its value. */
prg_status prg_writer_set_property(prg_writer *writer, const char *key, const char *value,
                                   prg_error *err);
prg_status prg_writer_add_name(prg_writer *writer, prg_name name, prg_error *err);
/* The alternative to prg_writer_add_name: adds a whole chunk of names, which the caller has packed
 * with prg_name_packer_seal. */
prg_status prg_writer_add_name_block(prg_writer *writer, prg_name_packer *block, prg_error *err);
/* Ends the section of names. `flags` (PRG_GRAPH_*) are ORed into the flags of the file's
 * prg_counts. */
prg_status prg_writer_end_names(prg_writer *writer, uint32_t flags, prg_error *err);
/* Writes the order section. nodes[p] is the node number at position p. */
prg_status prg_writer_add_order(prg_writer *writer, const uint32_t *nodes, prg_error *err);

/* The consumer through which column writers add to this file. */
prg_column_consumer *prg_writer_columns(prg_writer *writer);

/* Ends the section of edges, after the last column. */
void prg_writer_end_edges(prg_writer *writer);

/* For fields/field_writer.c. A table, which is PRG_SECTION_VALUES or PRG_SECTION_ALIASES, is
 * written as chunks of rows; ending it writes its index too. `chunk` has room for its frame. */
prg_status prg_writer_add_rows(prg_writer *writer, prg_section_kind table, uint8_t *chunk,
                               uint32_t payload_bytes, uint32_t first_node, prg_error *err);
prg_status prg_writer_end_table(prg_writer *writer, prg_section_kind table, prg_error *err);
prg_status prg_writer_add_field_list(prg_writer *writer, const void *payload, size_t bytes,
                                     prg_error *err);

/* The counts of the nodes, edges and blocks that have been added so far. */
const prg_counts *prg_writer_counts(const prg_writer *writer);

/* Writes the rest of the file, gives it its final name, and sets *file_bytes to its size. The
 * writer must still be discarded. */
prg_status prg_writer_commit(prg_writer *writer, uint64_t *file_bytes, prg_error *err);
/* Writes the rest of a temporary file, and opens it as *graph. The file vanishes when that is
 * closed. */
prg_status prg_writer_commit_temporary(prg_writer *writer, prg_graph **graph, prg_error *err);

#endif
