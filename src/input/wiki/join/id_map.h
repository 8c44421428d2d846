/* id_map.h: referents by id, in memory.
 *
 * A wiki's ids are nearly dense, and most of them refer to one of three dead ends. So an id takes
 * two bits, which name such a dead end or say that a referent is stored; counting the stored ones
 * before it gives its place. Ids far beyond the rest are listed apart and found by bisection. */
#ifndef PRG_INPUT_WIKI_JOIN_ID_MAP_H
#define PRG_INPUT_WIKI_JOIN_ID_MAP_H

#include "input/wiki/join/join.h"

#define PRG_ID_MAP_BATCH 256

/* Enough about the entries to size a map. Zeroed, it has seen none. */
typedef struct {
    uint64_t by_width[65]; /* ids, by their prg_bit_width */
    uint64_t largest_id;
    uint64_t stored;
} prg_id_census;

void prg_id_census_add(prg_id_census *census, uint64_t id, prg_referent referent);
void prg_id_census_merge(prg_id_census *census, const prg_id_census *other);

typedef struct prg_id_map prg_id_map;

/* UINT64_MAX if no map can hold that many. */
uint64_t prg_id_map_bytes(const prg_id_census *census);
prg_status prg_id_map_create(prg_budget *budget, const prg_id_census *census, prg_id_map **out,
                             prg_error *err);
/* Accepts NULL. */
void prg_id_map_destroy(prg_id_map *map);

/* Takes entries of the census, in strictly rising order of id. */
void prg_id_map_append(prg_id_map *map, uint64_t id, prg_referent referent);

/* Looks up at most PRG_ID_MAP_BATCH, so that the cache misses overlap. Safe in several threads. */
void prg_id_map_find(const prg_id_map *map, const uint64_t *ids, size_t count,
                     prg_referent *referents);

#endif
