#include "convert/numbering/numbering.h"

#include "sort/sorter.h"
#include "store/names/name_order.h"

/* A slot (a name's provisional number) is made unique across lanes as lane << SLOT_BITS | the
 * slot's index among all that the lane gave out. */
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

typedef struct {
    prg_intake *intake;
    bool by_value;
    prg_sorter *names; /* sorts records of a name's sort key and its slot */
    prg_writer *writer;
    uint64_t names_read;
    size_t last_bytes;
    uint8_t last_key[PRG_MAX_NAME_KEY_BYTES];
    prg_sorter *slots;              /* sorts pairs of a slot and its node number */
    slot_map maps[PRG_MAX_THREADS]; /* by lane */
    prg_edge_consumer *edges;
} numbering;

static prg_status sort_lane_names(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    (void)worker;
    const numbering *self = context;
    prg_tape *tape = self->intake->lanes[index].names;
    PRG_TRY(prg_tape_rewind(tape, PRG_TAPE_CONSUME, err));

    uint64_t reported_left = prg_tape_left(tape);
    for (uint64_t slot = index << SLOT_BITS; prg_tape_left(tape) > 0; slot++) {
        char name[PRG_MAX_NAME_BYTES];
        uint8_t record[PRG_MAX_NAME_KEY_BYTES + SLOT_BYTES];
        uint16_t length;
        PRG_TRY(prg_tape_read(tape, &length, sizeof length, err));
        PRG_TRY(prg_tape_read(tape, name, length, err));
        size_t key_bytes = prg_name_to_key((prg_name){name, length}, self->by_value, record);
        prg_store64(record + key_bytes, slot);
        PRG_TRY(prg_sorter_add_record(self->names, (unsigned)index, record, key_bytes + SLOT_BYTES,
                                      err));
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
    uint64_t bytes = 0;
    for (unsigned l = 0; l < intake->lane_count; l++)
        bytes += prg_tape_left(intake->lanes[l].names);
    prg_phase_begin(job, "sorting names", PRG_UNIT_BYTES, bytes);

    prg_sort_plan plan = {PRG_SORT_RECORDS, intake->lane_count, prg_budget_left(intake->budget), 1,
                          0};
    PRG_TRY(prg_sorter_create(job, intake->budget, &plan, &self->names, err));
    PRG_TRY(prg_parallel_for(&job->pool, intake->lane_count, intake->lane_count, sort_lane_names,
                             self, err));
    return prg_sorter_finish(self->names, err);
}

/* Takes the next (name, slot) record in name order. Adds the name to the writer unless it repeats
 * the last one, and adds the pair (slot, node number) to self->slots. */
static prg_status number_name(void *context, const void *record, size_t bytes, prg_error *err)
{
    numbering *self = context;
    size_t key_bytes = bytes - SLOT_BYTES;
    if (key_bytes != self->last_bytes || memcmp(record, self->last_key, key_bytes) != 0) {
        PRG_TRY(prg_writer_add_name(self->writer,
                                    prg_name_in_key(record, key_bytes, self->by_value), err));
        memcpy(self->last_key, record, key_bytes);
        self->last_bytes = key_bytes;
    }
    uint64_t pair[2] = {prg_load64((const char *)record + key_bytes),
                        prg_writer_counts(self->writer)->nodes - 1};
    PRG_TRY(prg_sorter_add(self->slots, 0, pair, 1, err));
    if (++self->names_read % NAMES_BETWEEN_REPORTS != 0)
        return PRG_OK;
    return prg_phase_advance(self->intake->job, NAMES_BETWEEN_REPORTS, err);
}

static prg_status number_names(numbering *self, prg_error *err)
{
    prg_intake *intake = self->intake;
    prg_job *job = intake->job;
    uint64_t share = prg_excess(prg_budget_left(intake->budget), PRG_WRITER_NAMING_BYTES) / 3;
    prg_sort_plan plan = {PRG_SORT_PAIRS, 1, share, intake->lane_count, SLOT_BITS};
    PRG_TRY(prg_sorter_create(job, intake->budget, &plan, &self->slots, err));

    prg_phase_begin(job, "numbering", PRG_UNIT_NODES, prg_sorter_count(self->names));
    PRG_TRY(prg_sorter_each(self->names, 0, 2 * share, number_name, self, err));
    PRG_TRY(prg_phase_advance(job, self->names_read % NAMES_BETWEEN_REPORTS, err));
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
        PRG_TRY(prg_pass_segment(self->edges, (unsigned)index, segment, err));
        PRG_TRY(prg_phase_advance(self->intake->job, left - prg_tape_left(lane->slotted), err));
    }
    return PRG_OK;
}

static prg_status pass_edges(numbering *self, prg_error *err)
{
    prg_intake *intake = self->intake;
    prg_job *job = intake->job;

    /* The merges get a quarter of the memory. The slot maps fit in the rest, since each is much
     * smaller than the lane's name table, which has been freed. */
    uint64_t merge_bytes = prg_budget_left(intake->budget) / 4 / intake->lane_count;
    uint64_t bytes = 0;
    for (unsigned l = 0; l < intake->lane_count; l++) {
        slot_map *map = &self->maps[l];
        PRG_TRY(prg_merge_open(self->slots, merge_bytes, &map->merge, err));
        PRG_TRY_ALLOC(map->nodes, intake->budget, intake->lanes[l].most_slots * sizeof *map->nodes,
                      err);
        bytes += prg_tape_left(intake->lanes[l].slotted);
    }
    PRG_TRY(self->edges->begin(self->edges, prg_budget_left(intake->budget), err));
    prg_phase_begin(job, "sorting", PRG_UNIT_BYTES, bytes);
    return prg_parallel_for(&job->pool, intake->lane_count, intake->lane_count, pass_lane_edges,
                            self, err);
}

static prg_status number(numbering *self, prg_error *err)
{
    PRG_TRY(prg_intake_slot_all(self->intake, err));
    self->by_value = !prg_intake_sum_up(self->intake).has_text;
    PRG_TRY(sort_names(self, err));
    PRG_TRY(number_names(self, err));
    PRG_TRY(prg_writer_end_names(self->writer, self->by_value ? PRG_GRAPH_INTEGER_NAMES : 0, err));
    return pass_edges(self, err);
}

prg_status prg_number_by_sorting(prg_intake *intake, prg_writer *writer, prg_edge_consumer *edges,
                                 prg_error *err)
{
    numbering self = {.intake = intake, .writer = writer, .edges = edges};
    prg_status status = number(&self, err);
    prg_sorter_destroy(self.names);
    for (unsigned l = 0; l < intake->lane_count; l++) {
        prg_merge_close(self.maps[l].merge);
        prg_free(self.maps[l].nodes);
    }
    prg_sorter_destroy(self.slots);

    return status;
}
