#include "sort/radix.h"

#include "sort/runs.h"

#define MAX_DIGIT_BITS 11
/* Buckets up to this size are left to an insertion sort. */
#define FEW_ITEMS 24

/* An item is `width` 64-bit words, and is sorted only by the word at index `word`. */
typedef struct {
    size_t width;
    size_t word;
} layout;

static void sort_by_word(uint64_t *from, uint64_t *spare, uint64_t *to, size_t count, layout items);

/* An insertion sort of nearly sorted keys. Most keys move back by two places at most, but a branch
 * on how far is unpredictable. So the two largest keys so far stay in variables, and each new key
 * is ordered against them with min and max. */
static void insert_keys(const uint64_t *from, uint64_t *to, size_t count)
{
    uint64_t largest = prg_max(from[0], from[1]);
    uint64_t second = prg_min(from[0], from[1]);
    uint64_t third = 0;
    for (size_t i = 2; i < count; i++) {
        uint64_t key = prg_min(from[i], second);
        uint64_t higher = prg_max(from[i], second);
        second = prg_min(higher, largest);
        largest = prg_max(higher, largest);
        size_t place = i - 2;
        if (__builtin_expect(key >= third, 1))
            third = key;
        else
            for (; place > 0 && to[place - 1] > key; place--)
                to[place] = to[place - 1];
        to[place] = key;
    }
    to[count - 2] = second;
    to[count - 1] = largest;
}

/* Sorts `from` into `to`, which may be the same array. Fast when no item is far from its place. */
PRG_SPECIALISED void insertion_sort(const uint64_t *from, uint64_t *to, size_t count, layout items)
{
    if (items.width == 1 && count >= 2) {
        insert_keys(from, to, count);
        return;
    }
    size_t item_bytes = items.width * sizeof *to;
    for (size_t i = 0; i < count; i++) {
        uint64_t item[2];
        memcpy(item, from + i * items.width, item_bytes);
        uint64_t *place = to + i * items.width;
        for (; place > to && (place - items.width)[items.word] > item[items.word];
             place -= items.width)
            memcpy(place, place - items.width, item_bytes);
        memcpy(place, item, item_bytes);
    }
}

/* Sorts the items of `from` into `to`, which is either `from` or `spare`. */
PRG_SPECIALISED void distribute(uint64_t *from, uint64_t *spare, uint64_t *to, size_t count,
                                layout items)
{
    const size_t width = items.width;
    const uint64_t *keys = from + items.word;
    uint64_t low = UINT64_MAX;
    uint64_t high = 0;
    for (size_t i = 0; i < count; i++) {
        low = prg_min(low, keys[i * width]);
        high = prg_max(high, keys[i * width]);
    }
    if (count <= FEW_ITEMS || low == high) {
        insertion_sort(from, to, count, items);
        return;
    }

    unsigned digit_bits = (unsigned)prg_min(prg_bit_width(count), MAX_DIGIT_BITS);
    unsigned shift = (unsigned)prg_excess(prg_bit_width(high - low), digit_bits);
    size_t buckets = ((high - low) >> shift) + 1;
    uint32_t ends[1 << MAX_DIGIT_BITS];
    memset(ends, 0, buckets * sizeof *ends);
    for (size_t i = 0; i < count; i++)
        ends[(keys[i * width] - low) >> shift]++;
    uint32_t total = 0;
    for (size_t b = 0; b < buckets; b++) {
        uint32_t size = ends[b];
        ends[b] = total;
        total += size;
    }
    for (size_t i = 0; i < count; i++) {
        size_t place = ends[(keys[i * width] - low) >> shift]++;
        __builtin_prefetch(spare + place * width + 8, 1); /* the bucket's next cache line */
        memcpy(spare + place * width, from + i * width, width * sizeof *from);
    }

    /* Sort each large bucket by recursion, and each stretch of small buckets with one insertion
     * sort. */
    size_t done = 0;
    for (size_t b = 0, start = 0; b < buckets; start = ends[b++]) {
        if (ends[b] - start <= FEW_ITEMS)
            continue;
        insertion_sort(spare + done * width, to + done * width, start - done, items);
        sort_by_word(spare + start * width, from + start * width, to + start * width,
                     ends[b] - start, items);
        done = ends[b];
    }
    insertion_sort(spare + done * width, to + done * width, count - done, items);
}

static void sort_by_word(uint64_t *from, uint64_t *spare, uint64_t *to, size_t count, layout items)
{
    if (items.width == 1)
        distribute(from, spare, to, count, (layout){1, 0});
    else if (items.word == 0)
        distribute(from, spare, to, count, (layout){2, 0});
    else
        distribute(from, spare, to, count, (layout){2, 1});
}

void prg_sort_keys(uint64_t *keys, uint64_t *sorted, size_t count)
{
    sort_by_word(keys, sorted, sorted, count, (layout){1, 0});
}

/* How many pairs at the start have the same key as the first. */
static size_t tie_length(const uint64_t *pairs, size_t count)
{
    size_t length = 1;
    while (length < count && pairs[2 * length] == pairs[0])
        length++;
    return length;
}

void prg_sort_pairs(uint64_t *pairs, uint64_t *sorted, size_t count)
{
    sort_by_word(pairs, sorted, sorted, count, (layout){2, 0});
    for (size_t i = 0, tied; i < count; i += tied) {
        tied = tie_length(sorted + 2 * i, count - i);
        if (tied > 1)
            sort_by_word(sorted + 2 * i, pairs, sorted + 2 * i, tied, (layout){2, 1});
    }
}

/* Records are sorted STEP_BYTES at a time, by a 64-bit key: the record's next seven bytes, and in
 * the lowest byte how many bytes it has left, or MORE_FOLLOW if over seven. So a record sorts
 * before longer ones that it is a prefix of. */
enum { STEP_BYTES = 7, MORE_FOLLOW = 8 };

static void load_keys(uint64_t *pairs, size_t count, const uint8_t *arena, size_t depth)
{
    for (size_t i = 0; i < count; i++) {
        if (i + 8 < count)
            __builtin_prefetch(arena + pairs[2 * (i + 8) + 1] + depth);
        const uint8_t *header = arena + pairs[2 * i + 1];
        size_t left = prg_record_length(header) - depth;
        uint64_t bytes = prg_prefix_key(header + PRG_RECORD_HEADER_BYTES + depth, left);
        pairs[2 * i] = (bytes & ~UINT64_C(0xFF)) | prg_min(left, MORE_FOLLOW);
    }
}

/* Sorts records that agree in their first `depth` bytes. Each set that also ties on the next
 * STEP_BYTES is sorted by recursion, except that a set of more than half the records is left to the
 * loop's next turn. That keeps the recursion shallow however long the records are. */
static void sort_from_depth(uint64_t *pairs, uint64_t *scratch, size_t count, const uint8_t *arena,
                            size_t depth)
{
    for (; count > 1; depth += STEP_BYTES) {
        load_keys(pairs, count, arena, depth);
        sort_by_word(pairs, scratch, pairs, count, (layout){2, 0});

        size_t large_start = 0;
        size_t large_count = 0;
        for (size_t i = 0, tied; i < count; i += tied) {
            tied = tie_length(pairs + 2 * i, count - i);
            if (tied == 1 || (pairs[2 * i] & 0xFF) != MORE_FOLLOW)
                continue;
            if (tied <= count / 2) {
                sort_from_depth(pairs + 2 * i, scratch, tied, arena, depth + STEP_BYTES);
            } else {
                large_start = i;
                large_count = tied;
            }
        }
        pairs += 2 * large_start;
        count = large_count;
    }
}

void prg_sort_records(uint64_t *pairs, uint64_t *scratch, size_t count, const uint8_t *arena)
{
    sort_from_depth(pairs, scratch, count, arena, 0);
}
