/* id_map.h: an in-memory map from ids to referents (join.h).
 *
 * A wiki's ids are nearly dense, and most of them refer to one of the first three dead ends. So
 * each id has a two-bit code, which is such a dead end or says that its referent is in an array.
 * Its index there is the number of earlier ids with that code. Outliers, which are ids far above
 * the rest, are listed separately and found by binary search. */
#ifndef PRG_INPUT_WIKI_JOIN_ID_MAP_H
#define PRG_INPUT_WIKI_JOIN_ID_MAP_H

#include "input/wiki/join/join.h"

#define PRG_ID_MAP_BATCH 256

/* Statistics of the entries, from which a map is sized. A zeroed one is empty. */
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

/* Adds an entry that the census counted. Ids must rise strictly. */
void prg_id_map_append(prg_id_map *map, uint64_t id, prg_referent referent);

/* Looks up at most PRG_ID_MAP_BATCH ids together, so that the cache misses overlap. Safe in several
 * threads. */
void prg_id_map_find(const prg_id_map *map, const uint64_t *ids, size_t count,
                     prg_referent *referents);

#endif
