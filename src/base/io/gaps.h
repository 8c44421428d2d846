/* gaps.h: the unused stretches of a temporary file, for new extents to fill.
 *
 * The list is short and of fixed size. When it is full the smallest gap is forgotten, which wastes
 * that much disk space and does no other harm. */
#ifndef PRG_BASE_IO_GAPS_H
#define PRG_BASE_IO_GAPS_H

#include "base/common.h"

#define PRG_MAX_GAPS 64

typedef struct {
    uint64_t offset;
    uint64_t bytes;
} prg_gap;

/* A zeroed prg_gaps is empty. No two gaps touch. */
typedef struct {
    size_t count;
    prg_gap list[PRG_MAX_GAPS]; /* in no order */
} prg_gaps;

/* Adds a gap to a file that ends at `end`. Returns the new end, which is lower if the gap reaches
 * it. */
uint64_t prg_gaps_add(prg_gaps *gaps, prg_gap gap, uint64_t end);
/* The smallest gap of at least `bytes`, or NULL. */
prg_gap *prg_gaps_best_fit(prg_gaps *gaps, uint64_t bytes);
/* Takes `bytes` from the start of one of the gaps, and returns their offset. */
uint64_t prg_gaps_fill(prg_gaps *gaps, prg_gap *gap, uint64_t bytes);

#endif
