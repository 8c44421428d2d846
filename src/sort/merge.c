#include "sort/merge.h"

#include "sort/cascade.h"
#include "sort/tournament.h"

#define MAX_FAN_IN 1024
/* Larger buffers would only push each other out of the cache. */
#define MAX_BUFFER_BYTES (128 * PRG_KIB)
#define BYTES_BESIDE_BUFFER (sizeof(prg_cursor) * 4 + PRG_CASCADE_BYTES_PER_CURSOR)

struct prg_merge {
    const prg_runs *runs;
    size_t fan_in;
    size_t buffer_bytes;
    uint8_t *buffers; /* one for each cursor, and one for writing a merged run */
    prg_cursor *cursors;
    size_t cursor_count;
    prg_tournament *tournament; /* merges records; NULL for keys and pairs */
    prg_cascade *cascade;       /* merges keys and pairs; NULL for records */
};

prg_status prg_merge_create(const prg_runs *runs, uint64_t memory_bytes, prg_merge **out,
                            prg_error *err)
{
    prg_budget *budget = runs->budget;
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_merge *merge = *out;

    uint64_t usable = prg_max(memory_bytes, PRG_MERGE_LEAST_BYTES) / 64 * 63 - PRG_CASCADE_BYTES;
    size_t most = prg_min(usable / (PRG_RUN_BUFFER_BYTES + BYTES_BESIDE_BUFFER) - 1, MAX_FAN_IN);
    size_t fan_in = prg_clamp(runs->count, 2, prg_tuned(runs->job->tuning.fan_in, most));
    bool ample = usable / (fan_in + 1) >= MAX_BUFFER_BYTES + BYTES_BESIDE_BUFFER;
    *merge = (prg_merge){.runs = runs,
                         .fan_in = fan_in,
                         .buffer_bytes = ample ? MAX_BUFFER_BYTES : PRG_RUN_BUFFER_BYTES};
    if (runs->kind == PRG_SORT_RECORDS)
        merge->tournament = prg_tournament_create(budget, fan_in, err);
    else
        merge->cascade = prg_cascade_create(budget, prg_words_per_item(runs->kind), fan_in, err);
    if (!(merge->tournament || merge->cascade) ||
        !(merge->buffers = prg_alloc(budget, (fan_in + 1) * merge->buffer_bytes, err)) ||
        !(merge->cursors = prg_alloc(budget, fan_in * sizeof *merge->cursors, err))) {
        prg_merge_close(merge);
        *out = NULL;
        return PRG_ERR_MEMORY;
    }
    return PRG_OK;
}

static void drop_cursors(prg_merge *merge)
{
    for (size_t c = 0; c < merge->cursor_count; c++)
        if (merge->cursors[c].owned)
            prg_extent_release(&merge->cursors[c].extent);
    merge->cursor_count = 0;
}

void prg_merge_close(prg_merge *merge)
{
    if (!merge)
        return;
    drop_cursors(merge);
    prg_free(merge->buffers);
    prg_free(merge->cursors);
    prg_free(merge->tournament);
    prg_free(merge->cascade);
    prg_free(merge);
}

static prg_status begin_merging(prg_merge *merge, prg_error *err)
{
    for (size_t c = 0; c < merge->cursor_count; c++) {
        merge->cursors[c].buffer = merge->buffers + c * merge->buffer_bytes;
        merge->cursors[c].buffer_bytes = merge->buffer_bytes;
        PRG_TRY(prg_cursor_refill(&merge->cursors[c], err));
    }
    if (merge->cascade)
        prg_cascade_begin(merge->cascade, merge->cursors, merge->cursor_count);
    else
        prg_tournament_begin(merge->tournament, merge->cursors, merge->cursor_count);
    return PRG_OK;
}

prg_status prg_merge_read(prg_merge *merge, const uint64_t **words, size_t *count, prg_error *err)
{
    return prg_cascade_next(merge->cascade, words, count, err);
}

prg_status prg_merge_read_record(prg_merge *merge, const uint8_t **record, size_t *bytes,
                                 prg_error *err)
{
    const uint8_t *header;
    PRG_TRY(prg_tournament_next(merge->tournament, &header, err));
    *record = header ? header + PRG_RECORD_HEADER_BYTES : NULL;
    *bytes = header ? prg_record_length(header) : 0;
    return PRG_OK;
}

/* Points *stored at the next *bytes of merged items, in the form that a run stores: a record has
 * its length before it. *bytes is 0 at the end. */
static prg_status read_stored(prg_merge *merge, const uint8_t **stored, size_t *bytes,
                              prg_error *err)
{
    if (merge->tournament) {
        PRG_TRY(prg_tournament_next(merge->tournament, stored, err));
        *bytes = *stored ? PRG_RECORD_HEADER_BYTES + prg_record_length(*stored) : 0;
        return PRG_OK;
    }
    const uint64_t *words;
    size_t count;
    PRG_TRY(prg_cascade_next(merge->cascade, &words, &count, err));
    *stored = (const uint8_t *)words;
    *bytes = count * prg_words_per_item(merge->runs->kind) * sizeof *words;
    return PRG_OK;
}

static prg_run_writer writer_for(const prg_merge *merge, const prg_extent *extent, uint64_t offset)
{
    return (prg_run_writer){extent, offset, merge->buffers + merge->fan_in * merge->buffer_bytes,
                            0};
}

/* Merges the cursors to their ends, into the writer. */
static prg_status write_merged(prg_merge *merge, prg_run_writer *writer, prg_error *err)
{
    for (;;) {
        const uint8_t *stored;
        size_t bytes;
        PRG_TRY(read_stored(merge, &stored, &bytes, err));
        if (bytes == 0)
            return prg_run_flush(writer, err);
        for (size_t at = 0; at < bytes; at += PRG_RUN_BUFFER_BYTES)
            PRG_TRY(prg_run_append(writer, stored + at, prg_min(bytes - at, PRG_RUN_BUFFER_BYTES),
                                   err));
    }
}

/* Merges the current cursors into a new extent on disk, and makes *merged a cursor over it. The
 * caller owns that extent even on failure. */
static prg_status merge_cursors(prg_merge *merge, prg_cursor *merged, prg_error *err)
{
    *merged = (prg_cursor){.owned = true};
    for (size_t c = 0; c < merge->cursor_count; c++)
        merged->limit += merge->cursors[c].limit - merge->cursors[c].offset;
    if (merged->limit == 0)
        return PRG_OK;
    PRG_TRY(prg_extent_reserve(&merge->runs->job->spill, merge->runs->budget, merged->limit,
                               PRG_ON_DISK, &merged->extent, err));
    prg_run_writer writer = writer_for(merge, &merged->extent, 0);
    PRG_TRY(begin_merging(merge, err));
    PRG_TRY(write_merged(merge, &writer, err));
    drop_cursors(merge);
    return PRG_OK;
}

static prg_status find_in_run(const prg_extent *run, uint32_t part, prg_cursor *found,
                              prg_error *err)
{
    uint64_t offsets[2];
    PRG_TRY(prg_extent_read(run, part * sizeof *offsets, offsets, sizeof offsets, err));
    *found = (prg_cursor){.extent = *run, .offset = offsets[0], .limit = offsets[1]};
    return PRG_OK;
}

static prg_status gather(prg_merge *merge, uint32_t part, size_t first, size_t count,
                         prg_error *err);

/* Fills `found` with at most fan_in cursors that together read `part` of `count` runs, from run
 * `first` on. As many runs as possible get a cursor of their own; the others are first merged,
 * several at a time, into intermediate runs. */
static prg_status find_cursors(prg_merge *merge, uint32_t part, size_t first, size_t count,
                               prg_cursor *found, prg_error *err)
{
    size_t group_limit = 1;
    while (group_limit * merge->fan_in < count)
        group_limit *= merge->fan_in;

    for (size_t c = 0; count > 0; c++) {
        size_t slots_after = merge->fan_in - 1 - c;
        size_t group = prg_clamp(prg_excess(count, slots_after), 1, group_limit);
        if (group == 1) {
            PRG_TRY(find_in_run(&merge->runs->extents[first], part, &found[c], err));
        } else {
            PRG_TRY(gather(merge, part, first, group, err));
            PRG_TRY(merge_cursors(merge, &found[c], err));
        }
        first += group;
        count -= group;
    }
    return PRG_OK;
}

/* Points the merge's cursors at the keys of part number `part`, in each of the `count` runs from
 * run `first` on. */
static prg_status gather(prg_merge *merge, uint32_t part, size_t first, size_t count,
                         prg_error *err)
{
    prg_cursor *found;
    PRG_TRY_ALLOC(found, merge->runs->budget, merge->fan_in * sizeof *found, err);
    prg_status status = find_cursors(merge, part, first, count, found, err);
    drop_cursors(merge);
    for (size_t c = 0; c < merge->fan_in; c++)
        if (found[c].offset < found[c].limit)
            merge->cursors[merge->cursor_count++] = found[c];
    prg_free(found);
    return status;
}

prg_status prg_merge_seek(prg_merge *merge, uint32_t part, prg_error *err)
{
    drop_cursors(merge);
    PRG_TRY(gather(merge, part, 0, merge->runs->count, err));
    return begin_merging(merge, err);
}

prg_status prg_merge_each(prg_merge *merge, uint32_t part, prg_items_fn *visit, void *context,
                          prg_error *err)
{
    PRG_TRY(prg_merge_seek(merge, part, err));
    for (;;) {
        const uint8_t *record = NULL;
        const uint64_t *words = NULL;
        size_t size;
        PRG_TRY(prg_check_cancelled(&merge->runs->job->interrupts, err));
        PRG_TRY(merge->cascade ? prg_merge_read(merge, &words, &size, err)
                               : prg_merge_read_record(merge, &record, &size, err));
        if (!record && size == 0)
            return PRG_OK;
        PRG_TRY(visit(context, record ? (const void *)record : words, size, err));
    }
}

static prg_status write_parts(prg_merge *merge, const prg_extent *joined, prg_error *err)
{
    const prg_runs *runs = merge->runs;
    prg_run_writer writer = writer_for(merge, joined, prg_offsets_bytes(runs));
    for (uint32_t part = 0;; part++) {
        PRG_TRY(prg_extent_write(joined, part * sizeof writer.offset, &writer.offset,
                                 sizeof writer.offset, err));
        if (part == runs->parts)
            return PRG_OK;
        PRG_TRY(prg_merge_seek(merge, part, err));
        PRG_TRY(write_merged(merge, &writer, err));
    }
}

prg_status prg_join_runs(const prg_runs *runs, uint64_t memory_bytes, prg_extent *joined,
                         prg_error *err)
{
    uint64_t bytes = prg_offsets_bytes(runs);
    for (size_t r = 0; r < runs->count; r++)
        bytes += runs->extents[r].bytes - prg_offsets_bytes(runs);
    prg_merge *merge;
    PRG_TRY(prg_extent_reserve(&runs->job->spill, runs->budget, bytes, PRG_ON_DISK, joined, err));
    PRG_TRY(prg_merge_create(runs, memory_bytes, &merge, err));
    prg_status status = write_parts(merge, joined, err);
    prg_merge_close(merge);
    return status;
}
