/* merge.h: reading sorted runs as one sorted sequence, one part at a time.
 *
 * Each run on disk needs a buffer, so the memory given sets the fan-in. If a part has more runs
 * than that, groups of them are first merged into longer ones, in as many levels as it takes.
 * A merge is for one thread; a sorter may have many, and a part may be read more than once. */
#ifndef PRG_SORT_MERGE_H
#define PRG_SORT_MERGE_H

#include "sort/runs.h"

#define PRG_MERGE_LEAST_BYTES (512 * PRG_KIB)

/* Receives the next `size` keys or pairs, or else one record of `size` bytes at any alignment. */
typedef prg_status prg_items_fn(void *context, const void *items, size_t size, prg_error *err);

typedef struct prg_merge prg_merge;

/* Creates a merge of `runs`. It takes only as much of memory_bytes as their number calls for. */
prg_status prg_merge_create(const prg_runs *runs, uint64_t memory_bytes, prg_merge **out,
                            prg_error *err);
/* Accepts NULL. */
void prg_merge_close(prg_merge *merge);

/* Visits all items of a part. */
prg_status prg_merge_each(prg_merge *merge, uint32_t part, prg_items_fn *visit, void *context,
                          prg_error *err);

/* Goes to the first item of a part. Call it before reading. */
prg_status prg_merge_seek(prg_merge *merge, uint32_t part, prg_error *err);

/* The items that the next two functions point to are valid until the merge is read again. */

/* Points *words at the next *count keys or pairs; *count is 0 at the end of the part. */
prg_status prg_merge_read(prg_merge *merge, const uint64_t **words, size_t *count, prg_error *err);
/* Points *record at the next record, *bytes long and at any alignment; NULL at the end of the
 * part. */
prg_status prg_merge_read_record(prg_merge *merge, const uint8_t **record, size_t *bytes,
                                 prg_error *err);

/* Merges all the runs into one new run on disk, *joined, which the caller owns even on failure. */
prg_status prg_join_runs(const prg_runs *runs, uint64_t memory_bytes, prg_extent *joined,
                         prg_error *err);

#endif
