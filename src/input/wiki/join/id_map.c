#include "input/wiki/join/id_map.h"

#include "base/memory.h"

#define GROUP_IDS 32
/* Each id has a two-bit code, and this one means that its referent has an entry of its own in the
 * map's `referents`. Codes 0 to 2 mean PRG_DEAD_END + code, and index the first three entries
 * there, which hold those values. */
#define STORED 3

/* The codes of GROUP_IDS consecutive ids. */
typedef struct {
    uint32_t low_bits; /* bit i is the low bit of the code of the group's id i */
    uint32_t high_bits;
    uint32_t first_stored;
} id_group;

struct prg_id_map {
    uint64_t group_count;
    id_group *groups;
    prg_referent *referents;
    uint32_t referent_count;

    /* The ids too large for `groups`, in rising order. Their referents are the last entries of
     * `referents`. */
    uint64_t *outliers;
    uint32_t outlier_count;
};

typedef struct {
    uint64_t groups;
    uint64_t outliers;
    uint64_t referents;
} map_shape;

static unsigned code_of(prg_referent referent)
{
    return (unsigned)prg_min(referent - PRG_DEAD_END, STORED);
}

void prg_id_census_add(prg_id_census *census, uint64_t id, prg_referent referent)
{
    census->by_width[prg_bit_width(id)]++;
    census->largest_id = prg_max(census->largest_id, id);
    census->stored += code_of(referent) == STORED;
}

void prg_id_census_merge(prg_id_census *census, const prg_id_census *other)
{
    for (size_t width = 0; width < PRG_COUNT_OF(census->by_width); width++)
        census->by_width[width] += other->by_width[width];
    census->largest_id = prg_max(census->largest_id, other->largest_id);
    census->stored += other->stored;
}

static uint64_t bytes_of(map_shape shape)
{
    return shape.groups * sizeof(id_group) + shape.outliers * sizeof(uint64_t) +
           shape.referents * sizeof(prg_referent);
}

/* Sizes the map's arrays, by choosing the power of two from which ids are outliers, kept in a
 * sorted list. It minimises the number of id_groups plus twice that of outliers, which are slow to
 * find. */
static map_shape shape_for(const prg_id_census *census)
{
    map_shape best = {0};
    uint64_t best_cost = UINT64_MAX;
    uint64_t outliers = 0;
    for (unsigned width = 64; width >= prg_bit_width(GROUP_IDS); width--) {
        uint64_t last_id = prg_min(census->largest_id, UINT64_MAX >> (64 - width));
        map_shape shape = {last_id / GROUP_IDS + 1, outliers, STORED + census->stored + outliers};
        uint64_t cost = shape.groups + 2 * outliers;
        if (cost < best_cost) {
            best = shape;
            best_cost = cost;
        }
        outliers += census->by_width[width];
    }
    return best;
}

uint64_t prg_id_map_bytes(const prg_id_census *census)
{
    map_shape shape = shape_for(census);
    return shape.referents > UINT32_MAX ? UINT64_MAX : bytes_of(shape);
}

prg_status prg_id_map_create(prg_budget *budget, const prg_id_census *census, prg_id_map **out,
                             prg_error *err)
{
    map_shape shape = shape_for(census);
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_id_map *map = *out;
    PRG_TRY_ALLOC(map->groups, budget, shape.groups * sizeof *map->groups, err);
    PRG_TRY_ALLOC(map->outliers, budget, shape.outliers * sizeof *map->outliers, err);
    PRG_TRY_ALLOC(map->referents, budget, shape.referents * sizeof *map->referents, err);
    map->group_count = shape.groups;
    for (; map->referent_count < STORED; map->referent_count++)
        map->referents[map->referent_count] = PRG_DEAD_END + map->referent_count;
    return PRG_OK;
}

void prg_id_map_destroy(prg_id_map *map)
{
    if (!map)
        return;
    prg_free(map->groups);
    prg_free(map->outliers);
    prg_free(map->referents);
    prg_free(map);
}

void prg_id_map_append(prg_id_map *map, uint64_t id, prg_referent referent)
{
    if (id / GROUP_IDS >= map->group_count) {
        map->outliers[map->outlier_count++] = id;
        map->referents[map->referent_count++] = referent;
        return;
    }
    id_group *group = &map->groups[id / GROUP_IDS];
    if (group->first_stored == 0)
        group->first_stored = map->referent_count;
    unsigned code = code_of(referent);
    group->low_bits |= (code & 1) << id % GROUP_IDS;
    group->high_bits |= (code >> 1) << id % GROUP_IDS;
    if (code == STORED)
        map->referents[map->referent_count++] = referent;
}

static uint32_t place_of_outlier(const prg_id_map *map, uint64_t id)
{
    uint32_t low = 0;
    for (uint32_t high = map->outlier_count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (map->outliers[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == map->outlier_count || map->outliers[low] != id)
        return code_of(PRG_UNKNOWN_ID);
    return map->referent_count - map->outlier_count + low;
}

/* The index in the map's `referents` for an id, given the fields of its id_group and a mask of the
 * id's bit. It avoids branches, since the ids' codes are unpredictable. */
static uint32_t place_in_group(uint32_t low_bits, uint32_t high_bits, uint32_t first_stored,
                               uint32_t id_bit)
{
    uint32_t code =
        (uint32_t)((low_bits & id_bit) != 0) + 2 * (uint32_t)((high_bits & id_bit) != 0);
    uint32_t place = first_stored + prg_count_bits(low_bits & high_bits & (id_bit - 1));
    return code == STORED ? place : code;
}

/* Three loops: load the groups, compute the indexes, load the referents. The first and last do
 * little but load, so that many cache misses are under way at once; the second can be
 * vectorised. */
void prg_id_map_find(const prg_id_map *map, const uint64_t *ids, size_t count,
                     prg_referent *referents)
{
    uint32_t low_bits[PRG_ID_MAP_BATCH];
    uint32_t high_bits[PRG_ID_MAP_BATCH];
    uint32_t id_bits[PRG_ID_MAP_BATCH];
    uint32_t places[PRG_ID_MAP_BATCH];
    const id_group *groups = map->groups;
    uint64_t last_group = map->group_count - 1;
    for (size_t i = 0; i < count; i++) {
        const id_group *group = &groups[prg_min(ids[i] / GROUP_IDS, last_group)];
        low_bits[i] = group->low_bits;
        high_bits[i] = group->high_bits;
        places[i] = group->first_stored;
        id_bits[i] = UINT32_C(1) << ids[i] % GROUP_IDS;
    }
    for (size_t i = 0; i < count; i++)
        places[i] = place_in_group(low_bits[i], high_bits[i], places[i], id_bits[i]);
    for (size_t i = 0; i < count; i++) {
        bool is_outlier = ids[i] / GROUP_IDS > last_group;
        referents[i] = map->referents[is_outlier ? place_of_outlier(map, ids[i]) : places[i]];
    }
}
