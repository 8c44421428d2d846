/* named_nodes.h: the scores and places of a few nodes that a user gives by name or alias. */
#ifndef PRG_OUTPUT_SELECT_NAMED_NODES_H
#define PRG_OUTPUT_SELECT_NAMED_NODES_H

#include "output/select/place_counter.h"

typedef struct {
    size_t count;
    prg_rank_key *keys; /* in the caller's order */
    prg_place_counter places;
} prg_named_nodes;

/* All members of a team must call it, and all get the results. Close *self even if this fails. */
prg_status prg_named_nodes_find(prg_named_nodes *self, const prg_ranks *ranks,
                                const char *const *names, size_t count, prg_error *err);
void prg_named_nodes_close(prg_named_nodes *self);

static inline uint64_t prg_named_place(const prg_named_nodes *self, size_t index)
{
    return prg_count_ahead(&self->places, self->keys[index]) + 1;
}

#endif
