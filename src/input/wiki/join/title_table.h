/* title_table.h: a table from pages' titles to what they refer to, in memory or on disk
 * (see join.h).
 *
 *     prg_title_table_append, in strictly rising order of title
 *     prg_title_table_load     optional
 *     prg_title_table_begin, prg_title_table_ask on any lane, prg_title_table_end
 *     prg_title_table_revise   optional; then repeat from prg_title_table_load, as often as wanted
 *
 * A title that was never appended refers to PRG_MISSING_PAGE. Apart from two tapes and what it
 * loads into memory, a table takes at most twice join->work_bytes at a time. */
#ifndef PRG_INPUT_WIKI_JOIN_TITLE_TABLE_H
#define PRG_INPUT_WIKI_JOIN_TITLE_TABLE_H

#include "input/wiki/join/join.h"

typedef struct prg_title_table prg_title_table;

prg_status prg_title_table_create(const prg_join_context *join, prg_title_table **out,
                                  prg_error *err);
/* Accepts NULL. */
void prg_title_table_destroy(prg_title_table *table);

/* The title must not hold a zero byte. */
prg_status prg_title_table_append(prg_title_table *table, prg_name title, prg_referent referent,
                                  prg_error *err);
/* Loads the table into memory, unless it would take more than spare_bytes. */
prg_status prg_title_table_load(prg_title_table *table, uint64_t spare_bytes, prg_error *err);

/* Begins a series of lookups. With `capitalise`, a title that is not found is tried again with its
 * first letter in upper case. */
prg_status prg_title_table_begin(prg_title_table *table, prg_query query, bool capitalise,
                                 prg_error *err);
prg_status prg_title_table_ask(prg_title_table *table, unsigned lane, prg_name title, uint64_t tag,
                               prg_error *err);
/* Ends a series of lookups, and passes the results that are still pending to the query's
 * callback. */
prg_status prg_title_table_end(prg_title_table *table, prg_error *err);

typedef prg_status prg_revise_fn(void *context, prg_name title, prg_referent *referent,
                                 prg_error *err);

/* Frees the table's copy in memory, if any, and calls `revise` on each title's referent, in title
 * order, so that it can change it. */
prg_status prg_title_table_revise(prg_title_table *table, prg_revise_fn *revise, void *context,
                                  prg_error *err);

#endif
