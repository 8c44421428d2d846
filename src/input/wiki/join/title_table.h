/* title_table.h: a join on the titles of namespace 0 (see join.h).
 *
 *     prg_title_table_append, in strictly rising order of title
 *     prg_title_table_load     optional
 *     prg_title_table_begin, prg_title_table_ask on any lane, prg_title_table_end
 *     prg_title_table_revise   and then from the load again, as often as wanted
 *
 * A title that was never appended refers to PRG_MISSING_PAGE. Apart from what it loads and two
 * tapes, a table takes at most twice `work_bytes` at a time. */
#ifndef PRG_INPUT_WIKI_JOIN_TITLE_TABLE_H
#define PRG_INPUT_WIKI_JOIN_TITLE_TABLE_H

#include "input/wiki/join/join.h"

typedef struct prg_title_table prg_title_table;

prg_status prg_title_table_create(const prg_join_context *join, prg_title_table **out,
                                  prg_error *err);
/* Accepts NULL. */
void prg_title_table_destroy(prg_title_table *table);

/* The title has no zero byte. */
prg_status prg_title_table_append(prg_title_table *table, prg_name title, prg_referent referent,
                                  prg_error *err);
/* Loads the table into memory, unless it would take more than spare_bytes. */
prg_status prg_title_table_load(prg_title_table *table, uint64_t spare_bytes, prg_error *err);

/* With `capitalise`, a missing title is tried again with its first letter in upper case. */
prg_status prg_title_table_begin(prg_title_table *table, prg_query query, bool capitalise,
                                 prg_error *err);
prg_status prg_title_table_ask(prg_title_table *table, unsigned lane, prg_name title, uint64_t tag,
                               prg_error *err);
/* Ends the query, and delivers the answers that are still pending. */
prg_status prg_title_table_end(prg_title_table *table, prg_error *err);

typedef prg_status prg_revise_fn(void *context, prg_referent *referent, prg_error *err);

/* Unloads the table, and lets `revise` change each referent, in the order of the titles. */
prg_status prg_title_table_revise(prg_title_table *table, prg_revise_fn *revise, void *context,
                                  prg_error *err);

#endif
