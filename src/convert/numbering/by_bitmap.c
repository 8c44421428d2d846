#include "convert/numbering/numbering.h"

#include "store/names/integer_names.h"

#define WORD_IDS 32
#define JOINED_WORDS UINT64_C(16384)

/* A word of the bitmap: a bit for each of 32 ids, set if it is a node, and the count of set bits in
 * all earlier words. They are side by side so that looking up an id misses the cache only once. */
typedef struct {
    _Atomic uint32_t present;
    uint32_t nodes_before;
} id_word;

typedef struct {
    prg_intake *intake;
    prg_guests *guests;
    uint64_t ids;   /* the largest id, plus one */
    id_word *words; /* NULL if every id is a node */
    /* A bitmap for each lane to set bits in, as far as memory allows, since lanes that share one
     * contend for its cache lines. They are then ORed into the first, which is `words`. */
    id_word *copies[PRG_MAX_THREADS];
    size_t copy_count;
    prg_edge_consumer *edges; /* takes the renumbered edges; NULL while the bits are being set */
} bitmap;

static uint64_t bitmap_bytes(uint64_t ids)
{
    return prg_ceil_div(ids, WORD_IDS) * sizeof(id_word);
}

static uint64_t count_ids(const prg_intake *intake, const prg_guests *guests)
{
    return prg_max(prg_intake_sum_up(intake).largest_id, guests->largest_id) + 1;
}

static uint64_t bitmaps_that_fit(const prg_intake *intake, const prg_guests *guests)
{
    /* The bitmaps may take no more than the recorded ids do, or 1 MiB, so that a few huge ids do
     * not cause a huge bitmap. */
    uint64_t recorded =
        prg_intake_sum_up(intake).plain_bytes + guests->node_guests * sizeof(uint32_t);
    uint64_t affordable = prg_budget_left(intake->budget) / 2;
    return prg_min(prg_max(recorded, PRG_MIB), affordable) /
           bitmap_bytes(count_ids(intake, guests));
}

bool prg_bitmap_suits(const prg_numbering *numbering)
{
    const prg_intake *intake = numbering->intake;
    const prg_guests *guests = numbering->guests;
    /* Only a sort tells which of the graph files' nodes share a name. */
    return !prg_intake_sum_up(intake).has_slots && !guests->needs_slots && guests->graphs == 0 &&
           (intake->fill_ids || bitmaps_that_fit(intake, guests) > 0);
}

static uint32_t present_in(const id_word *word)
{
    return atomic_load_explicit(&word->present, memory_order_relaxed);
}

static void mark(id_word *words, const prg_segment *segment)
{
    for (size_t i = 0, ends = segment->head.ends; i < ends; i++) {
        __builtin_prefetch(&words[prg_end_ahead(segment, i) / WORD_IDS]);
        id_word *word = &words[segment->ends[i] / WORD_IDS];
        uint32_t bit = 1U << segment->ends[i] % WORD_IDS;
        if (!(present_in(word) & bit))
            atomic_fetch_or_explicit(&word->present, bit, memory_order_relaxed);
    }
}

static inline uint32_t node_of(const id_word *words, uint32_t id)
{
    const id_word *word = &words[id / WORD_IDS];
    uint32_t place = id % WORD_IDS;
    uint32_t present = present_in(word);
    return word->nodes_before +
           (present == UINT32_MAX ? place : prg_count_bits(present & ((1U << place) - 1)));
}

static void renumber(const id_word *words, prg_segment *segment)
{
    for (size_t i = 0, ends = segment->head.ends; i < ends; i++) {
        __builtin_prefetch(&words[prg_end_ahead(segment, i) / WORD_IDS]);
        segment->ends[i] = node_of(words, segment->ends[i]);
    }
}

static bool is_node(const bitmap *self, uint32_t id)
{
    return id < self->ids &&
           (!self->words || present_in(&self->words[id / WORD_IDS]) >> id % WORD_IDS & 1);
}

/* The guests' words hold their ids, and go through these three steps in turn. */

static uint64_t flag_guest(void *context, uint64_t word)
{
    return word | (is_node(context, (uint32_t)word) ? PRG_GUEST_IN_GRAPH : 0);
}

static uint64_t mark_guest(void *context, uint64_t word)
{
    id_word *ids = &((bitmap *)context)->words[(uint32_t)word / WORD_IDS];
    atomic_store_explicit(&ids->present, present_in(ids) | 1U << word % WORD_IDS,
                          memory_order_relaxed);
    return word;
}

static uint64_t renumber_guest(void *context, uint64_t word)
{
    const bitmap *self = context;
    uint32_t id = (uint32_t)word;
    if (!is_node(self, id))
        return PRG_NO_NODE;
    return (word & PRG_GUEST_IN_GRAPH) | (self->words ? node_of(self->words, id) : id);
}

/* Reads one lane's tape of edges. It runs twice: first, while self->edges is NULL, to set the bit
 * of each id, and then to renumber the edges and pass them to self->edges. */
static prg_status play_lane(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    (void)worker;
    const bitmap *self = context;
    prg_intake_lane *lane = &self->intake->lanes[index];
    PRG_TRY(prg_tape_rewind(lane->plain, self->edges ? PRG_TAPE_CONSUME : PRG_TAPE_KEEP, err));
    for (uint64_t left; (left = prg_tape_left(lane->plain)) > 0;) {
        PRG_TRY(prg_segment_read(lane->plain, &lane->segment, err));
        if (!self->edges) {
            mark(self->copies[index % self->copy_count], &lane->segment);
        } else if (!(lane->segment.head.flags & PRG_SEGMENT_NODES)) {
            if (self->words)
                renumber(self->words, &lane->segment);
            PRG_TRY(prg_pass_segment(self->edges, (unsigned)index, &lane->segment, err));
        }
        PRG_TRY(prg_phase_advance(self->intake->job, left - prg_tape_left(lane->plain), err));
    }
    return PRG_OK;
}

static prg_status play_lanes(bitmap *self, const char *phase, uint64_t bytes, prg_error *err)
{
    prg_intake *intake = self->intake;
    prg_phase_begin(intake->job, phase, PRG_UNIT_BYTES, bytes);
    return prg_parallel_for(&intake->job->pool, intake->lane_count, intake->lane_count, play_lane,
                            self, err);
}

static prg_status join_copies(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    (void)worker;
    (void)err;
    const bitmap *self = context;
    uint64_t end = prg_min((index + 1) * JOINED_WORDS, prg_ceil_div(self->ids, WORD_IDS));
    for (uint64_t w = index * JOINED_WORDS; w < end; w++) {
        uint32_t present = 0;
        for (size_t c = 0; c < self->copy_count; c++)
            present |= present_in(&self->copies[c][w]);
        atomic_store_explicit(&self->words[w].present, present, memory_order_relaxed);
    }
    return PRG_OK;
}

static prg_status collect_ids(bitmap *self, uint64_t tape_bytes, prg_error *err)
{
    prg_job *job = self->intake->job;
    size_t wanted =
        prg_clamp(bitmaps_that_fit(self->intake, self->guests), 1, self->intake->lane_count);
    for (; self->copy_count < wanted; self->copy_count++)
        PRG_TRY_ALLOC(self->copies[self->copy_count], self->intake->budget, bitmap_bytes(self->ids),
                      err);
    self->words = self->copies[0];
    PRG_TRY(play_lanes(self, "collecting ids", tape_bytes, err));
    PRG_TRY(prg_parallel_for(&job->pool, job->threads,
                             prg_ceil_div(self->ids, JOINED_WORDS * WORD_IDS), join_copies, self,
                             err));
    while (self->copy_count > 1)
        prg_free(self->copies[--self->copy_count]);
    return PRG_OK;
}

static uint64_t count_nodes(const bitmap *self)
{
    if (!self->words)
        return self->ids;
    uint32_t nodes = 0;
    for (uint64_t w = 0; w < prg_ceil_div(self->ids, WORD_IDS); w++) {
        self->words[w].nodes_before = nodes;
        nodes += prg_count_bits(present_in(&self->words[w]));
    }
    return nodes;
}

static uint64_t word_of_node(const bitmap *self, uint64_t node)
{
    uint64_t w = 0;
    for (uint64_t count = prg_ceil_div(self->ids, WORD_IDS); count > 1; count -= count / 2)
        w += self->words[w + count / 2].nodes_before <= node ? count / 2 : 0;
    return w;
}

static void list_ids(const void *context, uint64_t first, size_t count, uint32_t *ids)
{
    const bitmap *self = context;
    uint64_t w = self->words ? word_of_node(self, first) : first / WORD_IDS;
    uint64_t node = self->words ? self->words[w].nodes_before : w * WORD_IDS;
    for (; node < first + count; w++) {
        uint32_t present = self->words ? present_in(&self->words[w]) : UINT32_MAX;
        for (; present != 0 && node < first + count; present &= present - 1, node++)
            if (node >= first)
                ids[node - first] = (uint32_t)(w * WORD_IDS + (unsigned)__builtin_ctz(present));
    }
}

static prg_status collect_guests(bitmap *self, prg_error *err)
{
    prg_guests *guests = self->guests;
    PRG_TRY(prg_guests_take_ids(guests, err));
    PRG_TRY(prg_guests_revise(guests, guests->node_guests, flag_guest, self, err));
    return self->words ? prg_guests_revise(guests, guests->node_guests, mark_guest, self, err)
                       : PRG_OK;
}

static prg_status number(bitmap *self, const prg_numbering *numbering, prg_error *err)
{
    prg_job *job = self->intake->job;
    uint64_t tape_bytes = prg_intake_sum_up(self->intake).plain_bytes;
    self->ids = count_ids(self->intake, self->guests);
    if (!self->intake->fill_ids)
        PRG_TRY(collect_ids(self, tape_bytes, err));
    if (self->guests->count > 0)
        PRG_TRY(collect_guests(self, err));
    uint64_t nodes = count_nodes(self);
    prg_phase_begin(job, "numbering", PRG_UNIT_NODES, nodes);
    PRG_TRY(prg_write_integer_names(job, self->intake->budget, numbering->writer, nodes, list_ids,
                                    self, err));
    PRG_TRY(prg_writer_end_names(numbering->writer, PRG_GRAPH_INTEGER_NAMES, err));
    PRG_TRY(prg_guests_revise(self->guests, self->guests->count, renumber_guest, self, err));

    self->edges = numbering->edges;
    PRG_TRY(numbering->on_numbered(numbering->context, 0, err));
    return play_lanes(self, "sorting", tape_bytes, err);
}

prg_status prg_number_by_bitmap(const prg_numbering *numbering, prg_error *err)
{
    bitmap self = {.intake = numbering->intake, .guests = numbering->guests};
    prg_status status = number(&self, numbering, err);
    for (size_t c = 0; c < self.copy_count; c++)
        prg_free(self.copies[c]);
    return status;
}
