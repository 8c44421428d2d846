/* drift.c: the median is found by radix selection. Positive doubles compare as their bits do, so
 * each scan makes a histogram of the next 16 bits of the ratios that are still in question. Weights
 * are whole numbers, so the order of adding them does not matter. */
#include "output/select/drift.h"

#include "job/team.h"
#include "store/graph.h"

#define DIGIT_BITS 16
#define DIGIT_VALUES ((size_t)1 << DIGIT_BITS)
#define MOST_WEIGHT 0.001
#define UNITS_PER_WEIGHT 0x1p52

typedef struct {
    const prg_node_weights *earlier;
    double inverse_scale;
    uint64_t median_bits; /* those above the current digit; the rest are 0 */
    unsigned shift;       /* of the current digit */
    uint64_t *weights;    /* for each value of that digit */
} selection;

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static void weigh_ratios(void *context, uint32_t first_node, const double *scores,
                         const double *earlier_scores, size_t count)
{
    (void)first_node;
    const selection *self = context;
    for (size_t i = 0; i < count; i++) {
        double share = prg_share_of(self->earlier, earlier_scores[i]);
        if (share == 0)
            continue;
        uint64_t digit = (prg_bits_of(scores[i] / share) ^ self->median_bits) >> self->shift;
        if (digit >= DIGIT_VALUES)
            continue; /* a higher digit differs from the median's */
        double weight = lesser(lesser(share, scores[i] * self->inverse_scale), MOST_WEIGHT);
        self->weights[digit] += (uint64_t)(weight * UNITS_PER_WEIGHT);
    }
}

static prg_status make_histogram(selection *self, const prg_ranks *ranks, prg_error *err)
{
    memset(self->weights, 0, DIGIT_VALUES * sizeof *self->weights);
    PRG_TRY(prg_scan_score_pairs(ranks, self->earlier, weigh_ratios, self, err));
    return prg_team_add(ranks->graph->job, self->weights, DIGIT_VALUES, err);
}

static prg_status select_median(selection *self, const prg_ranks *ranks, double error,
                                double *drift, prg_error *err)
{
    PRG_TRY(make_histogram(self, ranks, err));
    uint64_t total = 0;
    for (size_t digit = 0; digit < DIGIT_VALUES; digit++)
        total += self->weights[digit];
    /* A node of full weight is trusted, or a small graph would never have enough in common. */
    if (total <= (uint64_t)(lesser(error, MOST_WEIGHT / 2) * UNITS_PER_WEIGHT)) {
        *drift = ranks->scale;
        return PRG_OK;
    }
    for (uint64_t below = (total - 1) / 2;;) {
        uint64_t digit = 0;
        while (digit < DIGIT_VALUES - 1 && self->weights[digit] <= below)
            below -= self->weights[digit++];
        self->median_bits |= digit << self->shift;
        if (self->shift == 0)
            break;
        self->shift -= DIGIT_BITS;
        PRG_TRY(make_histogram(self, ranks, err));
    }
    *drift = prg_double_of(self->median_bits);
    return PRG_OK;
}

prg_status prg_find_drift(const prg_ranks *ranks, const prg_node_weights *earlier, double error,
                          double *drift, prg_error *err)
{
    selection self = {earlier, 1 / ranks->scale, .shift = 64 - DIGIT_BITS};
    PRG_TRY_ALLOC(self.weights, &ranks->graph->job->budget, DIGIT_VALUES * sizeof *self.weights,
                  err);
    prg_status status = select_median(&self, ranks, error, drift, err);
    prg_free(self.weights);
    return status;
}
