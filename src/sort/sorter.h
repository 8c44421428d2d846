/* sorter.h: the external sort.
 *
 * Items are added on several lanes at once, one for each thread. A lane gathers them in its part of
 * the sorter's memory; when that is full it sorts them and sets them aside as a run, in memory
 * while the budget's allowance lasts and on disk after that. Once all are in, merge.h reads the
 * runs back as one sequence. Running out of memory therefore only makes more runs, and once there
 * are 1,024, the shortest are merged early.
 *
 *     prg_sorter_create
 *     prg_sorter_add or prg_sorter_add_record, many times
 *     prg_sorter_finish        frees the lanes' memory, for the merges to use
 *     prg_sorter_each          or prg_merge_open
 *     prg_sorter_destroy
 *
 * The keys can be cut into parts by their high bits, so that threads can merge different parts at
 * once. Items that compare equal are the same bytes, so the result does not depend on the lanes,
 * the memory or the order of adding. */
#ifndef PRG_SORT_SORTER_H
#define PRG_SORT_SORTER_H

#include "sort/merge.h"

/* The least memory for each lane. */
#define PRG_SORTER_LANE_BYTES (512 * PRG_KIB)
#define PRG_MAX_SORT_PARTS 1024
#define PRG_MAX_RECORD_BYTES 60000

typedef struct {
    prg_sort_kind kind;
    unsigned lanes;
    uint64_t memory_bytes; /* for all lanes together; taken only as items arrive */
    uint32_t parts;        /* 0 or 1 for one part; else key >> part_shift is a key's part */
    unsigned part_shift;
} prg_sort_plan;

/* The plan for a sort on one thread. It takes no more of `memory_bytes` than pays: in a longer run,
 * the cache misses cost more than merging further runs would. */
static inline prg_sort_plan prg_serial_sort_plan(prg_sort_kind kind, uint64_t memory_bytes)
{
    return (prg_sort_plan){.kind = kind,
                           .lanes = 1,
                           .memory_bytes =
                               prg_clamp(memory_bytes, PRG_SORTER_LANE_BYTES, 32 * PRG_MIB)};
}

typedef struct prg_sorter prg_sorter;

/* The sorter's lanes, runs and merges are all charged to `budget`. */
prg_status prg_sorter_create(prg_job *job, prg_budget *budget, const prg_sort_plan *plan,
                             prg_sorter **out, prg_error *err);
/* Accepts NULL. */
void prg_sorter_destroy(prg_sorter *sorter);

/* Adds `count` keys, or `count` pairs. */
prg_status prg_sorter_add(prg_sorter *sorter, unsigned lane, const uint64_t *words, size_t count,
                          prg_error *err);
prg_status prg_sorter_add_record(prg_sorter *sorter, unsigned lane, const void *record,
                                 size_t bytes, prg_error *err);

/* Ends the adding: writes each lane's remaining items as a run, and frees the lanes' buffers. It
 * runs a parallel loop, so it must not be called from within one. */
prg_status prg_sorter_finish(prg_sorter *sorter, prg_error *err);
/* The number of items in a finished sorter. */
uint64_t prg_sorter_count(const prg_sorter *sorter);
/* The sorter's runs, to pass to the functions of merge.h. */
const prg_runs *prg_sorter_runs(const prg_sorter *sorter);

/* Visits all items of a part in order. Pass part 0 if the sorter has only one part. */
prg_status prg_sorter_each(const prg_sorter *sorter, uint32_t part, uint64_t memory_bytes,
                           prg_items_fn *visit, void *context, prg_error *err);
/* prg_merge_create on a finished sorter, for a caller that reuses the buffers for many parts, or
 * reads at its own pace. */
static inline prg_status prg_merge_open(const prg_sorter *sorter, uint64_t memory_bytes,
                                        prg_merge **out, prg_error *err)
{
    return prg_merge_create(prg_sorter_runs(sorter), memory_bytes, out, err);
}

/* Sets parts and part_shift so that keys from 0 to max_key fall into at most `most_parts` parts,
 * and keys that differ only in their `low_bits` share a part. */
void prg_sort_plan_parts(prg_sort_plan *plan, uint64_t max_key, unsigned low_bits,
                         uint32_t most_parts);

#endif
