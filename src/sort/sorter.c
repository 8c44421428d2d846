#include "sort/sorter.h"

#include "sort/radix.h"

#include <assert.h>

/* The most that a lane sorts at once. Longer runs cost more time to sort than they save in
 * merging. */
#define MAX_SPACE_BYTES (64 * PRG_MIB)
/* A lane's buffer of items starts at this size, so that a small sort does not touch a large
 * buffer's huge pages. */
#define FIRST_SPACE_BYTES (256 * PRG_KIB)
/* Once a sorter has MOST_RUNS runs, the shortest MOST_RUNS_JOINED are merged into one, so that the
 * list of runs stays small whatever the input. */
#define MOST_RUNS 1024
#define MOST_RUNS_JOINED 128
#define PAIR_BYTES (2 * sizeof(uint64_t))

/* A lane's unsorted items. They fill `space` from the front, and as much again stays free to sort
 * them into. Records fill `space` from the back, and the items at the front are then pairs of words
 * that hold the records' offsets. */
typedef struct {
    _Alignas(PRG_LINE_BYTES) uint8_t *space;
    size_t space_bytes;
    size_t count;
    size_t record_bytes;
    uint8_t *buffer;
    uint64_t *part_offsets;
} sort_lane;

struct prg_sorter {
    prg_runs runs;
    pthread_mutex_t runs_lock;
    uint64_t count;
    unsigned part_shift;
    size_t item_bytes;
    size_t space_bytes;
    size_t run_items;
    unsigned lane_count;
    sort_lane lanes[];
};

void prg_sort_plan_parts(prg_sort_plan *plan, uint64_t max_key, unsigned low_bits,
                         uint32_t most_parts)
{
    most_parts = (uint32_t)prg_clamp(most_parts, 2, PRG_MAX_SORT_PARTS);
    plan->part_shift = low_bits;
    while (max_key >> plan->part_shift >= most_parts)
        plan->part_shift++;
    plan->parts = (uint32_t)(max_key >> plan->part_shift) + 1;
}

prg_status prg_sorter_create(prg_job *job, prg_budget *budget, const prg_sort_plan *plan,
                             prg_sorter **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out + plan->lanes * sizeof(sort_lane), err);
    prg_sorter *sorter = *out;
    sorter->runs = (prg_runs){job, budget, plan->kind, (uint32_t)prg_max(plan->parts, 1), NULL, 0};
    pthread_mutex_init(&sorter->runs_lock, NULL);
    sorter->part_shift = plan->part_shift;
    sorter->item_bytes = prg_words_per_item(plan->kind) * sizeof(uint64_t);
    sorter->run_items = prg_tuned(job->tuning.sort_run_items, SIZE_MAX);
    sorter->lane_count = plan->lanes;

    /* An eighth of each lane's memory is left for the sorter's list of runs. */
    uint64_t lane_bytes = prg_max(plan->memory_bytes / plan->lanes, PRG_SORTER_LANE_BYTES);
    sorter->space_bytes = prg_min(lane_bytes / 8 * 7 - 2 * PRG_RUN_BUFFER_BYTES, MAX_SPACE_BYTES);
    return PRG_OK;
}

static void free_lane(sort_lane *lane)
{
    prg_free(lane->space);
    prg_free(lane->buffer);
    prg_free(lane->part_offsets);
    *lane = (sort_lane){0};
}

void prg_sorter_destroy(prg_sorter *sorter)
{
    if (!sorter)
        return;
    for (unsigned l = 0; l < sorter->lane_count; l++)
        free_lane(&sorter->lanes[l]);
    for (size_t r = 0; r < sorter->runs.count; r++)
        prg_extent_release(&sorter->runs.extents[r]);
    prg_free(sorter->runs.extents);
    prg_free(sorter);
}

const prg_runs *prg_sorter_runs(const prg_sorter *sorter)
{
    return &sorter->runs;
}

uint64_t prg_sorter_count(const prg_sorter *sorter)
{
    return sorter->count;
}

static uint64_t part_of(const prg_sorter *sorter, uint64_t key)
{
    return sorter->runs.parts > 1 ? key >> sorter->part_shift : 0;
}

static prg_status write_words(const prg_sorter *sorter, sort_lane *lane, const prg_extent *run,
                              prg_error *err)
{
    uint64_t *gathered = (uint64_t *)lane->space;
    size_t start = prg_offsets_bytes(&sorter->runs);
    size_t width = prg_words_per_item(sorter->runs.kind);
    uint64_t *items = prg_extent_place(run, start, gathered + lane->count * width);
    (width == 1 ? prg_sort_keys : prg_sort_pairs)(gathered, items, lane->count);

    size_t low = 0;
    for (uint32_t part = 0; part <= sorter->runs.parts; part++) {
        for (size_t high = lane->count; low < high;) {
            size_t middle = low + (high - low) / 2;
            if (part_of(sorter, items[middle * width]) < part)
                low = middle + 1;
            else
                high = middle;
        }
        lane->part_offsets[part] = start + low * sorter->item_bytes;
    }
    assert(low == lane->count);
    return prg_extent_write(run, start, items, low * sorter->item_bytes, err);
}

static prg_status write_records(const prg_sorter *sorter, sort_lane *lane, const prg_extent *run,
                                prg_error *err)
{
    uint64_t *pairs = (uint64_t *)lane->space;
    prg_sort_records(pairs, pairs + 2 * lane->count, lane->count, lane->space);

    prg_run_writer writer = {run, prg_offsets_bytes(&sorter->runs), lane->buffer, 0};
    uint32_t next_part = 0;
    for (size_t i = 0; i < lane->count; i++) {
        if (i + 16 < lane->count)
            __builtin_prefetch(lane->space + pairs[2 * (i + 16) + 1]);
        const uint8_t *header = lane->space + pairs[2 * i + 1];
        size_t length = prg_record_length(header);
        uint64_t part = part_of(sorter, prg_prefix_key(header + PRG_RECORD_HEADER_BYTES, length));
        assert(part < sorter->runs.parts);
        while (next_part <= part)
            lane->part_offsets[next_part++] = writer.offset + writer.buffered_bytes;
        PRG_TRY(prg_run_append(&writer, header, PRG_RECORD_HEADER_BYTES + length, err));
    }
    while (next_part <= sorter->runs.parts)
        lane->part_offsets[next_part++] = run->bytes;
    return prg_run_flush(&writer, err);
}

/* Adds the run to the sorter's list if `status` says that it was written, and else releases it. */
static prg_status list_run(prg_sorter *sorter, prg_extent *run, size_t new_items, prg_status status,
                           prg_error *err)
{
    prg_runs *runs = &sorter->runs;
    pthread_mutex_lock(&sorter->runs_lock);
    prg_extent *extents =
        status == PRG_OK ? prg_grow(runs->budget, runs->extents, runs->count + 1, sizeof *run, err)
                         : NULL;
    if (extents) {
        runs->extents = extents;
        extents[runs->count++] = *run;
        sorter->count += new_items;
    }
    pthread_mutex_unlock(&sorter->runs_lock);
    if (extents)
        return PRG_OK;
    prg_extent_release(run);
    return err->status;
}

static prg_status write_run(prg_sorter *sorter, sort_lane *lane, prg_error *err)
{
    if (lane->count == 0)
        return PRG_OK;
    bool records = sorter->runs.kind == PRG_SORT_RECORDS;
    size_t offsets_bytes = prg_offsets_bytes(&sorter->runs);
    size_t bytes = records ? lane->record_bytes : lane->count * sorter->item_bytes;
    prg_extent run;
    PRG_TRY(prg_extent_reserve(&sorter->runs.job->spill, sorter->runs.budget, offsets_bytes + bytes,
                               PRG_ANYWHERE, &run, err));
    prg_status status = (records ? write_records : write_words)(sorter, lane, &run, err);
    if (status == PRG_OK)
        status = prg_extent_write(&run, 0, lane->part_offsets, offsets_bytes, err);
    PRG_TRY(list_run(sorter, &run, lane->count, status, err));
    lane->count = 0;
    lane->record_bytes = 0;
    return PRG_OK;
}

/* If the list of runs is full, moves the shortest runs from it to `taken`. Returns how many. */
static size_t take_shortest(prg_sorter *sorter, prg_extent taken[MOST_RUNS_JOINED])
{
    prg_runs *runs = &sorter->runs;
    size_t most_runs = prg_tuned(runs->job->tuning.most_runs, MOST_RUNS);
    pthread_mutex_lock(&sorter->runs_lock);
    size_t count = runs->count < most_runs ? 0 : prg_clamp(most_runs / 8, 2, MOST_RUNS_JOINED);
    for (size_t i = 0; i < count; i++) {
        prg_extent *shortest = runs->extents;
        for (prg_extent *run = runs->extents; run < runs->extents + runs->count; run++)
            shortest = run->bytes < shortest->bytes ? run : shortest;
        taken[i] = *shortest;
        *shortest = runs->extents[--runs->count];
    }
    pthread_mutex_unlock(&sorter->runs_lock);
    return count;
}

/* If the list of runs is full, merges the shortest into one. The lane's buffers are freed to make
 * room for that merge, so the lane must hold no items. */
static prg_status shorten_list(prg_sorter *sorter, sort_lane *lane, prg_error *err)
{
    prg_extent taken[MOST_RUNS_JOINED];
    prg_runs shortest = {sorter->runs.job,
                         sorter->runs.budget,
                         sorter->runs.kind,
                         sorter->runs.parts,
                         taken,
                         take_shortest(sorter, taken)};
    if (shortest.count == 0)
        return PRG_OK;
    free_lane(lane);
    prg_extent joined = {0};
    prg_status status = prg_join_runs(&shortest, sorter->space_bytes, &joined, err);
    for (size_t i = 0; i < shortest.count; i++)
        prg_extent_release(&taken[i]);
    return list_run(sorter, &joined, 0, status, err);
}

/* Writes the lane's items, if any, as a run, and allocates lane->space: FIRST_SPACE_BYTES the first
 * time, and the full size after that. */
static prg_status make_room(prg_sorter *sorter, sort_lane *lane, prg_error *err)
{
    prg_budget *budget = sorter->runs.budget;
    PRG_TRY(write_run(sorter, lane, err));
    size_t wanted_bytes = lane->space ? sorter->space_bytes : FIRST_SPACE_BYTES;
    PRG_TRY(shorten_list(sorter, lane, err));
    if (lane->space_bytes == wanted_bytes)
        return PRG_OK;

    free_lane(lane);
    PRG_TRY_ALLOC(lane->buffer, budget, PRG_RUN_BUFFER_BYTES, err);
    PRG_TRY_ALLOC(lane->part_offsets, budget, prg_offsets_bytes(&sorter->runs), err);
    PRG_TRY_ALLOC(lane->space, budget, wanted_bytes, err);
    lane->space_bytes = wanted_bytes;
    return PRG_OK;
}

prg_status prg_sorter_add(prg_sorter *sorter, unsigned lane_index, const uint64_t *words,
                          size_t count, prg_error *err)
{
    sort_lane *lane = &sorter->lanes[lane_index];
    size_t width = prg_words_per_item(sorter->runs.kind);
    while (count > 0) {
        size_t capacity = lane->space_bytes / (2 * sizeof *words) >> (width - 1);
        size_t taken = prg_min(count, prg_min(capacity, sorter->run_items) - lane->count);
        if (taken == 0) {
            PRG_TRY(make_room(sorter, lane, err));
            continue;
        }
        memcpy(lane->space + lane->count * sorter->item_bytes, words, taken * sorter->item_bytes);
        lane->count += taken;
        words += taken * width;
        count -= taken;
    }
    return PRG_OK;
}

prg_status prg_sorter_add_record(prg_sorter *sorter, unsigned lane_index, const void *record,
                                 size_t bytes, prg_error *err)
{
    assert(bytes <= PRG_MAX_RECORD_BYTES);
    sort_lane *lane = &sorter->lanes[lane_index];
    size_t stored_bytes = PRG_RECORD_HEADER_BYTES + bytes;
    if (2 * (lane->count + 1) * PAIR_BYTES + lane->record_bytes + stored_bytes >
            lane->space_bytes ||
        lane->count == sorter->run_items)
        PRG_TRY(make_room(sorter, lane, err));

    lane->record_bytes += stored_bytes;
    size_t offset = lane->space_bytes - lane->record_bytes;
    lane->space[offset] = (uint8_t)bytes;
    lane->space[offset + 1] = (uint8_t)(bytes >> 8);
    memcpy(lane->space + offset + PRG_RECORD_HEADER_BYTES, record, bytes);
    ((uint64_t *)lane->space)[2 * lane->count++ + 1] = offset;
    return PRG_OK;
}

static prg_status finish_lane(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    (void)worker;
    prg_sorter *sorter = context;
    PRG_TRY(write_run(sorter, &sorter->lanes[index], err));
    free_lane(&sorter->lanes[index]);
    return PRG_OK;
}

prg_status prg_sorter_finish(prg_sorter *sorter, prg_error *err)
{
    return prg_parallel_for(&sorter->runs.job->pool, sorter->lane_count, sorter->lane_count,
                            finish_lane, sorter, err);
}

prg_status prg_sorter_each(const prg_sorter *sorter, uint32_t part, uint64_t memory_bytes,
                           prg_items_fn *visit, void *context, prg_error *err)
{
    prg_merge *merge;
    PRG_TRY(prg_merge_open(sorter, memory_bytes, &merge, err));
    prg_status status = prg_merge_each(merge, part, visit, context, err);
    prg_merge_close(merge);
    return status;
}
