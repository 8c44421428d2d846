/* sums.h: loops over arrays of fixed-point sums, which are 4 or 8 bytes wide (`sum_bytes`).
 *
 * Each loop is compiled once for each width, here, so that its callers need not tell them apart.
 * `sums` is always a full range: an entry for each row. */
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

/* Adds each partial sum to that of its row. */
void prg_add_span(const prg_span *span, size_t sum_bytes, void *sums);
/* The same for partial sums of consecutive rows. */
void prg_add_sums(const void *partial, size_t count, size_t sum_bytes, void *sums);

/* Lists the rows whose sum is not zero, and returns how many. `rows` has room for `width`. */
size_t prg_find_nonzero_sums(const uint8_t *sums, size_t sum_bytes, size_t width, uint16_t *rows);

/* Moves the sums of the `touched` rows to `out` and their numbers to `rows`, and returns how many.
 * It clears each sum that it takes and leaves out zeros, so a row that is listed twice comes once.
 */
size_t prg_take_sums(uint8_t *sums, size_t sum_bytes, const uint16_t *touched, size_t touched_count,
                     uint8_t *out, uint16_t *rows);

/* Writes the sums that are not zero and then their rows, and returns the bytes written. If that
 * would be no shorter than the full range, it writes nothing and returns the range's bytes. */
size_t prg_list_sums(const uint8_t *sums, size_t width, size_t sum_bytes, uint8_t *out);

#endif
