#include "convert/order/propagation.h"

#define MOST_ROUNDS 12
/* Propagation stops after a round in which at most 1 / SETTLED of the items changed label. */
#define SETTLED 16
/* A round divides the items into about this many batches, or more. An item sees the label changes
 * of all earlier batches, so with more batches the labels settle sooner. */
#define LEAST_BATCHES 32
#define MOST_BATCH_ITEMS 65536
#define TALLY_SLOTS (8 * PRG_MOST_NEIGHBOURS)

typedef struct {
    prg_job *job;
    const prg_neighbours *lists;
    uint64_t size_limit;
    uint32_t *labels;
    uint32_t *loads;
    uint32_t round;

    /* The current batch: `count` items from `first` on, with the size of each and the label that it
     * chose. */
    uint64_t first;
    size_t count;
    uint32_t sizes[MOST_BATCH_ITEMS];
    uint32_t choices[MOST_BATCH_ITEMS];
} propagation;

_Static_assert(sizeof(propagation) < PRG_MIB, "communities.h promises to work in a mebibyte");

/* A hash table that counts how many of one item's neighbours have each label: that label's votes.
 * All counts are back at 0 before the next item. */
typedef struct {
    uint32_t labels[TALLY_SLOTS];
    uint16_t votes[TALLY_SLOTS];
} tally;

static size_t slot_of(const tally *table, uint32_t label)
{
    size_t slot = (label * 0x9E3779B1U >> 16) % TALLY_SLOTS;
    /* Probe on while the slot is in use and has another label. The product makes that a single
     * branch, since each condition alone is unpredictable and both together are rare. */
    while ((uint64_t)table->votes[slot] * (table->labels[slot] ^ label) != 0)
        slot = (slot + 1) % TALLY_SLOTS;
    return slot;
}

static bool has_room(const propagation *self, uint32_t label, uint32_t size)
{
    return (uint64_t)self->loads[label] + size <= self->size_limit;
}

/* Counts how often each label occurs in `ballots`, the labels of an item's neighbours. Fills
 * `contenders` with votes << 32 | label for each label that has over half as many votes as the most
 * frequent one, and returns how many those are. */
static size_t count_votes(tally *table, const uint32_t *ballots, size_t count, uint64_t *contenders)
{
    uint16_t slots[PRG_MOST_NEIGHBOURS];
    uint64_t most_votes = 0;
    for (size_t i = 0; i < count; i++) {
        size_t slot = slot_of(table, ballots[i]);
        table->labels[slot] = ballots[i];
        most_votes = prg_max(most_votes, ++table->votes[slot]);
        slots[i] = (uint16_t)slot;
    }
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t votes = table->votes[slots[i]];
        table->votes[slots[i]] = 0;
        contenders[found] = votes << 32 | ballots[i];
        found += 2 * votes > most_votes;
    }
    return found;
}

/* A label's score; the highest wins. Votes count first. A tie goes to the smaller group (`load` is
 * its size), so that one that grew early does not swallow its neighbours. A further tie is broken
 * by a hash that is the same for all items, so that they tend to agree. */
static uint64_t merit(const propagation *self, uint64_t votes, uint32_t label, uint32_t load)
{
    return votes << 48 | (uint64_t)~load << 16 | prg_scramble(self->round, label) >> 16;
}

static uint32_t choose(const propagation *self, tally *table, const uint32_t *ballots, uint32_t own,
                       uint32_t size)
{
    uint32_t count = 0;
    uint32_t own_votes = 0;
    for (size_t s = 0; s < self->lists->width; s++) {
        count += ballots[s] != PRG_NO_NEIGHBOUR;
        own_votes += ballots[s] == own;
    }
    if (2 * own_votes > count || count == 0)
        return own;

    uint64_t contenders[PRG_MOST_NEIGHBOURS];
    uint32_t best = own;
    uint64_t best_merit = merit(self, own_votes, own, self->loads[own] - size);
    for (size_t c = count_votes(table, ballots, count, contenders); c-- > 0;) {
        uint32_t label = (uint32_t)contenders[c];
        uint64_t its_merit = merit(self, contenders[c] >> 32, label, self->loads[label]) &
                             -(uint64_t)has_room(self, label, size);
        best = its_merit > best_merit ? label : best;
        best_merit = prg_max(best_merit, its_merit);
    }
    return best;
}

/* Fills `ballots` with the label of each neighbour in `list`, keeping PRG_NO_NEIGHBOUR as
 * it is. Prefetches the labels for `next_list`, the next item's list. */
static void collect_ballots(const propagation *self, const uint32_t *list,
                            const uint32_t *next_list, uint32_t *ballots)
{
    const uint32_t *labels = self->labels;
    for (size_t s = 0, width = self->lists->width; s < width; s++) {
        uint32_t absent = -(uint32_t)(list[s] == PRG_NO_NEIGHBOUR);
        ballots[s] = labels[list[s] & ~absent] | absent;
        __builtin_prefetch(&labels[next_list[s] == PRG_NO_NEIGHBOUR ? 0 : next_list[s]]);
    }
}

static prg_status choose_for_page(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    (void)worker;
    propagation *self = context;
    const size_t width = self->lists->width;
    prg_neighbour_page page;
    PRG_TRY(prg_neighbours_read(self->lists, self->first, self->first + self->count, index, &page,
                                err));

    tally table = {0};
    const uint32_t *list = page.entries;
    for (size_t i = page.first - self->first, end = page.end - self->first; i < end;
         i++, list += width) {
        uint32_t ballots[PRG_MOST_NEIGHBOURS];
        collect_ballots(self, list, i + 1 < end ? list + width : list, ballots);
        self->choices[i] =
            choose(self, &table, ballots, self->labels[self->first + i], self->sizes[i]);
    }
    return PRG_OK;
}

/* Moves the batch's items to the labels they chose, and returns how many moved. An item stays if
 * its chosen group has since filled up, or has emptied, as when two neighbours would only swap
 * labels. */
static uint64_t move_batch(propagation *self)
{
    uint32_t *labels = self->labels + self->first;
    uint64_t moves = 0;
    for (size_t i = 0; i < self->count; i++) {
        uint32_t choice = self->choices[i];
        if (choice == labels[i] || self->loads[choice] == 0 ||
            !has_room(self, choice, self->sizes[i]))
            continue;
        self->loads[labels[i]] -= self->sizes[i];
        self->loads[choice] += self->sizes[i];
        labels[i] = choice;
        moves++;
    }
    return moves;
}

static prg_status run_round(propagation *self, const prg_extent *sizes, uint64_t *moves,
                            prg_error *err)
{
    const prg_neighbours *lists = self->lists;
    size_t batch_items = prg_min(prg_ceil_div(lists->items, LEAST_BATCHES), MOST_BATCH_ITEMS);
    *moves = 0;
    for (self->first = 0; self->first < lists->items; self->first += self->count) {
        self->count = prg_min(lists->items - self->first, batch_items);
        PRG_TRY(prg_extent_read(sizes, self->first * sizeof(uint32_t), self->sizes,
                                self->count * sizeof(uint32_t), err));
        PRG_TRY(prg_parallel_for(&self->job->pool, self->job->threads,
                                 prg_ceil_div(self->count, prg_page_items(lists)), choose_for_page,
                                 self, err));
        *moves += move_batch(self);
        PRG_TRY(prg_phase_advance(self->job, self->count, err));
    }
    return PRG_OK;
}

static prg_status run_rounds(propagation *self, const prg_extent *sizes, prg_error *err)
{
    uint64_t items = self->lists->items;
    for (uint64_t item = 0; item < items; item++)
        self->labels[item] = (uint32_t)item;
    PRG_TRY(prg_extent_read(sizes, 0, self->loads, items * sizeof(uint32_t), err));
    for (uint64_t moves = items; moves > items / SETTLED && self->round < MOST_ROUNDS;
         self->round++)
        PRG_TRY(run_round(self, sizes, &moves, err));
    return PRG_OK;
}

prg_status prg_propagate(prg_job *job, prg_budget *budget, const prg_neighbours *lists,
                         const prg_extent *sizes, uint64_t size_limit, uint32_t *labels,
                         uint32_t *loads, prg_error *err)
{
    propagation *self;
    PRG_TRY_ALLOC(self, budget, sizeof *self, err);
    self->job = job;
    self->lists = lists;
    self->size_limit = size_limit;
    self->labels = labels;
    self->loads = loads;
    prg_status status = run_rounds(self, sizes, err);
    prg_free(self);
    return status;
}
