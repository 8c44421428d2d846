/* cascade.h: merging keys or pairs, a batch at a time.
 *
 * A batch is all items up to some bound, so it has one sorted piece from each cursor. The pieces
 * are merged in pairs, in the cache and without branches. That is faster than a loser tree
 * (tournament.h), in which each comparison depends on the one before. */
#ifndef PRG_SORT_CASCADE_H
#define PRG_SORT_CASCADE_H

#include "sort/cursor.h"

/* What a cascade takes from the budget. */
#define PRG_CASCADE_BYTES (40 * PRG_KIB)
#define PRG_CASCADE_BYTES_PER_CURSOR (PRG_KIB + 32)

typedef struct prg_cascade prg_cascade;

/* Items are `width` words. Release it with prg_free. */
prg_cascade *prg_cascade_create(prg_budget *budget, size_t width, size_t fan_in, prg_error *err);

/* Starts a merge. The array of cursors is reordered as they run out. */
void prg_cascade_begin(prg_cascade *self, prg_cursor *cursors, size_t count);

/* The next items, valid until the next call; *count is 0 at the end. */
prg_status prg_cascade_next(prg_cascade *self, const uint64_t **words, size_t *count,
                            prg_error *err);

#endif
