/* id_table.h: a table from a wiki's ids to what they refer to, in memory or on disk (see join.h).
 *
 *     prg_id_table_put, on any lane and in any order
 *     prg_id_table_seal
 *     prg_id_table_load        optional
 *     prg_id_table_begin, prg_id_table_ask on any lane, prg_id_table_end; as often as wanted
 *
 * An id that was never put refers to PRG_UNKNOWN_ID, and one put twice to the smaller of its two
 * values. Apart from what it loads into memory, a table takes at most join->work_bytes at a
 * time. */
#ifndef PRG_INPUT_WIKI_JOIN_ID_TABLE_H
#define PRG_INPUT_WIKI_JOIN_ID_TABLE_H

#include "input/wiki/join/join.h"

typedef struct prg_id_table prg_id_table;

prg_status prg_id_table_create(const prg_join_context *join, prg_id_table **out, prg_error *err);
/* Accepts NULL. */
void prg_id_table_destroy(prg_id_table *table);

prg_status prg_id_table_put(prg_id_table *table, unsigned lane, uint64_t id, prg_referent referent,
                            prg_error *err);
prg_status prg_id_table_seal(prg_id_table *table, prg_error *err);
/* Loads the table into memory, unless it would take more than spare_bytes. */
prg_status prg_id_table_load(prg_id_table *table, uint64_t spare_bytes, prg_error *err);
/* How many entries repeated an id. Known once the table is loaded, or has ended a query. */
uint64_t prg_id_table_repeats(const prg_id_table *table);

prg_status prg_id_table_begin(prg_id_table *table, prg_query query, prg_error *err);
prg_status prg_id_table_ask(prg_id_table *table, unsigned lane, uint64_t id, uint64_t tag,
                            prg_error *err);
/* Ends a series of lookups, and passes the results that are still pending to the query's
 * callback. */
prg_status prg_id_table_end(prg_id_table *table, prg_error *err);

/* A cursor that reads a table's entries by rising id. The table must be sealed, and not loaded into
 * memory. The cursor takes half of join->work_bytes. */
typedef struct {
    bool ended;
    uint64_t id;
    prg_referent referent;

    uint64_t repeats;
    prg_merge *merge;
    const uint64_t *pairs;
    size_t pair_count;
} prg_id_cursor;

/* Puts the cursor on the first entry. Close it even if this fails. */
prg_status prg_id_cursor_open(prg_id_cursor *cursor, const prg_id_table *table, prg_error *err);
void prg_id_cursor_close(prg_id_cursor *cursor);
prg_status prg_id_cursor_next(prg_id_cursor *cursor, prg_error *err);
/* Advances to `id` and sets *referent to its value, or to PRG_UNKNOWN_ID if the table lacks it.
 * `id` must not decrease from call to call. */
prg_status prg_id_cursor_find(prg_id_cursor *cursor, uint64_t id, prg_referent *referent,
                              prg_error *err);

#endif
