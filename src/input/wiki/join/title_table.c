#include "input/wiki/join/title_table.h"

#include "input/wiki/join/title_map.h"
#include "input/wiki/title.h"

/* A pending lookup's record in the sorter is the title and then this tail: a zero byte and the
 * caller's 64-bit tag. */
#define QUESTION_TAIL_BYTES (1 + sizeof(uint64_t))

typedef struct {
    _Alignas(PRG_LINE_BYTES) size_t count;
    size_t text_bytes;
    prg_name titles[PRG_TITLE_MAP_BATCH];
    uint64_t tags[PRG_TITLE_MAP_BATCH];
    char text[8 * PRG_MAX_TITLE_BYTES];
} table_lane;

_Static_assert(sizeof(table_lane) <= PRG_JOIN_LANE_BYTES, "callers plan with this");

struct prg_title_table {
    const prg_join_context *join;
    prg_tape *list; /* in title order: a prg_title_entry and then the title, for each */
    uint64_t count;
    prg_title_map *map;
    prg_query query;
    bool capitalise;
    prg_sorter *questions; /* pending lookups; only if there is no `map` */
    table_lane lanes[];
};

typedef struct {
    prg_title_entry entry;
    char title[PRG_MAX_TITLE_BYTES];
} listed_title;

prg_status prg_title_table_create(const prg_join_context *join, prg_title_table **out,
                                  prg_error *err)
{
    PRG_TRY_ALLOC(*out, join->budget, sizeof **out + join->job->threads * sizeof(table_lane), err);
    (*out)->join = join;
    return prg_tape_create(&join->job->spill, join->budget, &(*out)->list, err);
}

void prg_title_table_destroy(prg_title_table *table)
{
    if (!table)
        return;
    prg_tape_destroy(table->list);
    prg_title_map_destroy(table->map);
    prg_sorter_destroy(table->questions);
    prg_free(table);
}

prg_status prg_title_table_append(prg_title_table *table, prg_name title, prg_referent referent,
                                  prg_error *err)
{
    table->count++;
    prg_title_entry entry = {referent, (uint16_t)title.length};
    PRG_TRY(prg_tape_write(table->list, &entry, sizeof entry, err));
    return prg_tape_write(table->list, title.bytes, title.length, err);
}

static prg_status read_listed(prg_tape *list, listed_title *listed, prg_error *err)
{
    PRG_TRY(prg_tape_read(list, &listed->entry, sizeof listed->entry, err));
    return prg_tape_read(list, listed->title, listed->entry.length, err);
}

prg_status prg_title_table_load(prg_title_table *table, uint64_t spare_bytes, prg_error *err)
{
    PRG_TRY(prg_tape_rewind(table->list, PRG_TAPE_KEEP, err));
    if (prg_title_map_bytes(prg_tape_left(table->list), table->count) > spare_bytes)
        return PRG_OK;
    return prg_title_map_create(table->join->budget, table->list, table->count, &table->map, err);
}

static prg_status copy_revised(prg_title_table *table, prg_tape *old, prg_revise_fn *revise,
                               void *context, prg_error *err)
{
    PRG_TRY(prg_tape_create(&table->join->job->spill, table->join->budget, &table->list, err));
    PRG_TRY(prg_tape_rewind(old, PRG_TAPE_CONSUME, err));
    while (prg_tape_left(old) > 0) {
        listed_title listed;
        PRG_TRY(read_listed(old, &listed, err));
        prg_referent referent = listed.entry.referent;
        PRG_TRY(revise(context, (prg_name){listed.title, listed.entry.length}, &referent, err));
        listed.entry.referent = referent;
        PRG_TRY(
            prg_tape_write(table->list, &listed, sizeof listed.entry + listed.entry.length, err));
    }
    return PRG_OK;
}

prg_status prg_title_table_revise(prg_title_table *table, prg_revise_fn *revise, void *context,
                                  prg_error *err)
{
    prg_title_map_destroy(table->map);
    table->map = NULL;
    prg_tape *old = table->list;
    prg_status status = copy_revised(table, old, revise, context, err);
    prg_tape_destroy(old);
    return status;
}

prg_status prg_title_table_begin(prg_title_table *table, prg_query query, bool capitalise,
                                 prg_error *err)
{
    table->query = query;
    table->capitalise = capitalise;
    return table->map
               ? PRG_OK
               : prg_join_sorter_create(table->join, PRG_SORT_RECORDS, &table->questions, err);
}

static prg_status answer_batch(prg_title_table *table, unsigned lane_index, prg_error *err)
{
    table_lane *lane = &table->lanes[lane_index];
    size_t count = lane->count;
    lane->count = 0;
    lane->text_bytes = 0;
    prg_referent referents[PRG_TITLE_MAP_BATCH];
    prg_title_map_find(table->map, lane->titles, count, referents);

    prg_query query = table->query;
    for (size_t i = 0; i < count; i++) {
        prg_title capital;
        if (table->capitalise && referents[i] == PRG_MISSING_PAGE &&
            prg_capitalise_title(lane->titles[i], &capital))
            prg_title_map_find(table->map, &(prg_name){capital.bytes, capital.length}, 1,
                               &referents[i]);
        PRG_TRY(query.answer(query.context, lane_index, lane->tags[i], referents[i], err));
    }
    return PRG_OK;
}

static prg_status sort_question(prg_title_table *table, unsigned lane, prg_name title, uint64_t tag,
                                prg_error *err)
{
    /* Report a title with a zero byte as missing at once: no page has such a title, and its record
     * would sort out of order. */
    if (memchr(title.bytes, '\0', title.length))
        return table->query.answer(table->query.context, lane, tag, PRG_MISSING_PAGE, err);
    char record[PRG_MAX_TITLE_BYTES + QUESTION_TAIL_BYTES];
    memcpy(record, title.bytes, title.length);
    record[title.length] = '\0';
    prg_store64(record + title.length + 1, tag);
    return prg_sorter_add_record(table->questions, lane, record, title.length + QUESTION_TAIL_BYTES,
                                 err);
}

prg_status prg_title_table_ask(prg_title_table *table, unsigned lane_index, prg_name title,
                               uint64_t tag, prg_error *err)
{
    if (!table->map)
        return sort_question(table, lane_index, title, tag, err);
    table_lane *lane = &table->lanes[lane_index];
    if (lane->count == PRG_TITLE_MAP_BATCH || lane->text_bytes + title.length > sizeof lane->text)
        PRG_TRY(answer_batch(table, lane_index, err));
    char *copy = memcpy(lane->text + lane->text_bytes, title.bytes, title.length);
    lane->text_bytes += title.length;
    lane->titles[lane->count] = (prg_name){copy, title.length};
    lane->tags[lane->count++] = tag;
    return PRG_OK;
}

/* Reads the sorted list forwards as far as `title`, and sets *referent to its value, or to
 * PRG_MISSING_PAGE. *listed holds the last entry read, between calls too. `title` must not decrease
 * from call to call. */
static prg_status find_listed(prg_tape *list, listed_title *listed, prg_name title,
                              prg_referent *referent, prg_error *err)
{
    for (;;) {
        int order =
            prg_compare_bytes(listed->title, listed->entry.length, title.bytes, title.length);
        if (order >= 0 || prg_tape_left(list) == 0) {
            *referent = order == 0 ? listed->entry.referent : PRG_MISSING_PAGE;
            return PRG_OK;
        }
        PRG_TRY(read_listed(list, listed, err));
    }
}

typedef struct {
    prg_title_table *table;
    bool capitalise; /* a title that is not found goes to table->questions, for a second try */
    uint64_t answered;
    listed_title listed;
} merge_join;

static prg_status answer_sorted(void *context, const void *record, size_t bytes, prg_error *err)
{
    merge_join *merge = context;
    prg_title_table *table = merge->table;
    prg_name title = {record, bytes - QUESTION_TAIL_BYTES};
    uint64_t tag = prg_load64(title.bytes + title.length + 1);
    prg_referent referent;
    prg_title capital;
    PRG_TRY(find_listed(table->list, &merge->listed, title, &referent, err));
    if (merge->capitalise && referent == PRG_MISSING_PAGE && prg_capitalise_title(title, &capital))
        PRG_TRY(sort_question(table, 0, (prg_name){capital.bytes, capital.length}, tag, err));
    else
        PRG_TRY(table->query.answer(table->query.context, 0, tag, referent, err));
    return prg_query_advance(table->join->job, &table->query, ++merge->answered, err);
}

static prg_status answer_by_merging(prg_title_table *table, bool capitalise, prg_error *err)
{
    PRG_TRY(prg_sorter_finish(table->questions, err));
    PRG_TRY(prg_tape_rewind(table->list, PRG_TAPE_KEEP, err));
    prg_sorter *asked = table->questions;
    table->questions = NULL;
    prg_query_begin_merge(table->join->job, &table->query, prg_sorter_count(asked));

    merge_join merge = {table, capitalise, .listed.entry = {PRG_MISSING_PAGE, 0}};
    prg_status status =
        capitalise ? prg_join_sorter_create(table->join, PRG_SORT_RECORDS, &table->questions, err)
                   : PRG_OK;
    if (status == PRG_OK)
        status = prg_sorter_each(asked, 0, table->join->work_bytes, answer_sorted, &merge, err);
    prg_sorter_destroy(asked);
    return status;
}

prg_status prg_title_table_end(prg_title_table *table, prg_error *err)
{
    if (table->map) {
        for (unsigned lane = 0; lane < table->join->job->threads; lane++)
            PRG_TRY(answer_batch(table, lane, err));
        return PRG_OK;
    }
    if (table->capitalise)
        PRG_TRY(answer_by_merging(table, true, err));
    return answer_by_merging(table, false, err);
}
