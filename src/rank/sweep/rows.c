/* The rows plan: one band of the result at a time is summed in memory. Blocks with no row in the
 * band are skipped, so more bands cost little more than reading the contributions again. */
#include "rank/sweep/sweep.h"

#include "rank/sweep/multiplier.h"

typedef struct {
    prg_sweep sweep; /* first member, so that a prg_sweep * can be cast to this */
    const prg_layout *layout;
    prg_multiplier *multiplier;
    uint8_t *band;

    uint32_t first_range;
    bool first_batch;
    bool last_batch;
    prg_range_fn *take;
    void *context;
} rows_sweep;

static prg_status merge_range(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    const rows_sweep *self = context;
    uint32_t range = self->first_range + (uint32_t)index;
    void *sums = self->band + index * prg_range_bytes(self->layout);
    if (self->first_batch)
        memset(sums, 0, prg_range_bytes(self->layout));
    for (const prg_span *span = prg_multiplier_take_spans(self->multiplier, range); span;
         span = span->next)
        prg_add_span(span, self->layout->arithmetic->sum_bytes, sums);
    return self->last_batch ? self->take(self->context, worker, range, sums, err) : PRG_OK;
}

static prg_status run(prg_sweep *sweep, const prg_operand *operand, prg_ranges rows,
                      prg_range_fn *take, void *context, prg_error *err)
{
    rows_sweep *self = (rows_sweep *)sweep;
    const prg_layout *layout = self->layout;
    const prg_graph *graph = layout->graph;
    self->take = take;
    self->context = context;

    for (uint32_t first = rows.first; first < rows.end; first += layout->band_ranges) {
        prg_ranges band = {first, (uint32_t)prg_min(first + layout->band_ranges, rows.end)};
        uint64_t next_block = 0;
        self->first_range = first;
        do {
            self->first_batch = next_block == 0;
            PRG_TRY(prg_multiply_batch(self->multiplier, operand, band, &next_block, err));
            sweep->swept_bytes += prg_multiplier_block_bytes(self->multiplier);
            self->last_batch = next_block == layout->partition->blocks;
            PRG_TRY(prg_parallel_for(&graph->job->pool, layout->workers, prg_range_count(band),
                                     merge_range, self, err));
        } while (!self->last_batch);
    }
    return PRG_OK;
}

static void close_rows(prg_sweep *sweep)
{
    rows_sweep *self = (rows_sweep *)sweep;
    prg_multiplier_close(self->multiplier);
    prg_free(self->band);
    prg_free(self);
}

prg_status prg_rows_open(const prg_layout *layout, prg_sweep **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, layout->budget, sizeof(rows_sweep), err);
    rows_sweep *self = (rows_sweep *)*out;
    *self = (rows_sweep){.sweep = {.run = run, .close = close_rows}, .layout = layout};
    PRG_TRY(prg_multiplier_open(layout, &self->multiplier, err));
    self->band = prg_alloc(layout->budget, layout->band_ranges * prg_range_bytes(layout), err);
    return self->band ? PRG_OK : PRG_ERR_MEMORY;
}
