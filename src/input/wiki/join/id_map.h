/* id_map.h: an in-memory map from ids to referents (join.h).
 *
 * A wiki's ids are nearly dense, and most of them refer to PRG_UNKNOWN_ID, PRG_OTHER_NAMESPACE or
 * PRG_MISSING_PAGE. So each id has a two-bit code, which names one of those three or says that the
 * referent is stored in an array. Its place in the array is found by counting the earlier ids with
 * that fourth code. Outliers, which are ids far above the rest, are listed separately and found by
 * binary search. */
#ifndef PRG_INPUT_WIKI_JOIN_ID_MAP_H
#define PRG_INPUT_WIKI_JOIN_ID_MAP_H

#include "input/wiki/join/join.h"

#define PRG_ID_MAP_BATCH 256

/* Statistics of a map's future (id, referent) entries, from which the map is sized. Start with a
 * zeroed one. */
typedef struct {
    uint64_t by_width[65]; /* how many ids have each prg_bit_width */
    uint64_t largest_id;
    uint64_t stored;
} prg_id_census;

void prg_id_census_add(prg_id_census *census, uint64_t id, prg_referent referent);
void prg_id_census_merge(prg_id_census *census, const prg_id_census *other);

typedef struct prg_id_map prg_id_map;

/* The memory that a map of the counted entries takes; UINT64_MAX if they are too many for a map. */
uint64_t prg_id_map_bytes(const prg_id_census *census);
prg_status prg_id_map_create(prg_budget *budget, const prg_id_census *census, prg_id_map **out,
                             prg_error *err);
/* Accepts NULL. */
void prg_id_map_destroy(prg_id_map *map);

/* Adds an entry, which must have been counted in the prg_id_census that sized the map. Ids must
 * rise strictly. */
void prg_id_map_append(prg_id_map *map, uint64_t id, prg_referent referent);

/* Looks up at most PRG_ID_MAP_BATCH ids together, so that the cache misses overlap. An absent id
 * gives PRG_UNKNOWN_ID. Several threads may call it at once. */
void prg_id_map_find(const prg_id_map *map, const uint64_t *ids, size_t count,
                     prg_referent *referents);

#endif
