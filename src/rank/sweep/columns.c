/* The columns plan: every block is read once, whatever the budget.
 *
 * The rows are cut into stripes of consecutive ranges, a few stripes for each worker. After each
 * batch, a stripe's partial sums are combined into one run and appended to the stripe's log, an
 * extent on disk. After the last batch each stripe's runs are merged, with the batch's memory as
 * read buffers. The logs are overwritten in every pass. */
#include "rank/sweep/sweep.h"

#include "rank/sweep/multiplier.h"
#include "rank/sweep/spilled_runs.h"
#include "store/index.h"

#define STRIPES_PER_WORKER 4

typedef struct {
    prg_sweep sweep; /* first member, so that a prg_sweep * can be cast to this */
    const prg_layout *layout;
    prg_multiplier *multiplier;
    prg_combiner **combiners; /* by worker */
    prg_run_log *logs;        /* by stripe */
    /* By stripe: the output of an intermediate merge, reserved when first needed. */
    prg_extent *spares;
    uint32_t stripes;
    uint32_t stripe_ranges;
    size_t fan_in;
    prg_ranges rows;
    prg_range_fn *take;
    void *context;
} columns_sweep;

/* One worker's merge of one stripe. */
typedef struct {
    const columns_sweep *sweep;
    unsigned worker;
    prg_combiner *combiner;
    uint8_t *readers;
    uint32_t first_range;
    uint32_t end_range;
} stripe_task;

static stripe_task stripe_task_of(const columns_sweep *self, unsigned worker, uint64_t stripe)
{
    uint8_t *memory = prg_multiplier_memory(self->multiplier);
    uint32_t first = (uint32_t)stripe * self->stripe_ranges;
    return (stripe_task){self,
                         worker,
                         self->combiners[worker],
                         memory + worker * self->fan_in * PRG_RUN_READER_BYTES,
                         (uint32_t)prg_max(first, self->rows.first),
                         (uint32_t)prg_min(first + self->stripe_ranges, self->rows.end)};
}

static prg_status spill_stripe(void *context, unsigned worker, uint64_t stripe, prg_error *err)
{
    const columns_sweep *self = context;
    stripe_task task = stripe_task_of(self, worker, stripe);
    prg_combiner_begin_run(task.combiner, &self->logs[stripe]);
    for (uint32_t range = task.first_range; range < task.end_range; range++) {
        for (const prg_span *span = prg_multiplier_take_spans(self->multiplier, range); span;
             span = span->next)
            prg_combiner_add(task.combiner, span);
        PRG_TRY(prg_combiner_spill(task.combiner, range, err));
    }
    return prg_combiner_end_run(task.combiner, err);
}

static prg_run_reader *reader_at(const stripe_task *task, size_t run)
{
    return (prg_run_reader *)(task->readers + run * PRG_RUN_READER_BYTES);
}

/* Merges `runs` runs of `log` from *offset on, and moves *offset past them. The result is appended
 * to `next_level` as one run or, if that is NULL, given to the sweep's `take` callback. */
static prg_status merge_runs(const stripe_task *task, const prg_run_log *log, uint64_t *offset,
                             size_t runs, prg_run_log *next_level, prg_error *err)
{
    const columns_sweep *self = task->sweep;
    for (size_t r = 0; r < runs; r++)
        PRG_TRY(prg_run_reader_start(reader_at(task, r), log, offset, err));
    if (next_level)
        prg_combiner_begin_run(task->combiner, next_level);

    for (uint32_t range = task->first_range; range < task->end_range; range++) {
        for (size_t r = 0; r < runs; r++)
            PRG_TRY(prg_run_reader_add(reader_at(task, r), range, task->combiner, err));
        if (next_level) {
            PRG_TRY(prg_combiner_spill(task->combiner, range, err));
        } else {
            PRG_TRY(self->take(self->context, task->worker, range,
                               prg_combiner_sums(task->combiner), err));
            prg_combiner_clear(task->combiner);
        }
    }
    return next_level ? prg_combiner_end_run(task->combiner, err) : PRG_OK;
}

/* Makes one level of the merge: merges every fan_in runs of `log` into one run in `spare`, and then
 * swaps the two extents, so that `log` holds the result. */
static prg_status merge_level(const stripe_task *task, prg_run_log *log, prg_extent *spare,
                              prg_error *err)
{
    size_t fan_in = task->sweep->fan_in;
    if (!spare->spill)
        PRG_TRY(prg_extent_reserve(log->extent.spill, task->sweep->layout->budget,
                                   log->extent.bytes, PRG_ON_DISK, spare, err));
    prg_run_log next_level = {.extent = *spare};
    uint64_t offset = 0;
    for (uint64_t done = 0; done < log->runs; done += fan_in)
        PRG_TRY(
            merge_runs(task, log, &offset, prg_min(fan_in, log->runs - done), &next_level, err));
    *spare = log->extent;
    *log = next_level;
    return PRG_OK;
}

static prg_status merge_stripe(void *context, unsigned worker, uint64_t stripe, prg_error *err)
{
    const columns_sweep *self = context;
    stripe_task task = stripe_task_of(self, worker, stripe);
    prg_run_log *log = &self->logs[stripe];
    while (log->runs > self->fan_in)
        PRG_TRY(merge_level(&task, log, &self->spares[stripe], err));
    uint64_t offset = 0;
    PRG_TRY(merge_runs(&task, log, &offset, log->runs, NULL, err));
    log->used_bytes = 0;
    log->runs = 0;
    return PRG_OK;
}

static prg_status run(prg_sweep *sweep, const prg_operand *operand, prg_ranges rows,
                      prg_range_fn *take, void *context, prg_error *err)
{
    columns_sweep *self = (columns_sweep *)sweep;
    const prg_graph *graph = self->layout->graph;
    unsigned workers = self->layout->workers;
    if (prg_range_count(rows) == 0)
        return PRG_OK;
    self->rows = rows;
    self->take = take;
    self->context = context;
    for (uint64_t next_block = 0; next_block < self->layout->partition->blocks;) {
        PRG_TRY(prg_multiply_batch(self->multiplier, operand, rows, &next_block, err));
        sweep->swept_bytes += prg_multiplier_block_bytes(self->multiplier);
        PRG_TRY(
            prg_parallel_for(&graph->job->pool, workers, self->stripes, spill_stripe, self, err));
    }
    return prg_parallel_for(&graph->job->pool, workers, self->stripes, merge_stripe, self, err);
}

/* Sizes each log for the worst case: all the sums of every block that touches its stripe. */
static prg_status reserve_logs(columns_sweep *self, prg_error *err)
{
    const prg_graph *graph = self->layout->graph;
    prg_index_reader index = {0};
    const prg_partition *partition = self->layout->partition;
    for (uint64_t b = partition->first_block; b < partition->first_block + partition->blocks; b++) {
        prg_block_entry entry;
        PRG_TRY(prg_block_entry_at(graph, &index, b, &entry, err));
        for (uint32_t s = entry.first_range / self->stripe_ranges;
             s <= entry.last_range / self->stripe_ranges; s++)
            self->logs[s].used_bytes += prg_logged_bytes(&entry, self->layout->arithmetic);
    }
    for (prg_run_log *log = self->logs; log < self->logs + self->stripes; log++) {
        PRG_TRY(prg_extent_reserve(&graph->job->spill, self->layout->budget, log->used_bytes,
                                   PRG_ON_DISK, &log->extent, err));
        log->used_bytes = 0;
    }
    return PRG_OK;
}

static void close_columns(prg_sweep *sweep)
{
    columns_sweep *self = (columns_sweep *)sweep;
    for (unsigned w = 0; self->combiners && w < self->layout->workers; w++)
        prg_combiner_close(self->combiners[w]);
    for (uint32_t s = 0; self->logs && s < self->stripes; s++) {
        prg_extent_release(&self->logs[s].extent);
        prg_extent_release(&self->spares[s]);
    }
    prg_multiplier_close(self->multiplier);
    prg_free(self->combiners);
    prg_free(self->spares);
    prg_free(self->logs);
    prg_free(self);
}

prg_status prg_columns_open(const prg_layout *layout, prg_sweep **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, layout->budget, sizeof(columns_sweep), err);
    columns_sweep *self = (columns_sweep *)*out;
    *self = (columns_sweep){.sweep = {.run = run, .close = close_columns}, .layout = layout};
    self->stripe_ranges = (uint32_t)prg_ceil_div(layout->round_ranges,
                                                 (uint64_t)layout->workers * STRIPES_PER_WORKER);
    self->stripes = (uint32_t)prg_ceil_div(layout->graph->info.columns, self->stripe_ranges);
    self->fan_in = prg_min(layout->batch_bytes / layout->workers / PRG_RUN_READER_BYTES,
                           prg_tuned(layout->graph->job->tuning.fan_in, SIZE_MAX));

    PRG_TRY(prg_multiplier_open(layout, &self->multiplier, err));
    PRG_TRY_ALLOC(self->combiners, layout->budget, layout->workers * sizeof(prg_combiner *), err);
    PRG_TRY_ALLOC(self->spares, layout->budget, self->stripes * sizeof *self->spares, err);
    PRG_TRY_ALLOC(self->logs, layout->budget, self->stripes * sizeof *self->logs, err);
    for (unsigned w = 0; w < layout->workers; w++)
        PRG_TRY(prg_combiner_open(layout, &self->combiners[w], err));
    return reserve_logs(self, err);
}
