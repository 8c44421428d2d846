/* title_map.h: an in-memory map from titles to referents (join.h). It is a hash table over a copy
 * of a list of entries. */
#ifndef PRG_INPUT_WIKI_JOIN_TITLE_MAP_H
#define PRG_INPUT_WIKI_JOIN_TITLE_MAP_H

#include "base/io/tape.h"
#include "input/wiki/join/join.h"

#define PRG_TITLE_MAP_BATCH 64

/* The header of an entry in the list that a map is made from. The title's bytes follow it. */
typedef struct __attribute__((packed)) {
    prg_referent referent;
    uint16_t length;
} prg_title_entry;

typedef struct prg_title_map prg_title_map;

uint64_t prg_title_map_bytes(uint64_t list_bytes, uint64_t count);
/* Builds a map from the unread rest of the tape `list`, which must hold `count` entries with
 * distinct titles: each a prg_title_entry and the title's bytes. */
prg_status prg_title_map_create(prg_budget *budget, prg_tape *list, uint64_t count,
                                prg_title_map **out, prg_error *err);
/* Accepts NULL. */
void prg_title_map_destroy(prg_title_map *map);

/* Looks up at most PRG_TITLE_MAP_BATCH titles together, so that the cache misses overlap. A title
 * that is absent gives PRG_MISSING_PAGE. Several threads may call it at once. */
void prg_title_map_find(const prg_title_map *map, const prg_name *titles, size_t count,
                        prg_referent *referents);

#endif
