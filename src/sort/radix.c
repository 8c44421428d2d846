#include "sort/radix.h"

#include "sort/runs.h"

#define MAX_DIGIT_BITS 11
/* Buckets up to this size are left to an insertion sort. */
#define FEW_ITEMS 24
/* Items that fit the cache, with keys of a few digits, go least significant digit first. That
 * moves them more often, but never branches on a key. */
#define CACHED_BYTES (256 * PRG_KIB)
#define LOW_FIRST_DIGITS 4
#define LOW_FIRST_LEAST_ITEMS 256

/* Items are `width` words, and are ordered by the one at `word` alone. */
typedef struct {
    size_t width;
    size_t word;
} layout;

static void sort_by_word(uint64_t *from, uint64_t *spare, uint64_t *to, size_t count, layout items);

/* `to` may be `from`. Fast when no item is far from its place. */
PRG_SPECIALISED void insertion_sort(const uint64_t *from, uint64_t *to, size_t count, layout items)
{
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

/* Turns the sizes of buckets into the places where they begin. */
static void place_buckets(uint32_t *buckets, size_t count)
{
    uint32_t total = 0;
    for (size_t b = 0; b < count; b++) {
        uint32_t size = buckets[b];
        buckets[b] = total;
        total += size;
    }
}

/* The keys, less `low`, are `digits` digits of digit_bits each. */
PRG_SPECIALISED void sort_low_first(uint64_t *from, uint64_t *spare, uint64_t *to, size_t count,
                                    layout items, uint64_t low, unsigned digits,
                                    unsigned digit_bits)
{
    const size_t width = items.width;
    const size_t mask = ((size_t)1 << digit_bits) - 1;
    uint32_t places[2][1 << MAX_DIGIT_BITS];
    memset(places[0], 0, (mask + 1) * sizeof(uint32_t));
    for (size_t i = 0; i < count; i++)
        places[0][(from[i * width + items.word] - low) & mask]++;

    /* Each move counts the next digit on the way. */
    for (unsigned digit = 0; digit < digits; digit++) {
        uint32_t *these = places[digit % 2];
        uint32_t *next = places[1 - digit % 2];
        place_buckets(these, mask + 1);
        memset(next, 0, (mask + 1) * sizeof *next);
        for (size_t i = 0; i < count; i++) {
            uint64_t rest = (from[i * width + items.word] - low) >> digit * digit_bits;
            memcpy(spare + these[rest & mask]++ * width, from + i * width, width * sizeof *from);
            if (digit + 1 < digits)
                next[rest >> digit_bits & mask]++;
        }
        uint64_t *moved = spare;
        spare = from;
        from = moved;
    }
    if (from != to)
        memcpy(to, from, count * width * sizeof *to);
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

    unsigned digit_bits = (unsigned)prg_min(prg_bit_width(count) + 1, MAX_DIGIT_BITS);
    unsigned digits = (unsigned)prg_ceil_div(prg_bit_width(high - low), digit_bits);
    if (digits <= LOW_FIRST_DIGITS && count >= LOW_FIRST_LEAST_ITEMS &&
        count * width * sizeof *from <= CACHED_BYTES) {
        digit_bits = (unsigned)prg_ceil_div(prg_bit_width(high - low), digits);
        sort_low_first(from, spare, to, count, items, low, digits, digit_bits);
        return;
    }

    unsigned shift = (unsigned)prg_excess(prg_bit_width(high - low), digit_bits);
    size_t buckets = ((high - low) >> shift) + 1;
    uint32_t ends[1 << MAX_DIGIT_BITS];
    memset(ends, 0, buckets * sizeof *ends);
    for (size_t i = 0; i < count; i++)
        ends[(keys[i * width] - low) >> shift]++;
    place_buckets(ends, buckets);
    for (size_t i = 0; i < count; i++) {
        size_t place = ends[(keys[i * width] - low) >> shift]++;
        memcpy(spare + place * width, from + i * width, width * sizeof *from);
    }

    /* Neighbouring small buckets are finished together. */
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

void prg_sort_keys(uint64_t *keys, uint64_t *scratch, size_t count)
{
    sort_by_word(keys, scratch, keys, count, (layout){1, 0});
}

/* How many pairs, from the first on, share its key. */
static size_t tie_length(const uint64_t *pairs, size_t count)
{
    size_t length = 1;
    while (length < count && pairs[2 * length] == pairs[0])
        length++;
    return length;
}

void prg_sort_pairs(uint64_t *pairs, uint64_t *scratch, size_t count)
{
    sort_by_word(pairs, scratch, pairs, count, (layout){2, 0});
    for (size_t i = 0, tied; i < count; i += tied) {
        tied = tie_length(pairs + 2 * i, count - i);
        if (tied > 1)
            sort_by_word(pairs + 2 * i, scratch, pairs + 2 * i, tied, (layout){2, 1});
    }
}

/* A record is sorted by seven bytes at a time. The key's last byte says how many of them it has,
 * or MORE_FOLLOW, which puts a prefix before what extends it. */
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

/* The records agree in their first `depth` bytes. A tie of more than half of them is taken by the
 * loop, so that the recursion stays shallow however long the records are. */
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
