/* The nodes are processed in pieces that stay in the first-level cache, by short loops that
 * compilers vectorise. Floating-point sums use a fixed number of accumulators, so that they come
 * out the same at any SIMD width. */
#include "rank/solver/step.h"

#include "base/avx2.h"

#include <math.h>

#define PIECE_NODES 512
#define LANES 8

/* Up to PIECE_NODES consecutive nodes of a slice, from index `at` in it. */
typedef struct {
    const prg_slice *slice;
    size_t at;
    size_t nodes;
} piece;

static piece piece_at(const prg_slice *slice, size_t at)
{
    return (piece){slice, at, prg_min(slice->nodes - at, PIECE_NODES)};
}

static void *part_of(piece nodes, prg_vector_kind kind)
{
    return (char *)nodes.slice->of[kind] + nodes.at * nodes.slice->vectors->node_bytes[kind];
}

static uint16_t *history_of(piece nodes, prg_vector_kind kind, size_t row)
{
    return (uint16_t *)nodes.slice->of[kind] + row * nodes.slice->nodes + nodes.at;
}

/* A bfloat16 is the high half of a float. */

static uint16_t to_bfloat16(float value)
{
    return (uint16_t)((prg_load32(&value) + 0x8000) >> 16);
}

static float from_bfloat16(uint16_t value)
{
    uint32_t bits = (uint32_t)value << 16;
    float result;
    memcpy(&result, &bits, sizeof result);
    return result;
}

PRG_SPECIALISED double add_up(const double *values, size_t count, bool magnitudes)
{
    double lanes[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        for (size_t k = 0; k < LANES; k++)
            lanes[k] += magnitudes ? fabs(values[i + k]) : values[i + k];
    double sum = 0;
    for (; i < count; i++)
        sum += magnitudes ? fabs(values[i]) : values[i];
    for (size_t k = 0; k < LANES; k++)
        sum += lanes[k];
    return sum;
}

/* The dot product of two arrays of PIECE_NODES floats. The caller pads shorter ones with zeros. */
static double dot(const float *a, const float *b)
{
    float lanes[2 * LANES] = {0};
    for (size_t i = 0; i < PIECE_NODES; i += PRG_COUNT_OF(lanes))
        for (size_t k = 0; k < PRG_COUNT_OF(lanes); k++)
            lanes[k] += a[i + k] * b[i + k];
    double sum = 0;
    for (size_t k = 0; k < PRG_COUNT_OF(lanes); k++)
        sum += lanes[k];
    return sum;
}

static void add_spread(piece nodes, prg_spread spread, double *restrict values)
{
    if (spread.by_jump == 0) {
        for (size_t i = 0; i < nodes.nodes; i++)
            values[i] += spread.each;
        return;
    }
    const double *jump = part_of(nodes, PRG_JUMP);
    for (size_t i = 0; i < nodes.nodes; i++)
        values[i] += spread.by_jump * jump[i] + spread.each;
}

static void load_divisors(piece nodes, double *restrict divisors)
{
    const uint32_t *degrees = part_of(nodes, PRG_DIVISORS);
    if (prg_divisors_are_doubles(nodes.slice->vectors->arithmetic)) {
        memcpy(divisors, degrees, nodes.nodes * sizeof *divisors);
        return;
    }
    for (size_t i = 0; i < nodes.nodes; i++)
        divisors[i] = degrees[i];
}

void prg_tally_add(prg_tally *total, const prg_tally *part)
{
    total->row_sum_bound += part->row_sum_bound;
    prg_sum_merge(&total->sink_mass, part->sink_mass);
    total->step_norm += part->step_norm;
    total->residual_norm += part->residual_norm;
    total->residual_sum += part->residual_sum;
    total->imbalance += part->imbalance;
    total->history.inflow_sum += part->history.inflow_sum;
    for (size_t row = 0; row < PRG_ANDERSON_DEPTH; row++) {
        total->history.with_newest[row] += part->history.with_newest[row];
        total->history.with_residual[row] += part->history.with_residual[row];
    }
}

/* Sets `parts` to what `amounts` of inflow or residual add to the nodes' scores. That is the same
 * amounts, except for sinks whose return is solved for (solver.h). */
static void parts_of_scores(piece nodes, const double *divisors, const double *amounts,
                            double *restrict parts)
{
    const double solved_return = nodes.slice->vectors->solved_return;
    for (size_t i = 0; i < nodes.nodes; i++)
        parts[i] = amounts[i] / (divisors[i] > 0 ? 1 : 1 - solved_return);
}

static void desired_step(piece nodes, const prg_step_choice *choice, const double *divisors,
                         double *restrict step)
{
    double *residual = part_of(nodes, PRG_RESIDUAL);
    double *scores = part_of(nodes, PRG_SCORES);
    if (choice->first) {
        memset(residual, 0, nodes.nodes * sizeof *residual);
        add_spread(nodes, choice->jump, residual);
        parts_of_scores(nodes, divisors, residual, scores);
    }
    if (choice->to_start) {
        /* The estimate is the score less the residual's part in it. */
        const double *start = part_of(nodes, PRG_START);
        parts_of_scores(nodes, divisors, residual, step);
        for (size_t i = 0; i < nodes.nodes; i++)
            step[i] = start[i] - (scores[i] - step[i]);
    } else if (choice->first) {
        memset(step, 0, nodes.nodes * sizeof *step);
    } else {
        float mixed[PIECE_NODES] = {0};
        for (size_t row = 0; row < choice->rows; row++) {
            const uint16_t *inflows = history_of(nodes, PRG_INFLOWS, row);
            for (size_t i = 0; i < nodes.nodes; i++)
                mixed[i] += choice->mix[row] * from_bfloat16(inflows[i]);
        }
        for (size_t i = 0; i < nodes.nodes; i++)
            step[i] = residual[i] - choice->mix_unit * mixed[i];
    }
    add_spread(nodes, choice->extra, step);
}

/* Bounds any one row's sum by adding up the magnitudes of all contributions, since a node has at
 * most one edge to a row. With weights, each is first multiplied by the most that this edge can
 * weigh. The out-weight will do for that, but 32-bit sums have no bits to spare. */
static double bound_row_sum(piece nodes, const double *divisors, double *restrict contributions)
{
    if (nodes.slice->of[PRG_HEAVIEST]) {
        const uint16_t *heaviest = part_of(nodes, PRG_HEAVIEST);
        for (size_t i = 0; i < nodes.nodes; i++)
            contributions[i] *= heaviest[i];
    } else if (nodes.slice->vectors->arithmetic->weights != PRG_NO_WEIGHTS) {
        for (size_t i = 0; i < nodes.nodes; i++)
            contributions[i] *= divisors[i];
    }
    return add_up(contributions, nodes.nodes, true);
}

static void choose_piece(piece nodes, const prg_step_choice *choice, prg_tally *tally)
{
    const prg_arithmetic *arithmetic = nodes.slice->vectors->arithmetic;
    double contributions[PIECE_NODES];
    double divisors[PIECE_NODES];
    load_divisors(nodes, divisors);
    desired_step(nodes, choice, divisors, contributions);
    for (size_t i = 0; i < nodes.nodes; i++)
        contributions[i] /= divisors[i] > 0 ? divisors[i] : 1;

    if (arithmetic->sum_bytes == sizeof(float)) {
        float *stored = part_of(nodes, PRG_CONTRIBUTIONS);
        for (size_t i = 0; i < nodes.nodes; i++)
            contributions[i] = stored[i] = (float)contributions[i];
    } else {
        memcpy(part_of(nodes, PRG_CONTRIBUTIONS), contributions,
               nodes.nodes * sizeof *contributions);
    }

    uint16_t sinks[PIECE_NODES];
    size_t sink_count = 0;
    for (size_t i = 0; i < nodes.nodes; i++) {
        sinks[sink_count] = (uint16_t)i;
        sink_count += prg_bits_of(divisors[i]) << 1 == 0;
    }
    for (size_t s = 0; s < sink_count; s++) {
        prg_sum_add(&tally->sink_mass, contributions[sinks[s]]);
        contributions[sinks[s]] = 0;
    }
    tally->row_sum_bound += bound_row_sum(nodes, divisors, contributions);
}

static void choose_slice(const prg_slice *slice, const prg_step_choice *choice, prg_tally *tally)
{
    for (size_t at = 0; at < slice->nodes; at += PIECE_NODES)
        choose_piece(piece_at(slice, at), choice, tally);
}

PRG_FOR_AVX2 static void choose_slice_avx2(const prg_slice *slice, const prg_step_choice *choice,
                                           prg_tally *tally)
{
    choose_slice(slice, choice, tally);
}

prg_status prg_choose_step(const prg_vectors *vectors, const prg_step_choice *choice,
                           unsigned worker, uint64_t range, prg_tally *tally, prg_error *err)
{
    unsigned started = PRG_ONLY(PRG_RESIDUAL) | PRG_ONLY(PRG_SCORES);
    unsigned read = PRG_ONLY(PRG_DIVISORS) | PRG_ONLY(PRG_HEAVIEST) | PRG_ONLY(PRG_JUMP);
    if (!choice->first)
        read |= choice->to_start ? started : PRG_ONLY(PRG_RESIDUAL);
    if (choice->to_start)
        read |= PRG_ONLY(PRG_START);
    prg_tally sums = {0};
    prg_slice slice;
    for (size_t within = 0; (slice = prg_slice_at(vectors, worker, range, within)).nodes > 0;
         within += slice.nodes) {
        PRG_TRY(prg_slice_read(&slice, read, err));
        PRG_TRY(
            prg_slice_read_part(&slice, PRG_INFLOWS, prg_history_bytes(&slice, choice->rows), err));
        (vectors->use_avx2 ? choose_slice_avx2 : choose_slice)(&slice, choice, &sums);
        PRG_TRY(prg_slice_write(&slice, PRG_ONLY(PRG_CONTRIBUTIONS) | (choice->first ? started : 0),
                                err));
    }
    *tally = sums;
    return PRG_OK;
}

/* There is a settle_* function for each arithmetic. It fills `step` with each node's step as it was
 * after rounding, and `inflow` with the damped sum that the sweep brought the node. It returns the
 * fixed-point units received less those sent, which over the whole graph come to 0 unless the
 * file's degrees are wrong. */

static uint64_t settle_fixed32(piece nodes, const prg_step_effect *effect, const int32_t *sums,
                               const double *divisors, double *restrict step,
                               double *restrict inflow)
{
    const float *contributions = part_of(nodes, PRG_CONTRIBUTIONS);
    const uint32_t *degrees = part_of(nodes, PRG_DIVISORS);
    const float scale = (float)effect->operand.scale;
    const double unit = 1 / effect->operand.scale;
    const double gain = effect->damping * unit;
    uint32_t imbalance = 0;
    for (size_t i = 0; i < nodes.nodes; i++) {
        int32_t sent = prg_to_fixed32(contributions[i], scale);
        double along_edges = sent * divisors[i] * unit;
        double as_sink = contributions[i];
        step[i] = divisors[i] > 0 ? along_edges : as_sink;
        inflow[i] = gain * sums[i];
        imbalance += (uint32_t)sums[i] - (uint32_t)sent * degrees[i];
    }
    return (uint64_t)imbalance << 32; /* so that a 64-bit total wraps as the 32-bit sums do */
}

static uint64_t settle_fixed64(piece nodes, const prg_step_effect *effect, const int64_t *sums,
                               const double *divisors, double *restrict step,
                               double *restrict inflow)
{
    const double *contributions = part_of(nodes, PRG_CONTRIBUTIONS);
    const double unit = 1 / effect->operand.scale;
    const double gain = effect->damping * unit;
    uint64_t imbalance = 0;
    for (size_t i = 0; i < nodes.nodes; i++) {
        int64_t sent = prg_to_fixed64(contributions[i], effect->operand.scale);
        step[i] = divisors[i] > 0 ? (double)sent * divisors[i] * unit : contributions[i];
        inflow[i] = gain * (double)sums[i];
        imbalance += (uint64_t)sums[i] - (uint64_t)sent * (uint64_t)(int64_t)divisors[i];
    }
    return imbalance;
}

/* Returns 0: each contribution times a real weight is rounded separately, so the units sent and
 * received need not balance. */
static uint64_t settle_weighted(piece nodes, const prg_step_effect *effect, const int64_t *sums,
                                const double *divisors, double *restrict step,
                                double *restrict inflow)
{
    const double *contributions = part_of(nodes, PRG_CONTRIBUTIONS);
    const bool fine = effect->operand.fine;
    const double gain = effect->damping / effect->operand.scale / (fine ? PRG_FINE_SCALE : 1);
    for (size_t i = 0; i < nodes.nodes; i++) {
        step[i] = fine ? 0 : contributions[i] * (divisors[i] > 0 ? divisors[i] : 1);
        inflow[i] = gain * (double)sums[i];
    }
    return 0;
}

static void record(piece nodes, const prg_step_effect *effect, const double *step, double *inflow,
                   prg_anderson_sums *sums)
{
    const double *residual = part_of(nodes, PRG_RESIDUAL);
    const double magnification = effect->magnification;
    uint16_t *restrict changes = history_of(nodes, PRG_CHANGES, effect->newest);
    uint16_t *restrict inflows = history_of(nodes, PRG_INFLOWS, effect->newest);
    float magnified[PIECE_NODES] = {0};
    float newest[PIECE_NODES] = {0};
    float older[PIECE_NODES] = {0};
    for (size_t i = 0; i < nodes.nodes; i++) {
        changes[i] = to_bfloat16((float)(magnification * (inflow[i] - step[i])));
        inflows[i] = to_bfloat16((float)(magnification * inflow[i]));
        inflow[i] = from_bfloat16(inflows[i]);
        newest[i] = from_bfloat16(changes[i]);
        magnified[i] = (float)(magnification * residual[i]);
    }
    sums->inflow_sum += add_up(inflow, nodes.nodes, false);

    for (size_t row = 0; row < effect->rows; row++) {
        const uint16_t *stored = history_of(nodes, PRG_CHANGES, row);
        for (size_t i = 0; i < nodes.nodes; i++)
            older[i] = from_bfloat16(stored[i]);
        sums->with_newest[row] += dot(older, newest);
        sums->with_residual[row] += dot(older, magnified);
    }
}

static void take_piece(piece nodes, const prg_step_effect *effect, const void *sums,
                       prg_tally *tally)
{
    const prg_arithmetic *arithmetic = nodes.slice->vectors->arithmetic;
    double divisors[PIECE_NODES];
    double step[PIECE_NODES];
    double inflow[PIECE_NODES];
    load_divisors(nodes, divisors);
    if (arithmetic->sum_bytes == sizeof(int32_t))
        tally->imbalance += settle_fixed32(nodes, effect, sums, divisors, step, inflow);
    else
        tally->imbalance += (arithmetic->weights == PRG_REAL_WEIGHTS
                                 ? settle_weighted
                                 : settle_fixed64)(nodes, effect, sums, divisors, step, inflow);

    add_spread(nodes, effect->from_sinks, inflow);
    double solved[PIECE_NODES];
    const double *gains = inflow;
    if (nodes.slice->vectors->solved_return != 0) {
        parts_of_scores(nodes, divisors, inflow, solved);
        gains = solved;
    }
    for (size_t i = 0; effect->sink_return != 0 && i < nodes.nodes; i++)
        inflow[i] += divisors[i] > 0 ? 0 : effect->sink_return * step[i];

    double *restrict scores = part_of(nodes, PRG_SCORES);
    double *restrict residual = part_of(nodes, PRG_RESIDUAL);
    for (size_t i = 0; i < nodes.nodes; i++) {
        scores[i] += gains[i];
        residual[i] = (residual[i] - step[i]) + inflow[i];
    }
    tally->step_norm += add_up(step, nodes.nodes, true);
    tally->residual_norm += add_up(residual, nodes.nodes, true);
    tally->residual_sum += add_up(residual, nodes.nodes, false);
    if (effect->rows > 0)
        record(nodes, effect, step, inflow, &tally->history);
}

static void take_slice(const prg_slice *slice, const prg_step_effect *effect, const char *sums,
                       prg_tally *tally)
{
    size_t sum_bytes = slice->vectors->arithmetic->sum_bytes;
    for (size_t at = 0; at < slice->nodes; at += PIECE_NODES)
        take_piece(piece_at(slice, at), effect, sums + at * sum_bytes, tally);
}

PRG_FOR_AVX2 static void take_slice_avx2(const prg_slice *slice, const prg_step_effect *effect,
                                         const char *sums, prg_tally *tally)
{
    take_slice(slice, effect, sums, tally);
}

prg_status prg_take_step(const prg_vectors *vectors, const prg_step_effect *effect, unsigned worker,
                         uint64_t range, const void *sums, prg_tally *tally, prg_error *err)
{
    unsigned changed = PRG_ONLY(PRG_RESIDUAL) | PRG_ONLY(PRG_SCORES);
    unsigned read =
        changed | PRG_ONLY(PRG_CONTRIBUTIONS) | PRG_ONLY(PRG_DIVISORS) | PRG_ONLY(PRG_JUMP);
    /* The rows of Anderson's history to read. If the newest is the last row, it is left out: it is
     * about to be overwritten, and may never have been written. */
    size_t old_rows = effect->rows - (effect->rows == effect->newest + 1);
    size_t sum_bytes = vectors->arithmetic->sum_bytes;
    prg_tally totals = {0};
    prg_slice slice;
    for (size_t within = 0; (slice = prg_slice_at(vectors, worker, range, within)).nodes > 0;
         within += slice.nodes) {
        PRG_TRY(prg_slice_read(&slice, read, err));
        PRG_TRY(prg_slice_read_part(&slice, PRG_CHANGES, prg_history_bytes(&slice, old_rows), err));
        (vectors->use_avx2 ? take_slice_avx2 : take_slice)(
            &slice, effect, (const char *)sums + within * sum_bytes, &totals);
        PRG_TRY(prg_slice_write(&slice, changed, err));

        size_t row_at = prg_history_bytes(&slice, effect->newest);
        size_t row_bytes = prg_history_bytes(&slice, effect->rows > 0);
        PRG_TRY(prg_slice_write_part(&slice, PRG_CHANGES, row_at, row_bytes, err));
        PRG_TRY(prg_slice_write_part(&slice, PRG_INFLOWS, row_at, row_bytes, err));
    }
    *tally = totals;
    return PRG_OK;
}

prg_status prg_publish(const prg_vectors *vectors, double scale, unsigned worker, uint64_t range,
                       prg_error *err)
{
    prg_slice slice;
    for (size_t within = 0; (slice = prg_slice_at(vectors, worker, range, within)).nodes > 0;
         within += slice.nodes) {
        PRG_TRY(prg_slice_read(&slice, PRG_ONLY(PRG_SCORES), err));
        double *scores = slice.of[PRG_SCORES];
        for (size_t i = 0; i < slice.nodes; i++)
            scores[i] = prg_score(scores[i], scale);
        PRG_TRY(prg_slice_write(&slice, PRG_ONLY(PRG_SCORES), err));
    }
    return PRG_OK;
}
