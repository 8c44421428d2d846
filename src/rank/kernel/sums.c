#include "rank/kernel/sums.h"

#include <stdbool.h>

#define AHEAD_SUMS 512
#define GROUP_ROWS 4

PRG_SPECIALISED void add_one(void *sums, size_t row, const void *partial, size_t i,
                             size_t sum_bytes)
{
    if (sum_bytes == sizeof(uint32_t))
        ((uint32_t *)sums)[row] += ((const uint32_t *)partial)[i];
    else
        ((uint64_t *)sums)[row] += ((const uint64_t *)partial)[i];
}

/* Adds four partial sums, whose 16-bit row numbers are packed in `rows`. Loads limit the speed, so
 * the caller reads all four numbers with one. */
PRG_SPECIALISED void add_four(void *sums, uint64_t rows, const void *partial, size_t i,
                              size_t sum_bytes)
{
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++)
        add_one(sums, (uint16_t)(rows >> 16 * k), partial, i + k, sum_bytes);
}

/* Spans are too short for the hardware prefetcher, so this loop prefetches the partial sums and row
 * numbers up to AHEAD_SUMS entries ahead, running on into the next span. */
PRG_SPECIALISED void add_span(const prg_span *span, size_t sum_bytes, void *sums)
{
    const size_t line_sums = PRG_LINE_BYTES / sum_bytes;
    const prg_span own = *span;
    const prg_span next = own.next ? *own.next : own;
    const size_t lead = prg_min(own.count, AHEAD_SUMS);
    __builtin_prefetch(next.next);
    __builtin_prefetch(next.sums);
    __builtin_prefetch(next.rows);
    size_t i = 0;
    for (; i + line_sums <= own.count; i += line_sums) {
        bool within = i + lead < own.count;
        const prg_span *coming = within ? &own : &next;
        size_t ahead = within ? i + lead : prg_min(i + lead - own.count, next.count);
        __builtin_prefetch((const char *)coming->sums + ahead * sum_bytes);
        __builtin_prefetch(coming->rows + ahead);
#pragma GCC unroll 4
        for (size_t k = 0; k < line_sums; k += 4)
            add_four(sums, prg_load64(own.rows + i + k), own.sums, i + k, sum_bytes);
    }
    for (; i < own.count; i++)
        add_one(sums, own.rows[i], own.sums, i, sum_bytes);
}

void prg_add_span(const prg_span *span, size_t sum_bytes, void *sums)
{
    if (sum_bytes == sizeof(uint32_t))
        add_span(span, sizeof(uint32_t), sums);
    else
        add_span(span, sizeof(uint64_t), sums);
}

void prg_add_sums(const void *partial, size_t count, size_t sum_bytes, void *sums)
{
    if (sum_bytes == sizeof(uint32_t)) {
        for (size_t i = 0; i < count; i++)
            ((uint32_t *)sums)[i] += ((const uint32_t *)partial)[i];
    } else {
        for (size_t i = 0; i < count; i++)
            ((uint64_t *)sums)[i] += ((const uint64_t *)partial)[i];
    }
}

PRG_SPECIALISED size_t find_nonzero(const uint8_t *sums, size_t sum_bytes, size_t width,
                                    uint16_t *rows)
{
    size_t count = 0;
    for (size_t row = 0; row < width; row++) {
        rows[count] = (uint16_t)row;
        count += prg_sum_at(sums, row, sum_bytes) != 0;
    }
    return count;
}

size_t prg_find_nonzero_sums(const uint8_t *sums, size_t sum_bytes, size_t width, uint16_t *rows)
{
    return sum_bytes == sizeof(uint32_t) ? find_nonzero(sums, sizeof(uint32_t), width, rows)
                                         : find_nonzero(sums, sizeof(uint64_t), width, rows);
}

/* Several sums are loaded before any is stored, since a store whose address depends on a load
 * holds up the loads after it. */
PRG_SPECIALISED size_t take_touched(uint8_t *sums, size_t sum_bytes, const uint16_t *touched,
                                    size_t touched_count, uint8_t *out, uint16_t *rows)
{
    size_t count = 0;
    for (size_t first = 0; first < touched_count; first += GROUP_ROWS) {
        uint64_t group[GROUP_ROWS] = {0};
        uint16_t group_rows[GROUP_ROWS];
#pragma GCC unroll 8
        for (size_t i = 0; i < GROUP_ROWS; i++) {
            group_rows[i] = touched[prg_min(first + i, touched_count - 1)];
            memcpy(&group[i], sums + group_rows[i] * sum_bytes, sum_bytes);
            memset(sums + group_rows[i] * sum_bytes, 0, sum_bytes);
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < GROUP_ROWS; i++) {
            memcpy(out + count * sum_bytes, &group[i], sum_bytes);
            rows[count] = group_rows[i];
            count += group[i] != 0;
        }
    }
    return count;
}

size_t prg_take_sums(uint8_t *sums, size_t sum_bytes, const uint16_t *touched, size_t touched_count,
                     uint8_t *out, uint16_t *rows)
{
    return sum_bytes == sizeof(uint32_t)
               ? take_touched(sums, sizeof(uint32_t), touched, touched_count, out, rows)
               : take_touched(sums, sizeof(uint64_t), touched, touched_count, out, rows);
}

PRG_SPECIALISED size_t list_sums(const uint8_t *sums, size_t width, size_t sum_bytes, uint8_t *out)
{
    size_t count = 0;
    for (size_t row = 0; row < width; row++)
        count += prg_sum_at(sums, row, sum_bytes) != 0;
    if (count * (sum_bytes + sizeof(uint16_t)) >= width * sum_bytes)
        return width * sum_bytes;

    uint16_t *rows = (uint16_t *)(out + count * sum_bytes);
    for (size_t row = 0, listed = 0; listed < count; row++) {
        memcpy(out + listed * sum_bytes, sums + row * sum_bytes, sum_bytes);
        rows[listed] = (uint16_t)row;
        listed += prg_sum_at(sums, row, sum_bytes) != 0;
    }
    return count * (sum_bytes + sizeof(uint16_t));
}

size_t prg_list_sums(const uint8_t *sums, size_t width, size_t sum_bytes, uint8_t *out)
{
    return sum_bytes == sizeof(uint32_t) ? list_sums(sums, width, sizeof(uint32_t), out)
                                         : list_sums(sums, width, sizeof(uint64_t), out);
}
