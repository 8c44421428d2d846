/* intake.h: holding the input's edges until their nodes have been numbered.
 *
 * A node's number is its place in name order, which is not known until all input is read. So each
 * lane records what it is given on tapes, with 32 bits for each end of an edge:
 *
 *   - An integer that fits is recorded as it is. If the whole input is like that, and the ids are
 *     not too sparse, a bitmap numbers them without any hashing or sorting.
 *   - Any other name is recorded by its slot in the lane's name table, and the name itself goes on
 *     a tape each time it gets a new slot. Those are numbered by sorting. */
#ifndef PRG_CONVERT_NUMBERING_INTAKE_H
#define PRG_CONVERT_NUMBERING_INTAKE_H

#include "convert/edges.h"
#include "convert/numbering/name_table.h"
#include "input/consumer.h"
#include "job/progress.h"

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_tape *plain; /* segments of integers */
    prg_tape *slotted;                        /* segments of slots */
    prg_tape *names;                          /* for each slot: a length in 16 bits, and the name */
    prg_name_table table;
    uint64_t first_slot;
    uint32_t most_slots; /* in any one table */
    uint64_t largest_id; /* of the plain integers; with fill_ids, of all */
    bool has_text;       /* some name is not an integer */
    prg_segment segment;
} prg_intake_lane;

typedef struct {
    prg_job *job;
    prg_budget *budget;
    bool fill_ids;
    bool slots_only;      /* set by prg_intake_slot_all */
    uint64_t ids_to_fill; /* set by it too: all ids below this become nodes */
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

/* Edges or nodes, as one sequence of ends. */
typedef struct {
    prg_labels ends;
    size_t count;          /* of ends */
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

/* Prepares for numbering by sorting: gives slots to the plain integers too, and to the ids that
 * fill_ids adds, and then frees the name tables. */
prg_status prg_intake_slot_all(prg_intake *intake, prg_error *err);

#endif
