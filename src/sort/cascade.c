#include "sort/cascade.h"

/* One call of prg_cascade_next yields at most BATCH_WORDS 64-bit words, plus BATCH_WORDS_PER_CURSOR
 * for each cursor: a call looks at every cursor, so it must yield more the more there are. */
#define BATCH_WORDS 2048
#define BATCH_WORDS_PER_CURSOR 64
/* A cursor with less than this buffered is refilled first, since merging has to pause as soon as
 * any cursor's buffered items run out. */
#define REFILL_BELOW_BYTES PRG_KIB

/* A key, or both words of a pair, as one number. */
__extension__ typedef unsigned __int128 item;

typedef struct {
    const uint64_t *start;
    const uint64_t *end;
} piece;

struct prg_cascade {
    size_t width;
    size_t batch_words;
    /* The most items that one call of prg_cascade_next takes from one cursor. It adapts to how much
     * the cursors' keys overlap. */
    size_t reach;
    prg_cursor *cursors;
    size_t live;
    piece *pieces;
    uint64_t batches[]; /* two buffers of batch_words; merge levels alternate between them */
};

prg_cascade *prg_cascade_create(prg_budget *budget, size_t width, size_t fan_in, prg_error *err)
{
    size_t words = BATCH_WORDS + fan_in * BATCH_WORDS_PER_CURSOR;
    prg_cascade *self = prg_alloc(
        budget, sizeof *self + 2 * words * sizeof(uint64_t) + fan_in * sizeof(piece), err);
    if (self)
        *self = (prg_cascade){
            .width = width, .batch_words = words, .pieces = (piece *)(self->batches + 2 * words)};
    return self;
}

void prg_cascade_begin(prg_cascade *self, prg_cursor *cursors, size_t count)
{
    self->cursors = cursors;
    self->live = count;
    self->reach = self->batch_words / self->width / prg_max(count, 1);
}

PRG_SPECIALISED item item_at(const uint64_t *words, size_t width)
{
    return width == 1 ? words[0] : (item)words[0] << 64 | words[1];
}

/* Copies an item to `to` without a branch: `other` if the mask is all ones, `one` if it is 0. */
PRG_SPECIALISED void copy_either(uint64_t *to, const uint64_t *one, const uint64_t *other,
                                 uint64_t mask, size_t width)
{
    for (size_t w = 0; w < width; w++)
        to[w] = one[w] ^ ((one[w] ^ other[w]) & mask);
}

/* Merges the sorted arrays a and b into `to`. Each comparison depends on the one before, so it
 * merges from the front and from the back at once, which the processor can overlap. The inner loop
 * needs no bounds checks: it runs only as many times as the shorter array has items. */
PRG_SPECIALISED piece merge_two(piece a, piece b, uint64_t *restrict to, size_t width)
{
    uint64_t *to_end = to + (a.end - a.start) + (b.end - b.start);
    const piece merged = {to, to_end};
    for (size_t words; (words = prg_min((size_t)(a.end - a.start), (size_t)(b.end - b.start)));) {
        for (const uint64_t *stop = to + words; to < stop; to += width) {
            size_t b_first = item_at(b.start, width) < item_at(a.start, width);
            copy_either(to, a.start, b.start, -b_first, width);
            a.start += (1 - b_first) * width;
            b.start += b_first * width;

            size_t a_last = item_at(b.end - width, width) < item_at(a.end - width, width);
            to_end -= width;
            copy_either(to_end, b.end - width, a.end - width, -a_last, width);
            a.end -= a_last * width;
            b.end -= (1 - a_last) * width;
        }
    }
    memcpy(to, a.start < a.end ? a.start : b.start, (size_t)(to_end - to) * sizeof *to);
    return merged;
}

PRG_SPECIALISED piece merge_pieces(prg_cascade *self, size_t count, size_t width)
{
    piece *pieces = self->pieces;
    for (size_t level = 0; count > 1; level++, count = (count + 1) / 2) {
        uint64_t *to = self->batches + level % 2 * self->batch_words;
        for (size_t p = 0; p < count; p += 2) {
            piece partner = p + 1 < count ? pieces[p + 1] : (piece){pieces[p].end, pieces[p].end};
            pieces[p / 2] = merge_two(pieces[p], partner, to, width);
            to += pieces[p / 2].end - pieces[p / 2].start;
        }
    }
    return count > 0 ? pieces[0] : (piece){self->batches, self->batches};
}

/* Refills the cursors that run low, and moves exhausted ones behind the first `live` of the
 * array. */
static prg_status top_up(prg_cascade *self, prg_error *err)
{
    for (size_t c = self->live; c-- > 0;) {
        prg_cursor *cursor = &self->cursors[c];
        if (prg_buffered_bytes(cursor) < REFILL_BELOW_BYTES && !prg_all_buffered(cursor))
            PRG_TRY(prg_cursor_refill(cursor, err));
        if (prg_buffered_bytes(cursor) == 0) {
            prg_cursor ended = *cursor;
            *cursor = self->cursors[--self->live];
            self->cursors[self->live] = ended;
        }
    }
    return PRG_OK;
}

PRG_SPECIALISED piece within_reach(const prg_cursor *cursor, size_t reach, size_t width)
{
    const uint64_t *start = (const uint64_t *)cursor->next;
    return (piece){start,
                   start + prg_min(prg_buffered_bytes(cursor) / sizeof *start, reach * width)};
}

/* The largest item that can safely be output now, when only each cursor's first `reach` buffered
 * items are merged: no item beyond those is smaller. */
PRG_SPECIALISED item find_bound(const prg_cascade *self, size_t width)
{
    item bound = ~(item)0;
    for (const prg_cursor *cursor = self->cursors; cursor < self->cursors + self->live; cursor++) {
        const uint64_t *end = within_reach(cursor, self->reach, width).end;
        bool more_follow = (const uint8_t *)end < cursor->end || !prg_all_buffered(cursor);
        if (more_follow && item_at(end - width, width) < bound)
            bound = item_at(end - width, width);
    }
    return bound;
}

/* The items of `whole` that do not exceed the bound. `whole` must not be empty. */
PRG_SPECIALISED piece up_to(piece whole, item bound, size_t width)
{
    const uint64_t *last = whole.start;
    if (item_at(last, width) > bound)
        return (piece){last, last};
    for (size_t count = (size_t)(whole.end - last) / width; count > 1; count -= count / 2) {
        const uint64_t *middle = last + count / 2 * width;
        last = item_at(middle, width) <= bound ? middle : last;
    }
    return (piece){whole.start, last + width};
}

/* Sets pieces[c] to the items of cursor c that can be merged now, and returns the total size of all
 * pieces in words. */
PRG_SPECIALISED size_t cut_pieces(prg_cascade *self, size_t width)
{
    item bound = find_bound(self, width);
    size_t words = 0;
    for (size_t c = 0; c < self->live; c++) {
        self->pieces[c] = up_to(within_reach(&self->cursors[c], self->reach, width), bound, width);
        words += (size_t)(self->pieces[c].end - self->pieces[c].start);
    }
    return words;
}

PRG_SPECIALISED piece next_batch(prg_cascade *self, size_t width)
{
    size_t words;
    while ((words = cut_pieces(self, width)) > self->batch_words)
        self->reach /= 2;
    if (words < self->batch_words / 2)
        self->reach = prg_min(self->reach + self->reach / 2 + 1, self->batch_words / width);

    size_t count = 0;
    for (size_t c = 0; c < self->live; c++) {
        piece taken = self->pieces[c];
        self->cursors[c].next = (const uint8_t *)taken.end;
        self->pieces[count] = taken;
        count += taken.start < taken.end;
    }
    return merge_pieces(self, count, width);
}

prg_status prg_cascade_next(prg_cascade *self, const uint64_t **words, size_t *count,
                            prg_error *err)
{
    PRG_TRY(top_up(self, err));
    piece batch = self->width == 1 ? next_batch(self, 1) : next_batch(self, 2);
    *words = batch.start;
    *count = (size_t)(batch.end - batch.start) / self->width;
    return PRG_OK;
}
