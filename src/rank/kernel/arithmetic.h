/* arithmetic.h: what each node sends along each of its edges, and how that becomes an integer.
 *
 * A share is stored as a float for narrow sums and as a double otherwise. It is scaled and cut
 * toward zero where it is used, by the sweep and by the solver alike, so the solver knows to the
 * last bit what was sent. A sink's entry is the whole amount that it gives up; no edge reads it. */
#ifndef PRG_RANK_KERNEL_ARITHMETIC_H
#define PRG_RANK_KERNEL_ARITHMETIC_H

#include "base/io/spill.h"

typedef struct {
    const prg_extent *shares; /* of the partition's nodes */
    double scale; /* such that no row's sum can overflow; exact as a float if shares are */
    bool fine;    /* see PRG_FINE_SCALE */
} prg_operand;

/* Only a sink's entry can be out of range. */

static inline int32_t prg_fixed32_share(float share, float scale)
{
    float scaled = share * scale;
    scaled = scaled > -0x1p31F ? scaled : -0x1p31F;
    return (int32_t)(scaled < 0x1.fffffep30F ? scaled : 0x1.fffffep30F);
}

static inline int64_t prg_fixed64_share(double share, double scale)
{
    double scaled = share * scale;
    scaled = scaled > -0x1p63 ? scaled : -0x1p63;
    return (int64_t)(scaled < 0x1.fffffffffffffp62 ? scaled : 0x1.fffffffffffffp62);
}

#endif
