#include "base/io/gaps.h"

static void forget(prg_gaps *gaps, prg_gap *gap)
{
    *gap = gaps->list[--gaps->count];
}

uint64_t prg_gaps_add(prg_gaps *gaps, prg_gap gap, uint64_t end)
{
    /* Backwards, since forget moves the last gap into the place of another. */
    for (size_t g = gaps->count; g-- > 0;) {
        prg_gap *other = &gaps->list[g];
        if (other->offset + other->bytes == gap.offset || gap.offset + gap.bytes == other->offset) {
            gap = (prg_gap){prg_min(gap.offset, other->offset), gap.bytes + other->bytes};
            forget(gaps, other);
        }
    }
    if (gap.offset + gap.bytes == end)
        return gap.offset;

    prg_gap *smallest = prg_gaps_best_fit(gaps, 0);
    if (gaps->count < PRG_MAX_GAPS)
        gaps->list[gaps->count++] = gap;
    else if (smallest->bytes < gap.bytes)
        *smallest = gap;
    return end;
}

prg_gap *prg_gaps_best_fit(prg_gaps *gaps, uint64_t bytes)
{
    prg_gap *best = NULL;
    for (prg_gap *gap = gaps->list; gap < gaps->list + gaps->count; gap++)
        if (gap->bytes >= bytes && (!best || gap->bytes < best->bytes))
            best = gap;
    return best;
}

uint64_t prg_gaps_fill(prg_gaps *gaps, prg_gap *gap, uint64_t bytes)
{
    uint64_t offset = gap->offset;
    gap->offset += bytes;
    gap->bytes -= bytes;
    if (gap->bytes == 0)
        forget(gaps, gap);
    return offset;
}
