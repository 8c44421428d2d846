/* radix.h: radix sorts in memory, most significant digit first.
 *
 * Each digit is taken from the range between the bucket's least and greatest key, so bits that all
 * keys share cost nothing, and after a level or two the work fits the cache. */
#ifndef PRG_SORT_RADIX_H
#define PRG_SORT_RADIX_H

#include <stddef.h>
#include <stdint.h>

/* These sort into a second array, and overwrite the first. Counts are below 2^32. */
void prg_sort_keys(uint64_t *keys, uint64_t *sorted, size_t count);
void prg_sort_pairs(uint64_t *pairs, uint64_t *sorted, size_t count);

/* Sorts pairs whose second word is the offset in `arena` of a record, laid out as in runs.h, by
 * the record's bytes. The first words are overwritten. `scratch` is as large as the pairs. */
void prg_sort_records(uint64_t *pairs, uint64_t *scratch, size_t count, const uint8_t *arena);

#endif
