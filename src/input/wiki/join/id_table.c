#include "input/wiki/join/id_table.h"

#include "input/wiki/join/id_map.h"

typedef struct {
    _Alignas(PRG_LINE_BYTES) size_t count;
    uint64_t ids[PRG_ID_MAP_BATCH];
    uint64_t tags[PRG_ID_MAP_BATCH];
    prg_id_census census;
} table_lane;

_Static_assert(sizeof(table_lane) <= PRG_JOIN_LANE_BYTES, "callers plan with this");

struct prg_id_table {
    const prg_join_context *join;
    uint64_t repeats;
    prg_sorter *entries; /* the (id, referent) pairs; NULL once they are loaded into `map` */
    prg_id_map *map;
    prg_query query;
    prg_sorter *questions; /* pending lookups, as (id, tag) pairs; only if there is no `map` */
    table_lane lanes[];
};

prg_status prg_id_table_create(const prg_join_context *join, prg_id_table **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, join->budget, sizeof **out + join->job->threads * sizeof(table_lane), err);
    (*out)->join = join;
    return prg_join_sorter_create(join, PRG_SORT_PAIRS, &(*out)->entries, err);
}

void prg_id_table_destroy(prg_id_table *table)
{
    if (!table)
        return;
    prg_sorter_destroy(table->entries);
    prg_sorter_destroy(table->questions);
    prg_id_map_destroy(table->map);
    prg_free(table);
}

prg_status prg_id_table_put(prg_id_table *table, unsigned lane, uint64_t id, prg_referent referent,
                            prg_error *err)
{
    prg_id_census_add(&table->lanes[lane].census, id, referent);
    return prg_sorter_add(table->entries, lane, (uint64_t[]){id, referent}, 1, err);
}

prg_status prg_id_table_seal(prg_id_table *table, prg_error *err)
{
    return prg_sorter_finish(table->entries, err);
}

uint64_t prg_id_table_repeats(const prg_id_table *table)
{
    return table->repeats;
}

static prg_status read_entry(prg_id_cursor *cursor, prg_error *err)
{
    if (cursor->pair_count == 0)
        PRG_TRY(prg_merge_read(cursor->merge, &cursor->pairs, &cursor->pair_count, err));
    cursor->ended = cursor->pair_count == 0;
    if (!cursor->ended) {
        cursor->id = cursor->pairs[0];
        cursor->referent = (prg_referent)cursor->pairs[1];
        cursor->pairs += 2;
        cursor->pair_count--;
    }
    return PRG_OK;
}

prg_status prg_id_cursor_open(prg_id_cursor *cursor, const prg_id_table *table, prg_error *err)
{
    *cursor = (prg_id_cursor){0};
    PRG_TRY(prg_merge_open(table->entries, table->join->work_bytes / 2, &cursor->merge, err));
    PRG_TRY(prg_merge_seek(cursor->merge, 0, err));
    return read_entry(cursor, err);
}

void prg_id_cursor_close(prg_id_cursor *cursor)
{
    prg_merge_close(cursor->merge);
    cursor->merge = NULL;
}

prg_status prg_id_cursor_next(prg_id_cursor *cursor, prg_error *err)
{
    for (uint64_t id = cursor->id;; cursor->repeats++) {
        PRG_TRY(read_entry(cursor, err));
        if (cursor->ended || cursor->id != id)
            return PRG_OK;
    }
}

prg_status prg_id_cursor_find(prg_id_cursor *cursor, uint64_t id, prg_referent *referent,
                              prg_error *err)
{
    while (!cursor->ended && cursor->id < id)
        PRG_TRY(prg_id_cursor_next(cursor, err));
    *referent = !cursor->ended && cursor->id == id ? cursor->referent : PRG_UNKNOWN_ID;
    return PRG_OK;
}

static prg_status fill_map(prg_id_table *table, prg_id_cursor *cursor, prg_error *err)
{
    PRG_TRY(prg_id_cursor_open(cursor, table, err));
    while (!cursor->ended) {
        prg_id_map_append(table->map, cursor->id, cursor->referent);
        PRG_TRY(prg_check_cancelled(&table->join->job->interrupts, err));
        PRG_TRY(prg_id_cursor_next(cursor, err));
    }
    table->repeats = cursor->repeats;
    return PRG_OK;
}

prg_status prg_id_table_load(prg_id_table *table, uint64_t spare_bytes, prg_error *err)
{
    prg_id_census census = {0};
    for (unsigned lane = 0; lane < table->join->job->threads; lane++)
        prg_id_census_merge(&census, &table->lanes[lane].census);
    if (prg_id_map_bytes(&census) > spare_bytes)
        return PRG_OK;

    PRG_TRY(prg_id_map_create(table->join->budget, &census, &table->map, err));
    prg_id_cursor cursor;
    prg_status status = fill_map(table, &cursor, err);
    prg_id_cursor_close(&cursor);
    prg_sorter_destroy(table->entries);
    table->entries = NULL;
    return status;
}

prg_status prg_id_table_begin(prg_id_table *table, prg_query query, prg_error *err)
{
    table->query = query;
    return table->map ? PRG_OK
                      : prg_join_sorter_create(table->join, PRG_SORT_PAIRS, &table->questions, err);
}

static prg_status answer_batch(prg_id_table *table, unsigned lane_index, prg_error *err)
{
    table_lane *lane = &table->lanes[lane_index];
    size_t count = lane->count;
    lane->count = 0;
    prg_referent referents[PRG_ID_MAP_BATCH];
    prg_id_map_find(table->map, lane->ids, count, referents);
    prg_query query = table->query;
    for (size_t i = 0; i < count; i++)
        PRG_TRY(query.answer(query.context, lane_index, lane->tags[i], referents[i], err));
    return PRG_OK;
}

prg_status prg_id_table_ask(prg_id_table *table, unsigned lane_index, uint64_t id, uint64_t tag,
                            prg_error *err)
{
    if (!table->map)
        return prg_sorter_add(table->questions, lane_index, (uint64_t[]){id, tag}, 1, err);
    table_lane *lane = &table->lanes[lane_index];
    size_t at = lane->count++;
    lane->ids[at] = id;
    lane->tags[at] = tag;
    return at + 1 == PRG_ID_MAP_BATCH ? answer_batch(table, lane_index, err) : PRG_OK;
}

typedef struct {
    prg_id_table *table;
    prg_id_cursor cursor;
    uint64_t answered;
} merge_join;

static prg_status answer_sorted(void *context, const void *items, size_t count, prg_error *err)
{
    merge_join *merge = context;
    const prg_query *query = &merge->table->query;
    for (const uint64_t *pair = items; count > 0; count--, pair += 2) {
        prg_referent referent;
        PRG_TRY(prg_id_cursor_find(&merge->cursor, pair[0], &referent, err));
        PRG_TRY(query->answer(query->context, 0, pair[1], referent, err));
        PRG_TRY(prg_query_advance(merge->table->join->job, query, ++merge->answered, err));
    }
    return PRG_OK;
}

static prg_status answer_by_merging(merge_join *merge, prg_error *err)
{
    prg_id_table *table = merge->table;
    PRG_TRY(prg_sorter_finish(table->questions, err));
    prg_query_begin_merge(table->join->job, &table->query, prg_sorter_count(table->questions));
    PRG_TRY(prg_id_cursor_open(&merge->cursor, table, err));
    PRG_TRY(prg_sorter_each(table->questions, 0, table->join->work_bytes / 2, answer_sorted, merge,
                            err));
    while (!merge->cursor.ended)
        PRG_TRY(prg_id_cursor_next(&merge->cursor, err));
    table->repeats = merge->cursor.repeats;
    return PRG_OK;
}

prg_status prg_id_table_end(prg_id_table *table, prg_error *err)
{
    if (table->map) {
        for (unsigned lane = 0; lane < table->join->job->threads; lane++)
            PRG_TRY(answer_batch(table, lane, err));
        return PRG_OK;
    }
    merge_join merge = {.table = table};
    prg_status status = answer_by_merging(&merge, err);
    prg_id_cursor_close(&merge.cursor);
    prg_sorter_destroy(table->questions);
    table->questions = NULL;
    return status;
}
