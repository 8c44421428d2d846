#include "sort/merge.h"

#include "base/job.h"
#include "sort/runs.h"

#define MAX_FAN_IN 1024
/* Larger reads would only push each other out of the cache. */
#define MAX_BUFFER_BYTES (128 * PRG_KIB)
#define OUTPUT_WORDS 4096

/* A sorted stretch of an extent, and the place that reading has reached in it. */
typedef struct {
    const uint8_t *next; /* the smallest item not yet taken */
    const uint8_t *end;  /* of the bytes at hand */
    uint8_t *buffer;
    prg_extent extent;
    size_t leaf;
    bool owned;      /* written by an earlier level of this merge */
    uint64_t offset; /* of the bytes not yet at hand */
    uint64_t limit;
} source;

/* A source in the tournament, with the key of its next item. */
typedef struct {
    uint64_t key;
    source *source;
} player;

struct prg_merge {
    const prg_runs *runs;
    size_t fan_in;
    size_t buffer_bytes;
    uint8_t *buffers; /* one for each source, and one to write a level through */

    source *sources;
    size_t source_count;

    /* A tree of losers: leaves[i] stands below tree[(live + i) / 2]; tree[0] is the winner. */
    source **leaves;
    player *tree;
    size_t live;
    bool winner_taken; /* the caller has the winner's record, so it is passed only next time */

    uint64_t output[OUTPUT_WORDS];
};

static prg_status open_runs(const prg_runs *runs, uint64_t memory_bytes, prg_merge **out,
                            prg_error *err)
{
    prg_job *job = runs->job;
    prg_merge *merge = prg_alloc(job, sizeof *merge, err);
    *out = merge;
    if (!merge)
        return PRG_ERR_MEMORY;

    uint64_t usable = prg_max(memory_bytes, PRG_MERGE_LEAST_BYTES) / 32 * 31 - sizeof *merge;
    size_t most =
        prg_tuned(job->tuning.fan_in, prg_min(usable / PRG_RUN_BUFFER_BYTES - 1, MAX_FAN_IN));
    merge->runs = runs;
    merge->fan_in = prg_clamp(runs->count, 2, most);
    merge->buffer_bytes =
        usable / (merge->fan_in + 1) >= MAX_BUFFER_BYTES ? MAX_BUFFER_BYTES : PRG_RUN_BUFFER_BYTES;
    if (!(merge->buffers = prg_alloc(job, (merge->fan_in + 1) * merge->buffer_bytes, err)) ||
        !(merge->sources = prg_alloc(job, merge->fan_in * sizeof *merge->sources, err)) ||
        !(merge->leaves = prg_alloc(job, merge->fan_in * sizeof(source *), err)) ||
        !(merge->tree = prg_alloc(job, merge->fan_in * sizeof *merge->tree, err))) {
        prg_merge_close(merge);
        *out = NULL;
        return PRG_ERR_MEMORY;
    }
    return PRG_OK;
}

prg_status prg_merge_open(const prg_sorter *sorter, uint64_t memory_bytes, prg_merge **out,
                          prg_error *err)
{
    return open_runs(prg_sorter_runs(sorter), memory_bytes, out, err);
}

static void drop_sources(prg_merge *merge)
{
    for (size_t s = 0; merge->sources && s < merge->source_count; s++)
        if (merge->sources[s].owned)
            prg_extent_release(&merge->sources[s].extent);
    merge->source_count = 0;
    merge->live = 0;
}

void prg_merge_close(prg_merge *merge)
{
    if (!merge)
        return;
    drop_sources(merge);
    prg_free(merge->buffers);
    prg_free(merge->sources);
    prg_free(merge->leaves);
    prg_free(merge->tree);
    prg_free(merge);
}

/* The size of the source's next item, or more than is at hand if not even that is known. */
PRG_SPECIALISED size_t item_bytes(const source *from, prg_sort_kind kind)
{
    if (kind != PRG_SORT_RECORDS)
        return prg_words_per_item(kind) * sizeof(uint64_t);
    bool has_header = from->end - from->next >= PRG_RECORD_HEADER_BYTES;
    return PRG_RECORD_HEADER_BYTES + (has_header ? prg_record_length(from->next) : 0);
}

PRG_SPECIALISED player player_of(source *from, prg_sort_kind kind)
{
    if (kind != PRG_SORT_RECORDS)
        return (player){prg_load64(from->next), from};
    return (player){
        prg_prefix_key(from->next + PRG_RECORD_HEADER_BYTES, prg_record_length(from->next)), from};
}

PRG_SPECIALISED bool beats(player a, player b, prg_sort_kind kind)
{
    if (kind == PRG_SORT_KEYS || __builtin_expect(a.key != b.key, 1))
        return a.key < b.key;
    const uint8_t *x = a.source->next;
    const uint8_t *y = b.source->next;
    if (kind == PRG_SORT_PAIRS)
        return prg_load64(x + sizeof a.key) < prg_load64(y + sizeof b.key);
    return prg_compare_bytes(x + PRG_RECORD_HEADER_BYTES, prg_record_length(x),
                             y + PRG_RECORD_HEADER_BYTES, prg_record_length(y)) < 0;
}

/* Plays all matches below a node, and returns who wins them. */
static player play(prg_merge *merge, size_t node)
{
    prg_sort_kind kind = merge->runs->kind;
    if (node >= merge->live)
        return player_of(merge->leaves[node - merge->live], kind);
    player left = play(merge, 2 * node);
    player right = play(merge, 2 * node + 1);
    bool right_wins = beats(right, left, kind);
    merge->tree[node] = right_wins ? left : right;
    return right_wins ? right : left;
}

/* Brings the next bytes to hand, beginning with what is left of the last ones. */
static prg_status refill(const prg_merge *merge, source *from, prg_error *err)
{
    from->offset -= (uint64_t)(from->end - from->next);
    size_t bytes = from->limit - from->offset;
    if (!from->extent.memory)
        bytes = prg_min(bytes, merge->buffer_bytes);
    uint8_t *place = prg_extent_place(&from->extent, from->offset, from->buffer);
    PRG_TRY(prg_extent_read(&from->extent, from->offset, place, bytes, err));
    from->offset += bytes;
    from->next = place;
    from->end = place + bytes;
    return PRG_OK;
}

static prg_status begin_tournament(prg_merge *merge, prg_error *err)
{
    for (size_t s = 0; s < merge->source_count; s++) {
        merge->sources[s].buffer = merge->buffers + s * merge->buffer_bytes;
        merge->sources[s].leaf = s;
        merge->leaves[s] = &merge->sources[s];
        PRG_TRY(refill(merge, &merge->sources[s], err));
    }
    merge->live = merge->source_count;
    merge->winner_taken = false;
    if (merge->live > 0)
        merge->tree[0] = play(merge, 1);
    return PRG_OK;
}

/* A source that has ended leaves the tournament, which spares every match a test for that. */
static void retire(prg_merge *merge, const source *ended)
{
    source *last = merge->leaves[--merge->live];
    last->leaf = ended->leaf;
    merge->leaves[last->leaf] = last;
    if (merge->live > 0)
        merge->tree[0] = play(merge, 1);
}

/* Passes the winner's item, and finds the next winner. *champion is tree[0], or a copy of it that
 * the caller keeps in registers. */
PRG_SPECIALISED prg_status advance(prg_merge *merge, player *champion, prg_sort_kind kind,
                                   prg_error *err)
{
    player *tree = merge->tree;
    source *from = champion->source;
    from->next += item_bytes(from, kind);
    if (__builtin_expect((size_t)(from->end - from->next) < item_bytes(from, kind), 0)) {
        if (from->offset == from->limit) {
            retire(merge, from);
            *champion = tree[0];
            return PRG_OK;
        }
        PRG_TRY(refill(merge, from, err));
    }
    __builtin_prefetch(from->next + 128);

    /* Who wins is a coin toss, so the swap is done with masks and not with a branch. */
    player winner = player_of(from, kind);
    for (size_t node = (merge->live + from->leaf) / 2; node > 0; node /= 2) {
        player rival = tree[node];
        uint64_t swap = -(uint64_t)beats(rival, winner, kind);
        uint64_t key_change = (rival.key ^ winner.key) & swap;
        ptrdiff_t source_change = ((char *)rival.source - (char *)winner.source) & (ptrdiff_t)swap;
        tree[node] =
            (player){rival.key ^ key_change, (source *)((char *)rival.source - source_change)};
        winner =
            (player){winner.key ^ key_change, (source *)((char *)winner.source + source_change)};
    }
    *champion = winner;
    return PRG_OK;
}

PRG_SPECIALISED prg_status read_words(prg_merge *merge, prg_sort_kind kind, size_t *count,
                                      prg_error *err)
{
    size_t width = prg_words_per_item(kind);
    size_t used = 0;
    player winner = merge->tree[0];
    for (; used < OUTPUT_WORDS && merge->live > 0; used += width) {
        merge->output[used] = winner.key;
        if (kind == PRG_SORT_PAIRS)
            merge->output[used + 1] = prg_load64(winner.source->next + sizeof winner.key);
        PRG_TRY(advance(merge, &winner, kind, err));
    }
    merge->tree[0] = winner;
    *count = used / width;
    return PRG_OK;
}

prg_status prg_merge_read(prg_merge *merge, const uint64_t **words, size_t *count, prg_error *err)
{
    *words = merge->output;
    return merge->runs->kind == PRG_SORT_KEYS ? read_words(merge, PRG_SORT_KEYS, count, err)
                                              : read_words(merge, PRG_SORT_PAIRS, count, err);
}

prg_status prg_merge_read_record(prg_merge *merge, const uint8_t **record, size_t *bytes,
                                 prg_error *err)
{
    if (merge->winner_taken)
        PRG_TRY(advance(merge, merge->tree, PRG_SORT_RECORDS, err));
    merge->winner_taken = merge->live > 0;
    const uint8_t *header = merge->winner_taken ? merge->tree[0].source->next : NULL;
    *record = header ? header + PRG_RECORD_HEADER_BYTES : NULL;
    *bytes = header ? prg_record_length(header) : 0;
    return PRG_OK;
}

static prg_run_writer writer_for(const prg_merge *merge, const prg_extent *extent, uint64_t offset)
{
    return (prg_run_writer){extent, offset, merge->buffers + merge->fan_in * merge->buffer_bytes,
                            0};
}

/* Writes all that is left of the tournament. */
static prg_status write_merged(prg_merge *merge, prg_run_writer *writer, prg_error *err)
{
    prg_sort_kind kind = merge->runs->kind;
    while (merge->live > 0) {
        const source *winner = merge->tree[0].source;
        PRG_TRY(prg_run_append(writer, winner->next, item_bytes(winner, kind), err));
        PRG_TRY(advance(merge, merge->tree, kind, err));
    }
    return prg_run_flush(writer, err);
}

/* Merges the current sources into *merged, which the caller owns even on failure. */
static prg_status merge_sources(prg_merge *merge, source *merged, prg_error *err)
{
    *merged = (source){.owned = true};
    for (size_t s = 0; s < merge->source_count; s++)
        merged->limit += merge->sources[s].limit - merge->sources[s].offset;
    if (merged->limit == 0)
        return PRG_OK;
    PRG_TRY(prg_extent_reserve(merge->runs->job, merged->limit, PRG_ON_DISK, &merged->extent, err));
    prg_run_writer writer = writer_for(merge, &merged->extent, 0);
    PRG_TRY(begin_tournament(merge, err));
    PRG_TRY(write_merged(merge, &writer, err));
    drop_sources(merge);
    return PRG_OK;
}

static prg_status find_in_run(const prg_extent *run, uint32_t part, source *found, prg_error *err)
{
    uint64_t offsets[2];
    PRG_TRY(prg_extent_read(run, part * sizeof *offsets, offsets, sizeof offsets, err));
    *found = (source){.extent = *run, .offset = offsets[0], .limit = offsets[1]};
    return PRG_OK;
}

static prg_status gather(prg_merge *merge, uint32_t part, size_t first, size_t count,
                         prg_error *err);

/* Fills `found` with at most fan_in sources that cover `count` runs. As many runs as can be are
 * taken as they are, and the others are merged first, in groups. */
static prg_status find_sources(prg_merge *merge, uint32_t part, size_t first, size_t count,
                               source *found, prg_error *err)
{
    size_t group_limit = 1;
    while (group_limit * merge->fan_in < count)
        group_limit *= merge->fan_in;

    for (size_t s = 0; count > 0; s++) {
        size_t slots_after = merge->fan_in - 1 - s;
        size_t group = prg_clamp(prg_excess(count, slots_after), 1, group_limit);
        if (group == 1) {
            PRG_TRY(find_in_run(&merge->runs->extents[first], part, &found[s], err));
        } else {
            PRG_TRY(gather(merge, part, first, group, err));
            PRG_TRY(merge_sources(merge, &found[s], err));
        }
        first += group;
        count -= group;
    }
    return PRG_OK;
}

/* Makes the part, as it stands in `count` runs from `first` on, the merge's sources. */
static prg_status gather(prg_merge *merge, uint32_t part, size_t first, size_t count,
                         prg_error *err)
{
    source *found = prg_alloc(merge->runs->job, merge->fan_in * sizeof *found, err);
    if (!found)
        return PRG_ERR_MEMORY;
    prg_status status = find_sources(merge, part, first, count, found, err);
    drop_sources(merge);
    for (size_t s = 0; s < merge->fan_in; s++)
        if (found[s].offset < found[s].limit)
            merge->sources[merge->source_count++] = found[s];
    prg_free(found);
    return status;
}

prg_status prg_merge_seek(prg_merge *merge, uint32_t part, prg_error *err)
{
    drop_sources(merge);
    PRG_TRY(gather(merge, part, 0, merge->runs->count, err));
    return begin_tournament(merge, err);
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
    PRG_TRY(prg_extent_reserve(runs->job, bytes, PRG_ON_DISK, joined, err));
    PRG_TRY(open_runs(runs, memory_bytes, &merge, err));
    prg_status status = write_parts(merge, joined, err);
    prg_merge_close(merge);
    return status;
}
