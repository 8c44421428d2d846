/* cascade.h: a k-way merge of keys or pairs (runs.h), as a cascade of two-way merges.
 *
 * Each call of prg_cascade_next takes all items up to some bound, which is one sorted piece from
 * each cursor. The pieces are merged two at a time, in the cache and without branches. That is
 * faster than a loser tree (tournament.h), in which each comparison depends on the one before. */
#ifndef PRG_SORT_CASCADE_H
#define PRG_SORT_CASCADE_H

#include "sort/cursor.h"

/* What a cascade takes from the budget. */
#define PRG_CASCADE_BYTES (40 * PRG_KIB)
#define PRG_CASCADE_BYTES_PER_CURSOR (PRG_KIB + 32)

typedef struct prg_cascade prg_cascade;

/* Creates a merge of up to fan_in cursors, whose items are `width` 64-bit words (1 or 2). Release
 * it with prg_free. */
prg_cascade *prg_cascade_create(prg_budget *budget, size_t width, size_t fan_in, prg_error *err);

/* Starts a merge. The array of cursors is reordered as they run out. */
void prg_cascade_begin(prg_cascade *self, prg_cursor *cursors, size_t count);

/* Points *words at the next *count merged items, valid until the next call; *count is 0 at the
 * end. */
prg_status prg_cascade_next(prg_cascade *self, const uint64_t **words, size_t *count,
                            prg_error *err);

#endif
