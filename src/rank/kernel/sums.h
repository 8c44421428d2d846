/* sums.h: loops over arrays of fixed-point sums, which are 4 or 8 bytes wide (`sum_bytes`).
 *
 * Each loop is compiled once for each width, here, so that its callers need not tell the widths
 * apart. A parameter `sums` is a dense array, indexed by row, and `width` is the number of rows in
 * a range. */
#ifndef PRG_RANK_KERNEL_SUMS_H
#define PRG_RANK_KERNEL_SUMS_H

#include "base/common.h"

/* Partial sums for some rows of one range. */
typedef struct prg_span {
    const struct prg_span *next;
    const uint16_t *rows;
    const void *sums;
    size_t count;
} prg_span;

PRG_SPECIALISED uint64_t prg_sum_at(const uint8_t *sums, size_t row, size_t sum_bytes)
{
    return sum_bytes == sizeof(uint32_t) ? prg_load32(sums + row * sum_bytes)
                                         : prg_load64(sums + row * sum_bytes);
}

/* Adds each of the span's partial sums to its row's entry in `sums`. */
void prg_add_span(const prg_span *span, size_t sum_bytes, void *sums);
/* Adds partial[i] to sums[i], for each i below `count`. */
void prg_add_sums(const void *partial, size_t count, size_t sum_bytes, void *sums);

/* Writes to `rows` the numbers of the rows whose sum is not zero, and returns how many. `rows` must
 * have room for `width` entries. */
size_t prg_find_nonzero_sums(const uint8_t *sums, size_t sum_bytes, size_t width, uint16_t *rows);

/* Moves the nonzero sums of the rows listed in `touched` to `out`, writes their row numbers to
 * `rows`, and returns how many. Each is zeroed in `sums`, so a row listed twice is moved once. */
size_t prg_take_sums(uint8_t *sums, size_t sum_bytes, const uint16_t *touched, size_t touched_count,
                     uint8_t *out, uint16_t *rows);

/* Writes a range to `out` in sparse form, the nonzero sums and then their 16-bit row numbers, and
 * returns the bytes written. If that would be no shorter than the dense form, it writes nothing and
 * returns the dense size. */
size_t prg_list_sums(const uint8_t *sums, size_t width, size_t sum_bytes, uint8_t *out);

#endif
