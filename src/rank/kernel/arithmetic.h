/* arithmetic.h: the number formats in which a pass adds up what flows along the edges.
 *
 * A node's contribution is what it sends along each of its out-edges: its step over its out-degree.
 * Contributions are stored as floats for 32-bit sums, and as doubles for 64-bit ones. The sweep and
 * the solver both turn them into fixed point with the functions below, so the solver knows to the
 * last bit what was sent. A sink's entry holds its whole step, which no edge reads.
 *
 * With weights, the step is divided by the out-weight. An edge of a whole weight then counts as so
 * many edges, which keeps the sums exact. With real weights, each product is rounded. */
#ifndef PRG_RANK_KERNEL_ARITHMETIC_H
#define PRG_RANK_KERNEL_ARITHMETIC_H

#include "base/io/spill.h"
#include "store/block.h"

typedef struct {
    /* Stored in checkpoints, so it never changes. All arithmetics with weights share one, since
     * each can go on from a checkpoint of another. */
    unsigned id;
    size_t sum_bytes; /* the size of a sum, and of a stored contribution */
    prg_weight_form weights;
    bool coarse; /* rounding the contributions can shrink a step noticeably */
    /* Returns the scale, the factor that turns contributions into fixed point: about the largest at
     * which a row's sum cannot overflow, if unscaled it is at most `row_sum_bound`. */
    double (*scale_for)(double row_sum_bound);
    /* Multiplies stored contributions by `scale`, in place, for a kernel to read. They become
     * integers, except with real weights, where they stay doubles. */
    void (*apply_scale)(uint8_t *contributions, size_t count, double scale);
} prg_arithmetic;

extern const prg_arithmetic prg_fixed32;
extern const prg_arithmetic prg_fixed64;
extern const prg_arithmetic prg_fixed64_weighted;
extern const prg_arithmetic prg_fixed32_whole;
extern const prg_arithmetic prg_fixed64_whole;

/* The vector that a pass multiplies the graph by. */
typedef struct {
    const prg_extent *contributions; /* of the partition's nodes */
    double scale;                    /* the factor to fixed point, from scale_for */
    bool fine;                       /* sum only rounding errors: see PRG_FINE_SCALE */
} prg_operand;

/* Conversions to fixed point, which truncate toward zero. They clamp because the scale is chosen
 * without regard to sinks, whose entries may therefore overflow. */

static inline int32_t prg_to_fixed32(float contribution, float scale)
{
    float scaled = contribution * scale;
    scaled = scaled > -0x1p31F ? scaled : -0x1p31F;
    return (int32_t)(scaled < 0x1.fffffep30F ? scaled : 0x1.fffffep30F);
}

static inline int64_t prg_to_fixed64(double contribution, double scale)
{
    double scaled = contribution * scale;
    scaled = scaled > -0x1p63 ? scaled : -0x1p63;
    return (int64_t)(scaled < 0x1.fffffffffffffp62 ? scaled : 0x1.fffffffffffffp62);
}

#endif
