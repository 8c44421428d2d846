/* radix.h: radix sorts in memory, most significant digit first.
 *
 * A bucket is split by the top bits of each key's distance from the bucket's least key, so bits
 * that all its keys share cost nothing, and after a level or two the work fits the cache. */
#ifndef PRG_SORT_RADIX_H
#define PRG_SORT_RADIX_H

#include <stddef.h>
#include <stdint.h>

/* These write the sorted items to `sorted`, and use the input array as scratch. A pair is two
 * words, ordered by the first and then the second. `count` is below 2^32. */
void prg_sort_keys(uint64_t *keys, uint64_t *sorted, size_t count);
void prg_sort_pairs(uint64_t *pairs, uint64_t *sorted, size_t count);

/* Sorts references to records, in place, by the records' bytes. Each is a pair of words: the first
 * is overwritten, and the second is the offset in `arena` of a record, laid out as in runs.h.
 * `scratch` is as large as `pairs`. */
void prg_sort_records(uint64_t *pairs, uint64_t *scratch, size_t count, const uint8_t *arena);

#endif
