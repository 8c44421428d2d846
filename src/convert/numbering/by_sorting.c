#include "convert/numbering/numbering.h"

#include "sort/sorter.h"
#include "store/names/name_order.h"

/* A slot (a name's provisional number) is made unique across lanes as lane << SLOT_BITS | the
 * slot's index among all that the lane gave out. The guests count as one more lane, so a name's
 * slots sort as the intake's first, and then the guests' in their order. */
#define SLOT_BITS 48
#define SLOT_BYTES sizeof(uint64_t)
#define NAMES_BETWEEN_REPORTS 4096

/* Maps one lane's slots to node numbers. It is filled as needed from that lane's part of the sorted
 * (slot, node) pairs. */
typedef struct {
    prg_merge *merge;
    const uint64_t *pairs;
    size_t pairs_left;
    uint64_t next_slot;
    uint32_t *nodes; /* node numbers, indexed by the slots in the current segment */
} slot_map;

/* What the slots so far say of the name that is being numbered. */
typedef struct {
    uint32_t node;
    bool in_graph;
    bool has_guest;
    uint64_t last_guest;
} name_state;

typedef struct {
    const prg_numbering *plan;
    prg_intake *intake;
    uint64_t first_guest_slot;
    bool by_value;
    prg_sorter *names; /* sorts records of a name's sort key and its slot, big-endian */
    uint64_t names_read;
    size_t last_bytes;
    uint8_t last_key[PRG_MAX_NAME_KEY_BYTES];
    name_state name;
    prg_sorter *slots; /* sorts pairs of a slot and its node number, or a guest's word */
    slot_map maps[PRG_MAX_THREADS]; /* by lane */
} numbering;

/* The tape of names for a lane, or past the last lane for the guests. */
static prg_tape *names_of(const numbering *self, uint64_t lane)
{
    return lane < self->intake->lane_count ? self->intake->lanes[lane].names
                                           : self->plan->guests->names;
}

/* A guest may have no name, or mention one that no node can have. */
static bool may_be_node(const numbering *self, prg_name name)
{
    return name.length > 0 && (!self->by_value || prg_name_is_integer(name));
}

static prg_status sort_lane_names(void *context, unsigned worker, uint64_t lane, prg_error *err)
{
    const numbering *self = context;
    prg_tape *tape = names_of(self, lane);
    PRG_TRY(prg_tape_rewind(tape, PRG_TAPE_CONSUME, err));

    uint64_t reported_left = prg_tape_left(tape);
    for (uint64_t slot = lane << SLOT_BITS; prg_tape_left(tape) > 0; slot++) {
        char text[PRG_MAX_NAME_BYTES];
        uint8_t record[PRG_MAX_NAME_KEY_BYTES + SLOT_BYTES];
        prg_name name = {text, 0};
        PRG_TRY(prg_tape_read_record(tape, text, &name.length, err));
        if (self->plan->underscores)
            prg_underscore_spaces(text, name.length);
        if (slot < self->first_guest_slot || may_be_node(self, name)) {
            size_t key_bytes = prg_name_to_key(name, self->by_value, record);
            prg_store64(record + key_bytes, __builtin_bswap64(slot));
            PRG_TRY(
                prg_sorter_add_record(self->names, worker, record, key_bytes + SLOT_BYTES, err));
        }
        if (slot % NAMES_BETWEEN_REPORTS == 0 || prg_tape_left(tape) == 0) {
            PRG_TRY(prg_phase_advance(self->intake->job, reported_left - prg_tape_left(tape), err));
            reported_left = prg_tape_left(tape);
        }
    }
    return PRG_OK;
}

static prg_status sort_names(numbering *self, prg_error *err)
{
    prg_intake *intake = self->intake;
    prg_job *job = intake->job;
    unsigned tapes = intake->lane_count + (self->plan->guests->count > 0);
    uint64_t bytes = 0;
    for (unsigned l = 0; l < tapes; l++)
        bytes += prg_tape_left(names_of(self, l));
    prg_phase_begin(job, "sorting names", PRG_UNIT_BYTES, bytes);

    prg_sort_plan plan = {PRG_SORT_RECORDS, intake->lane_count, prg_budget_left(intake->budget), 1,
                          0};
    PRG_TRY(prg_sorter_create(job, intake->budget, &plan, &self->names, err));
    PRG_TRY(prg_parallel_for(&job->pool, intake->lane_count, tapes, sort_lane_names, self, err));
    return prg_sorter_finish(self->names, err);
}

static prg_status add_pair(const numbering *self, uint64_t slot, uint64_t word, prg_error *err)
{
    const uint64_t pair[] = {slot, word};
    return prg_sorter_add(self->slots, 0, pair, 1, err);
}

static prg_status number_guest(numbering *self, uint64_t guest, prg_error *err)
{
    prg_guests *guests = self->plan->guests;
    name_state *name = &self->name;
    name->in_graph |= guest < guests->graph_guests;
    uint64_t word = name->node | (name->in_graph ? PRG_GUEST_IN_GRAPH : 0) |
                    (name->has_guest ? 0 : PRG_GUEST_FIRST);
    if (name->has_guest && prg_guests_of_one_graph(guests, name->last_guest, guest)) {
        guests->any_shared = true;
        word |= PRG_GUEST_SHARED;
        PRG_TRY(add_pair(self, self->first_guest_slot + name->last_guest,
                         name->node | PRG_GUEST_SHARED, err));
    }
    name->has_guest = true;
    name->last_guest = guest;
    return add_pair(self, self->first_guest_slot + guest, word, err);
}

/* Takes the next (name, slot) record in name order. Adds the name to the writer unless it is there,
 * or is only mentioned, and adds the pair (slot, node number) to self->slots. */
static prg_status number_name(void *context, const void *record, size_t bytes, prg_error *err)
{
    numbering *self = context;
    prg_writer *writer = self->plan->writer;
    size_t key_bytes = bytes - SLOT_BYTES;
    uint64_t slot = __builtin_bswap64(prg_load64((const char *)record + key_bytes));
    PRG_TRY(prg_phase_count(self->intake->job, ++self->names_read, err));
    if (key_bytes != self->last_bytes || memcmp(record, self->last_key, key_bytes) != 0) {
        if (slot >= self->first_guest_slot + self->plan->guests->node_guests)
            return PRG_OK;
        self->name = (name_state){.node = (uint32_t)prg_writer_counts(writer)->nodes,
                                  .in_graph = slot < self->first_guest_slot};
        PRG_TRY(
            prg_writer_add_name(writer, prg_name_in_key(record, key_bytes, self->by_value), err));
        memcpy(self->last_key, record, key_bytes);
        self->last_bytes = key_bytes;
    }
    return slot < self->first_guest_slot ? add_pair(self, slot, self->name.node, err)
                                         : number_guest(self, slot - self->first_guest_slot, err);
}

static prg_status number_names(numbering *self, prg_error *err)
{
    prg_intake *intake = self->intake;
    prg_job *job = intake->job;
    uint64_t share = prg_excess(prg_budget_left(intake->budget), PRG_WRITER_NAMING_BYTES) / 3;
    prg_sort_plan plan = {PRG_SORT_PAIRS, 1, share, intake->lane_count + 1, SLOT_BITS};
    PRG_TRY(prg_sorter_create(job, intake->budget, &plan, &self->slots, err));

    prg_phase_begin(job, "numbering", PRG_UNIT_NODES, prg_sorter_count(self->names));
    PRG_TRY(prg_sorter_each(self->names, 0, 2 * share, number_name, self, err));
    prg_sorter_destroy(self->names);
    self->names = NULL;
    return prg_sorter_finish(self->slots, err);
}

/* Reads (slot, node) pairs into map->nodes, until it covers every slot that the segment with this
 * header may use. */
static prg_status extend_map(slot_map *map, const prg_segment_head *head, prg_error *err)
{
    for (; map->next_slot < head->first_slot + head->slots; map->next_slot++) {
        if (map->pairs_left == 0)
            PRG_TRY(prg_merge_read(map->merge, &map->pairs, &map->pairs_left, err));
        if (map->next_slot >= head->first_slot)
            map->nodes[map->next_slot - head->first_slot] = (uint32_t)map->pairs[1];
        map->pairs += 2;
        map->pairs_left--;
    }
    return PRG_OK;
}

static prg_status pass_lane_edges(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    (void)worker;
    const numbering *self = context;
    prg_intake_lane *lane = &self->intake->lanes[index];
    prg_segment *segment = &lane->segment;
    slot_map map = self->maps[index];
    PRG_TRY(prg_merge_seek(map.merge, (uint32_t)index, err));
    PRG_TRY(prg_tape_rewind(lane->slotted, PRG_TAPE_CONSUME, err));

    for (uint64_t left; (left = prg_tape_left(lane->slotted)) > 0;) {
        PRG_TRY(prg_segment_read(lane->slotted, segment, err));
        PRG_TRY(extend_map(&map, &segment->head, err));
        for (size_t i = 0, ends = segment->head.ends; i < ends; i++)
            segment->ends[i] = map.nodes[segment->ends[i]];
        PRG_TRY(prg_pass_segment(self->plan->edges, (unsigned)index, segment, err));
        PRG_TRY(prg_phase_advance(self->intake->job, left - prg_tape_left(lane->slotted), err));
    }
    return PRG_OK;
}

static prg_status pass_edges(numbering *self, prg_error *err)
{
    prg_intake *intake = self->intake;
    prg_job *job = intake->job;

    /* The merges get a quarter of the memory, unless the pairs need less. The slot maps fit in the
     * rest, since each is much smaller than the lane's name table, which has been freed. */
    uint64_t pair_bytes = 2 * sizeof(uint64_t) * prg_sorter_count(self->slots);
    uint64_t merge_bytes = prg_clamp(pair_bytes / 8, PRG_MERGE_LEAST_BYTES,
                                     prg_budget_left(intake->budget) / 4 / intake->lane_count);
    uint64_t kept_bytes = 0;
    uint64_t bytes = 0;
    for (const prg_intake_lane *lane = intake->lanes; lane < intake->lanes + intake->lane_count;
         lane++) {
        kept_bytes += merge_bytes + lane->most_slots * sizeof(uint32_t) + PRG_MAPPED_FROM_BYTES;
        bytes += prg_tape_left(lane->slotted);
    }
    PRG_TRY(self->plan->on_numbered(self->plan->context, kept_bytes, err));
    for (unsigned l = 0; l < intake->lane_count; l++) {
        slot_map *map = &self->maps[l];
        PRG_TRY(prg_merge_open(self->slots, merge_bytes, &map->merge, err));
        PRG_TRY_ALLOC(map->nodes, intake->budget, intake->lanes[l].most_slots * sizeof *map->nodes,
                      err);
    }
    prg_phase_begin(job, "sorting", PRG_UNIT_BYTES, bytes);
    return prg_parallel_for(&job->pool, intake->lane_count, intake->lane_count, pass_lane_edges,
                            self, err);
}

static prg_status number(numbering *self, prg_error *err)
{
    prg_intake *intake = self->intake;
    prg_guests *guests = self->plan->guests;
    PRG_TRY(prg_intake_slot_all(intake, err));
    self->by_value = !prg_intake_sum_up(intake).has_text && !guests->has_text;
    PRG_TRY(sort_names(self, err));
    PRG_TRY(number_names(self, err));
    PRG_TRY(prg_writer_end_names(self->plan->writer, self->by_value ? PRG_GRAPH_INTEGER_NAMES : 0,
                                 err));
    prg_sorted_words words = {self->slots, intake->lane_count, self->first_guest_slot,
                              prg_budget_left(intake->budget) / 2};
    if (guests->count > 0)
        PRG_TRY(prg_guests_store(guests, 0, guests->count, words, err));
    return pass_edges(self, err);
}

prg_status prg_number_by_sorting(const prg_numbering *plan, prg_error *err)
{
    prg_intake *intake = plan->intake;
    numbering self = {plan, intake, .first_guest_slot = (uint64_t)intake->lane_count << SLOT_BITS};
    prg_status status = number(&self, err);
    prg_sorter_destroy(self.names);
    for (unsigned l = 0; l < intake->lane_count; l++) {
        prg_merge_close(self.maps[l].merge);
        prg_free(self.maps[l].nodes);
    }
    prg_sorter_destroy(self.slots);
    return status;
}
