/* merge.h: reading a finished sorter in order, one part at a time.
 *
 * Each run on disk needs a buffer, so the memory given sets the fan-in. If a part has more runs
 * than that, groups of them are first merged into longer ones, in as many levels as it takes.
 * A merge is for one thread; a sorter may have many, and a part may be read more than once. */
#ifndef PRG_SORT_MERGE_H
#define PRG_SORT_MERGE_H

#include "sort/sorter.h"

#define PRG_MERGE_LEAST_BYTES (512 * PRG_KIB)

/* Gets the next `size` keys or pairs, or else one record of `size` bytes, at any alignment. */
typedef prg_status prg_items_fn(void *context, const void *items, size_t size, prg_error *err);

/* Visits all items of a part, which is 0 if the keys were not cut. Like any merge, it takes no more
 * of memory_bytes than the runs need. */
prg_status prg_sorter_each(const prg_sorter *sorter, uint32_t part, uint64_t memory_bytes,
                           prg_items_fn *visit, void *context, prg_error *err);

/* The rest is for a caller that reuses the buffers for many parts, or reads at its own pace. */
typedef struct prg_merge prg_merge;

prg_status prg_merge_open(const prg_sorter *sorter, uint64_t memory_bytes, prg_merge **out,
                          prg_error *err);
/* Accepts NULL. */
void prg_merge_close(prg_merge *merge);

prg_status prg_merge_each(prg_merge *merge, uint32_t part, prg_items_fn *visit, void *context,
                          prg_error *err);

/* Goes to the first item of a part. Call it before reading. */
prg_status prg_merge_seek(prg_merge *merge, uint32_t part, prg_error *err);

/* What these point to is valid until the next call. */

/* The next keys or pairs; *count is 0 at the end of the part. */
prg_status prg_merge_read(prg_merge *merge, const uint64_t **words, size_t *count, prg_error *err);
/* The next record, at any alignment; *record is NULL at the end of the part. */
prg_status prg_merge_read_record(prg_merge *merge, const uint8_t **record, size_t *bytes,
                                 prg_error *err);

#endif
