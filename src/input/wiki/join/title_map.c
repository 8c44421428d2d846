#include "input/wiki/join/title_map.h"

#include "base/memory.h"

#include <xxhash.h>

/* A slot of the hash table is 0 if empty. Otherwise the bits of this mask are a title's offset in
 * the map's `list`, and the higher bits are those of the title's hash. */
#define OFFSET_MASK ((UINT64_C(1) << 41) - 1)

_Static_assert((uint64_t)PRG_REFERENT_NUMBERS *(PRG_MAX_TITLE_BYTES + sizeof(prg_title_entry)) <=
                   OFFSET_MASK,
               "a slot must reach the end of the longest list");

struct prg_title_map {
    char *list;
    uint64_t *slots;
    uint64_t slot_count;
};

static uint64_t slots_for(uint64_t count)
{
    return count + count / 2 + 1;
}

uint64_t prg_title_map_bytes(uint64_t list_bytes, uint64_t count)
{
    return list_bytes + slots_for(count) * sizeof(uint64_t);
}

static uint64_t home_of(const prg_title_map *map, uint64_t hash)
{
    return (hash & UINT32_MAX) * map->slot_count >> 32;
}

static uint64_t slot_after(const prg_title_map *map, uint64_t slot)
{
    return slot + 1 == map->slot_count ? 0 : slot + 1;
}

static uint64_t hash_and_prefetch(const prg_title_map *map, const char *bytes, size_t length)
{
    uint64_t hash = XXH3_64bits(bytes, length);
    __builtin_prefetch(&map->slots[home_of(map, hash)]);
    return hash;
}

static const prg_title_entry *entry_at(const prg_title_map *map, uint64_t slot)
{
    return (const prg_title_entry *)(map->list + (map->slots[slot] & OFFSET_MASK)) - 1;
}

static void index_list(prg_title_map *map, uint64_t list_bytes)
{
    for (uint64_t offset = 0; offset < list_bytes;) {
        uint64_t hashes[PRG_TITLE_MAP_BATCH];
        uint64_t offsets[PRG_TITLE_MAP_BATCH];
        size_t count = 0;
        for (; count < PRG_TITLE_MAP_BATCH && offset < list_bytes; count++) {
            const prg_title_entry *entry = (const prg_title_entry *)(map->list + offset);
            offsets[count] = offset + sizeof *entry;
            hashes[count] = hash_and_prefetch(map, map->list + offsets[count], entry->length);
            offset = offsets[count] + entry->length;
        }
        for (size_t i = 0; i < count; i++) {
            uint64_t slot = home_of(map, hashes[i]);
            while (map->slots[slot])
                slot = slot_after(map, slot);
            map->slots[slot] = (hashes[i] & ~OFFSET_MASK) | offsets[i];
        }
    }
}

prg_status prg_title_map_create(prg_budget *budget, prg_tape *list, uint64_t count,
                                prg_title_map **out, prg_error *err)
{
    uint64_t list_bytes = prg_tape_left(list);
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_title_map *map = *out;
    map->slot_count = slots_for(count);
    PRG_TRY_ALLOC(map->list, budget, list_bytes, err);
    PRG_TRY_ALLOC(map->slots, budget, map->slot_count * sizeof *map->slots, err);
    PRG_TRY(prg_tape_read(list, map->list, list_bytes, err));
    index_list(map, list_bytes);
    return PRG_OK;
}

void prg_title_map_destroy(prg_title_map *map)
{
    if (!map)
        return;
    prg_free(map->list);
    prg_free(map->slots);
    prg_free(map);
}

/* A cell of the hash table holds the high bits of a title's hash above its offset in the list.
 * Probes from index `slot` on, and returns the index of the first that is empty or matches `hash`.
 */
static uint64_t candidate_from(const prg_title_map *map, uint64_t slot, uint64_t hash)
{
    while (map->slots[slot] && (map->slots[slot] ^ hash) > OFFSET_MASK)
        slot = slot_after(map, slot);
    return slot;
}

static prg_referent referent_from(const prg_title_map *map, uint64_t slot, uint64_t hash,
                                  prg_name title)
{
    for (; map->slots[slot]; slot = candidate_from(map, slot_after(map, slot), hash)) {
        const prg_title_entry *entry = entry_at(map, slot);
        if (entry->length == title.length && memcmp(entry + 1, title.bytes, title.length) == 0)
            return entry->referent;
    }
    return PRG_MISSING_PAGE;
}

void prg_title_map_find(const prg_title_map *map, const prg_name *titles, size_t count,
                        prg_referent *referents)
{
    uint64_t hashes[PRG_TITLE_MAP_BATCH];
    uint64_t slots[PRG_TITLE_MAP_BATCH];
    for (size_t i = 0; i < count; i++)
        hashes[i] = hash_and_prefetch(map, titles[i].bytes, titles[i].length);
    for (size_t i = 0; i < count; i++) {
        slots[i] = candidate_from(map, home_of(map, hashes[i]), hashes[i]);
        if (map->slots[slots[i]]) {
            const char *entry = (const char *)entry_at(map, slots[i]);
            __builtin_prefetch(entry);
            __builtin_prefetch(entry + sizeof(prg_title_entry) + titles[i].length - 1);
        }
    }
    for (size_t i = 0; i < count; i++)
        referents[i] = referent_from(map, slots[i], hashes[i], titles[i]);
}
