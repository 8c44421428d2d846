/* place_counter.h: finding the places of a few keys among very many, in one scan and no sort.
 *
 *     prg_place_counter_open
 *     prg_place_counter_ask      for each of the few
 *     prg_place_counter_begin
 *     prg_place_counter_add      for each of the many; or prg_place_counter_add_ranks
 *     prg_place_counter_finish
 *     prg_count_ahead            for any that was asked
 *     prg_place_counter_close */
#ifndef PRG_OUTPUT_SELECT_PLACE_COUNTER_H
#define PRG_OUTPUT_SELECT_PLACE_COUNTER_H

#include "rank/ranks.h"
#include "sort/top_k.h"

/* A zeroed counter is closed. */
typedef struct {
    size_t count;
    prg_rank_key *asked; /* sorted, once the counting has begun */
    /* [i]: how many keys rank above asked[i]; until the finish, only those that do not rank above
     * asked[i - 1]. */
    uint64_t *ahead;
} prg_place_counter;

/* Makes room for `most_asked` keys. Close the counter even if this fails. */
prg_status prg_place_counter_open(prg_place_counter *self, prg_budget *budget, size_t most_asked,
                                  prg_error *err);
void prg_place_counter_close(prg_place_counter *self);

static inline void prg_place_counter_ask(prg_place_counter *self, prg_rank_key key)
{
    self->asked[self->count++] = key;
}

void prg_place_counter_begin(prg_place_counter *self);
void prg_place_counter_add(prg_place_counter *self, prg_rank_key key);
/* Adds the key of every node. All members of a team must call it, having asked the same. */
prg_status prg_place_counter_add_ranks(prg_place_counter *self, const prg_ranks *ranks,
                                       prg_error *err);
void prg_place_counter_finish(prg_place_counter *self);

/* How many of the added keys rank above this one. */
uint64_t prg_count_ahead(const prg_place_counter *self, prg_rank_key asked);

#endif
