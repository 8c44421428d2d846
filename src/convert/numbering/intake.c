#include "convert/numbering/intake.h"

#include "base/text.h"
#include "store/names/name_order.h"

#include <inttypes.h>

/* An integer's key in the name table is a zero byte, which no name contains, and then its eight
 * bytes. */
#define NUMBER_KEY_BYTES 9

prg_status prg_intake_create(prg_job *job, prg_budget *budget, uint64_t memory_bytes, bool fill_ids,
                             prg_intake **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out + job->threads * sizeof(prg_intake_lane), err);
    prg_intake *intake = *out;
    intake->job = job;
    intake->budget = budget;
    intake->fill_ids = fill_ids;
    intake->lane_count = job->threads;

    uint64_t extra_bytes = prg_excess(memory_bytes / job->threads, PRG_INTAKE_LANE_BYTES);
    for (unsigned l = 0; l < intake->lane_count; l++) {
        prg_intake_lane *lane = &intake->lanes[l];
        prg_name_table_init(&lane->table, job, budget, PRG_NAME_TABLE_LEAST_BYTES + extra_bytes);
        PRG_TRY(prg_tape_create(&job->spill, budget, &lane->plain, err));
        PRG_TRY(prg_tape_create(&job->spill, budget, &lane->slotted, err));
        PRG_TRY(prg_tape_create(&job->spill, budget, &lane->names, err));
    }
    return PRG_OK;
}

void prg_intake_destroy(prg_intake *intake)
{
    if (!intake)
        return;
    for (unsigned l = 0; l < intake->lane_count; l++) {
        prg_intake_lane *lane = &intake->lanes[l];
        prg_name_table_free(&lane->table);
        prg_tape_destroy(lane->plain);
        prg_tape_destroy(lane->slotted);
        prg_tape_destroy(lane->names);
    }
    prg_free(intake);
}

/* Writes lane->segment to the tape. It holds `ends` of the ends in `given`, from index `first`
 * on. */
static prg_status write_segment(prg_intake_lane *lane, prg_tape *tape,
                                const prg_intake_batch *given, size_t first, size_t ends,
                                prg_error *err)
{
    prg_segment_head head = {lane->first_slot, lane->table.count, (uint32_t)ends, given->flags, 0};
    return prg_segment_write(tape, head, lane->segment.ends,
                             given->weights ? given->weights + first / 2 : NULL, err);
}

uint32_t prg_plain_id(prg_name name)
{
    uint64_t id;
    return prg_parse_decimal(name.bytes, name.length, &id) && id < PRG_MAX_NODES ? (uint32_t)id
                                                                                 : PRG_NO_NODE;
}

prg_status prg_fail_filling(prg_name name, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT,
                    "--fill-ids needs plain integers below %" PRIu32 ", but a node is named %s",
                    PRG_MAX_NODES, prg_quote(name.bytes, name.length).text);
}

static prg_status note_for_filling(prg_intake_lane *lane, prg_name name, prg_error *err)
{
    uint32_t id = prg_plain_id(name);
    if (id == PRG_NO_NODE)
        return prg_fail_filling(name, err);
    lane->largest_id = prg_max(lane->largest_id, id);
    return PRG_OK;
}

static prg_status record_name(const prg_intake *intake, prg_intake_lane *lane, prg_name name,
                              prg_error *err)
{
    char digits[PRG_MAX_DECIMAL_BYTES];
    if (name.bytes[0] == '\0')
        name = (prg_name){digits, prg_format_decimal(prg_load64(name.bytes + 1), digits)};
    else if (!lane->has_text)
        lane->has_text = !prg_name_is_integer(name);
    if (intake->fill_ids)
        PRG_TRY(note_for_filling(lane, name, err));

    return prg_tape_write_record(lane->names, name.bytes, name.length, err);
}

/* Looks up `count` ends, from index `first` on, in the lane's name table, and stores their
 * provisional numbers in `slots`. New names also go on the tape of names. *done is how many ends
 * got a number, which is less than `count` if the table filled up. */
static prg_status slot_group(const prg_intake *intake, prg_intake_lane *lane, prg_labels ends,
                             size_t first, size_t count, uint32_t *slots, size_t *done,
                             prg_error *err)
{
    char keys[PRG_NAME_GROUP][NUMBER_KEY_BYTES];
    prg_name numbers[PRG_NAME_GROUP];
    for (size_t i = 0; ends.numbers && i < count; i++) {
        keys[i][0] = '\0';
        prg_store64(keys[i] + 1, ends.numbers[first + i]);
        numbers[i] = (prg_name){keys[i], NUMBER_KEY_BYTES};
    }
    const prg_name *names = ends.numbers ? numbers : ends.names + first;

    uint32_t next_new = lane->table.count;
    PRG_TRY(prg_name_table_find(&lane->table, names, count, slots, done, err));
    lane->most_slots = (uint32_t)prg_max(lane->most_slots, lane->table.count);
    for (size_t i = 0; i < prg_min(*done, count); i++) {
        if (slots[i] == next_new) {
            next_new++;
            PRG_TRY(record_name(intake, lane, names[i], err));
        }
    }
    return PRG_OK;
}

/* Gives slots to at most a segment's worth of ends, from index *first on, and advances *first.
 * Edges then go on the `slotted` tape; for nodes, recording the names is enough. Clears the name
 * table if it filled up. */
static prg_status take_slotted(const prg_intake *intake, prg_intake_lane *lane,
                               const prg_intake_batch *given, size_t *first, prg_error *err)
{
    size_t wanted = prg_min(given->count - *first, PRG_SEGMENT_ENDS);
    size_t ends = 0;
    bool full = false;
    while (ends < wanted && !full) {
        size_t group = prg_min(wanted - ends, PRG_NAME_GROUP);
        size_t done;
        PRG_TRY(slot_group(intake, lane, given->ends, *first + ends, group,
                           lane->segment.ends + ends, &done, err));
        ends += done;
        full = done < group;
    }
    if (!(given->flags & PRG_SEGMENT_NODES)) {
        /* A segment's slots all refer to one filling of the table. So an edge whose second end did
         * not fit is left whole for the next segment. */
        ends -= ends % 2;
        PRG_TRY(write_segment(lane, lane->slotted, given, *first, ends, err));
    }
    *first += ends;
    if (full) {
        lane->first_slot += lane->table.count;
        prg_name_table_clear(&lane->table);
    }
    return PRG_OK;
}

/* Copies the numbers to the lane's segment. False if one is PRG_MAX_NODES or more. */
static bool copy_if_small(prg_intake_lane *lane, const uint64_t *numbers, size_t count)
{
    uint64_t all_bits = 0;
    uint32_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t number = (uint32_t)numbers[i];
        all_bits |= numbers[i];
        largest = number > largest ? number : largest;
        lane->segment.ends[i] = number;
    }
    if (all_bits > UINT32_MAX || largest >= PRG_MAX_NODES)
        return false;
    lane->largest_id = prg_max(lane->largest_id, largest);
    return true;
}

prg_status prg_intake_add(prg_intake *intake, unsigned lane_index, const prg_intake_batch *given,
                          prg_error *err)
{
    prg_intake_lane *lane = &intake->lanes[lane_index];
    for (size_t first = 0; first < given->count;) {
        size_t ends = prg_min(given->count - first, PRG_SEGMENT_ENDS);
        if (!intake->slots_only && given->ends.numbers &&
            copy_if_small(lane, given->ends.numbers + first, ends)) {
            PRG_TRY(write_segment(lane, lane->plain, given, first, ends, err));
            first += ends;
        } else {
            PRG_TRY(take_slotted(intake, lane, given, &first, err));
        }
    }
    return PRG_OK;
}

prg_intake_totals prg_intake_sum_up(const prg_intake *intake)
{
    prg_intake_totals totals = {0};
    for (unsigned l = 0; l < intake->lane_count; l++) {
        const prg_intake_lane *lane = &intake->lanes[l];
        totals.plain_bytes += prg_tape_left(lane->plain);
        totals.largest_id = prg_max(totals.largest_id, lane->largest_id);
        totals.has_slots |= lane->most_slots > 0;
        totals.has_text |= lane->has_text;
    }
    return totals;
}

static prg_status slot_lane(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    (void)worker;
    prg_intake *intake = context;
    prg_intake_lane *lane = &intake->lanes[index];
    const prg_segment *segment = &lane->segment;
    uint64_t numbers[PRG_SEGMENT_ENDS];

    PRG_TRY(prg_tape_rewind(lane->plain, PRG_TAPE_CONSUME, err));
    for (uint64_t left; (left = prg_tape_left(lane->plain)) > 0;) {
        PRG_TRY(prg_segment_read(lane->plain, &lane->segment, err));
        for (size_t i = 0; i < segment->head.ends; i++)
            numbers[i] = segment->ends[i];
        prg_intake_batch given = {{.numbers = numbers},
                                  segment->head.ends,
                                  segment->head.flags & PRG_SEGMENT_WEIGHTS ? segment->weights
                                                                            : NULL,
                                  segment->head.flags};
        PRG_TRY(prg_intake_add(intake, (unsigned)index, &given, err));
        PRG_TRY(prg_phase_advance(intake->job, left - prg_tape_left(lane->plain), err));
    }

    for (uint64_t id = index; id < intake->ids_to_fill;) {
        prg_intake_batch given = {.ends.numbers = numbers, .flags = PRG_SEGMENT_NODES};
        for (; id < intake->ids_to_fill && given.count < PRG_SEGMENT_ENDS; id += intake->lane_count)
            numbers[given.count++] = id;
        PRG_TRY(prg_intake_add(intake, (unsigned)index, &given, err));
    }
    prg_name_table_free(&lane->table);
    return PRG_OK;
}

prg_status prg_intake_slot_all(prg_intake *intake, prg_error *err)
{
    prg_intake_totals totals = prg_intake_sum_up(intake);
    intake->slots_only = true;
    intake->ids_to_fill = intake->fill_ids ? totals.largest_id + 1 : 0;
    if (totals.plain_bytes > 0)
        prg_phase_begin(intake->job, "collecting ids", PRG_UNIT_BYTES, totals.plain_bytes);
    return prg_parallel_for(&intake->job->pool, intake->lane_count, intake->lane_count, slot_lane,
                            intake, err);
}
