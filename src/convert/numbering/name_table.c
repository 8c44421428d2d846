#include "convert/numbering/name_table.h"

#define XXH_INLINE_ALL /* names are short, so a function call would cost as much as the hash */
#include <xxhash.h>

#define FIRST_CELL_BITS 10
#define HEAD_WORDS 2
#define WORD_BYTES sizeof(uint32_t)
/* The growth factor of the arena, the array that stores the names. It is large so that the old
 * array, which lives until it is copied, adds little to the peak memory. */
#define ARENA_STEP 8
#define FIRST_ARENA_WORDS (64 * PRG_KIB / WORD_BYTES)

void prg_name_table_init(prg_name_table *table, const prg_job *job, prg_budget *budget,
                         uint64_t memory_bytes)
{
    table->job = job;
    table->budget = budget;
    table->used_words = 1; /* so that no cell in use is 0 */
    table->most_cell_bits =
        (unsigned)prg_min(prg_bit_width(memory_bytes / 3 / sizeof(uint64_t)) - 1, 31);
    uint64_t cell_bytes = (sizeof(uint64_t) << table->most_cell_bits) / 2 * 3;
    table->most_arena_words = prg_min(
        (memory_bytes - cell_bytes) / (ARENA_STEP + 2) * ARENA_STEP / WORD_BYTES, UINT32_MAX);
}

void prg_name_table_free(prg_name_table *table)
{
    prg_free(table->cells);
    prg_free(table->arena);
    *table = (prg_name_table){0};
}

void prg_name_table_clear(prg_name_table *table)
{
    if (table->cells)
        memset(table->cells, 0, sizeof *table->cells << table->cell_bits);
    table->count = 0;
    table->used_words = 1;
}

static size_t home_of(const prg_name_table *table, uint64_t hash)
{
    return hash >> (64 - table->cell_bits);
}

static size_t next_cell(const prg_name_table *table, size_t cell)
{
    return (cell + 1) & (((size_t)1 << table->cell_bits) - 1);
}

static size_t most_names(unsigned cell_bits)
{
    return ((size_t)1 << cell_bits) / 8 * 5;
}

static prg_status grow_cells(prg_name_table *table, prg_error *err)
{
    uint64_t *old = table->cells;
    size_t old_count = old ? (size_t)1 << table->cell_bits : 0;
    unsigned bits = old ? table->cell_bits + 1 : FIRST_CELL_BITS;
    uint64_t *cells;
    PRG_TRY_ALLOC(cells, table->budget, sizeof *cells << bits, err);
    table->cells = cells;
    table->cell_bits = bits;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i] == 0)
            continue;
        size_t cell = home_of(table, old[i]);
        while (cells[cell] != 0)
            cell = next_cell(table, cell);
        cells[cell] = old[i];
    }
    prg_free(old);
    return PRG_OK;
}

static prg_status grow_arena(prg_name_table *table, size_t needed_words, prg_error *err)
{
    size_t words = table->most_arena_words;
    while (words / ARENA_STEP >= prg_max(needed_words, FIRST_ARENA_WORDS))
        words /= ARENA_STEP;
    uint32_t *arena;
    PRG_TRY_ALLOC(arena, table->budget, words * WORD_BYTES, err);
    if (table->arena)
        memcpy(arena, table->arena, table->used_words * WORD_BYTES);
    prg_free(table->arena);
    table->arena = arena;
    table->arena_words = words;
    return PRG_OK;
}

static size_t words_for(prg_name name)
{
    return HEAD_WORDS + prg_ceil_div(name.length, WORD_BYTES);
}

/* Grows the table, as far as its limits allow, so that `names` would fit even if all are new. */
static prg_status grow_for(prg_name_table *table, const prg_name *names, size_t count,
                           prg_error *err)
{
    if (!table->cells || (table->count + count > most_names(table->cell_bits) &&
                          table->cell_bits < table->most_cell_bits))
        PRG_TRY(grow_cells(table, err));
    size_t needed_words = table->used_words;
    for (size_t i = 0; i < count; i++)
        needed_words += words_for(names[i]);
    if (needed_words > table->arena_words && table->arena_words < table->most_arena_words)
        PRG_TRY(grow_arena(table, needed_words, err));
    return PRG_OK;
}

/* Finds or adds a name. False if it is new and there is no room for it. */
static bool find_one(prg_name_table *table, prg_name name, uint64_t hash, uint32_t *slot)
{
    size_t cell = home_of(table, hash);
    for (; table->cells[cell] != 0; cell = next_cell(table, cell)) {
        const uint32_t *entry = table->arena + (uint32_t)table->cells[cell];
        if ((table->cells[cell] ^ hash) >> 32 == 0 && entry[1] == name.length &&
            memcmp(entry + HEAD_WORDS, name.bytes, name.length) == 0) {
            *slot = entry[0];
            return true;
        }
    }
    if (table->count >= prg_tuned(table->job->tuning.table_names, UINT32_MAX) ||
        table->count == most_names(table->cell_bits) ||
        words_for(name) > table->arena_words - table->used_words)
        return false;

    uint32_t *entry = table->arena + table->used_words;
    table->cells[cell] = hash >> 32 << 32 | table->used_words;
    table->used_words += words_for(name);
    entry[0] = *slot = table->count++;
    entry[1] = (uint32_t)name.length;
    memcpy(entry + HEAD_WORDS, name.bytes, name.length);
    return true;
}

prg_status prg_name_table_find(prg_name_table *table, const prg_name *names, size_t count,
                               uint32_t *slots, size_t *done, prg_error *err)
{
    PRG_TRY(grow_for(table, names, count, err));
    uint64_t hashes[PRG_NAME_GROUP];
    for (size_t i = 0; i < count; i++) {
        hashes[i] = XXH3_64bits(names[i].bytes, names[i].length);
        __builtin_prefetch(&table->cells[home_of(table, hashes[i])]);
    }
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(table->arena + (uint32_t)table->cells[home_of(table, hashes[i])]);

    size_t found = 0;
    while (found < count && find_one(table, names[found], hashes[found], &slots[found]))
        found++;
    *done = found;
    return PRG_OK;
}
