/* tournament.h: merging records one at a time, with a loser tree. */
#ifndef PRG_SORT_TOURNAMENT_H
#define PRG_SORT_TOURNAMENT_H

#include "sort/cursor.h"

typedef struct prg_tournament prg_tournament;

/* Creates a loser tree for up to fan_in cursors. Release it with prg_free. */
prg_tournament *prg_tournament_create(prg_budget *budget, size_t fan_in, prg_error *err);

/* Starts a merge. Each cursor must have a whole record buffered. */
void prg_tournament_begin(prg_tournament *self, prg_cursor *cursors, size_t count);

/* Points *header at the next record's two-byte length, which its bytes follow; NULL at the end.
 * Valid until the next call. */
prg_status prg_tournament_next(prg_tournament *self, const uint8_t **header, prg_error *err);

#endif
