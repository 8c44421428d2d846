/* intake.h: the intake, which holds the input's edges until their nodes have been numbered.
 *
 * A node's number is its place in name order, which is not known until all input is read. So each
 * lane records what it is given on tapes, with 32 bits for each end of an edge:
 *
 *   - An integer below PRG_MAX_NODES is recorded as it is, or "plain". If all ends are plain, and
 *     the ids are not too sparse, a bitmap numbers them without any hashing or sorting.
 *   - Any other name is recorded by its slot: a provisional number from the lane's name table.
 *     The name itself goes on a tape each time it gets a new slot. Such names are numbered by
 *     sorting. */
#ifndef PRG_CONVERT_NUMBERING_INTAKE_H
#define PRG_CONVERT_NUMBERING_INTAKE_H

#include "convert/edges.h"
#include "convert/numbering/name_table.h"
#include "input/consumer.h"
#include "job/progress.h"
#include "store/names/names.h"

/* The plain id that a name is, or PRG_NO_NODE. */
uint32_t prg_plain_id(prg_name name);
/* Refuses a name that is none, under fill_ids. */
prg_status prg_fail_filling(prg_name name, prg_error *err);

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_tape *plain; /* segments whose ends are the input's own ids */
    prg_tape *slotted;                        /* segments whose ends are slots from `table` */
    prg_tape *names;                          /* a record for each slot: its name */
    prg_name_table table;
    uint64_t first_slot; /* how many slots were given out before `table` was last cleared */
    uint32_t most_slots; /* the most names that `table` has held at once */
    uint64_t largest_id; /* on the `plain` tape; with fill_ids, among the slotted names too */
    bool has_text;       /* some name is not an integer */
    prg_segment segment;
} prg_intake_lane;

typedef struct {
    prg_job *job;
    prg_budget *budget;
    bool fill_ids;
    bool slots_only;      /* even small integers get slots; set by prg_intake_slot_all */
    uint64_t ids_to_fill; /* all ids below this become nodes; set by prg_intake_slot_all */
    unsigned lane_count;
    prg_intake_lane lanes[];
} prg_intake;

#define PRG_INTAKE_LANE_BYTES                                                                      \
    (sizeof(prg_intake_lane) + 3 * PRG_TAPE_BYTES + PRG_NAME_TABLE_LEAST_BYTES)

/* memory_bytes is at least PRG_INTAKE_LANE_BYTES for each of the job's threads.
 * The caller destroys *out even on failure. */
prg_status prg_intake_create(prg_job *job, prg_budget *budget, uint64_t memory_bytes, bool fill_ids,
                             prg_intake **out, prg_error *err);
/* Accepts NULL. */
void prg_intake_destroy(prg_intake *intake);

/* A batch of edges or of nodes. `ends` has a source and a destination for each edge, or one entry
 * for each node. */
typedef struct {
    prg_labels ends;
    size_t count;          /* the length of `ends` */
    const double *weights; /* by edge; may be NULL */
    uint32_t flags;        /* as in prg_segment_head */
} prg_intake_batch;

prg_status prg_intake_add(prg_intake *intake, unsigned lane_index, const prg_intake_batch *given,
                          prg_error *err);

typedef struct {
    uint64_t plain_bytes;
    uint64_t largest_id;
    bool has_slots;
    bool has_text;
} prg_intake_totals;

prg_intake_totals prg_intake_sum_up(const prg_intake *intake);

/* Prepares for numbering by sorting: gives slots to the ids on the `plain` tapes too, and with
 * fill_ids to every id from 0 to the largest. Then frees the name tables. */
prg_status prg_intake_slot_all(prg_intake *intake, prg_error *err);

#endif
