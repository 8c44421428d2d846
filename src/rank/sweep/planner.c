#include "rank/sweep/planner.h"

#include "rank/sweep/kept_block.h"
#include "rank/sweep/multiplier.h"
#include "rank/sweep/spilled_runs.h"
#include "store/index.h"

#include <math.h>

/* Costs are in units of one byte moved between memory and the processor's cache. A _COST is for a
 * byte read from or written to a file. A _WORTH is the cost that a byte of budget saves in each
 * pass, if it holds part of a solver's vector or of a decoded block. */
#define READ_COST 3.0
#define WRITE_COST 8.0
#define VECTOR_WORTH 8.0
#define CACHE_WORTH 1.5

/* The batch memory to aim for at least. With less, starting the threads takes too much of a batch's
 * time. */
#define AMPLE_BATCH_BYTES_PER_WORKER (4 * PRG_MIB)
#define MOST_WINDOW_BYTES (4 * PRG_MIB)

/* The amounts of data that one pass over the partition handles, in bytes. */
typedef struct {
    double vector; /* a sum for each node of the graph */
    double contributions;
    double blocks;
    double straddling; /* blocks with rows on both sides of an average border between bands */
    double runs;
    double decoded;
} volumes;

static prg_status measure(const prg_layout *layout, volumes *size, prg_error *err)
{
    const prg_graph *graph = layout->graph;
    prg_index_reader index = {0};
    const prg_partition *partition = layout->partition;
    *size = (volumes){.vector = (double)(graph->info.columns * prg_range_bytes(layout)),
                      .contributions =
                          (double)(prg_range_count(partition->ranges) * prg_range_bytes(layout))};
    for (uint64_t b = partition->first_block; b < partition->first_block + partition->blocks; b++) {
        prg_block_entry entry;
        PRG_TRY(prg_block_entry_at(graph, &index, b, &entry, err));
        size->blocks += entry.bytes;
        size->straddling += (double)entry.bytes * (entry.last_range - entry.first_range);
        size->runs += (double)prg_run_bytes(&entry, layout->arithmetic);
        size->decoded += (double)prg_kept_bytes(layout, &entry);
    }
    size->straddling /= (double)graph->info.columns;
    return PRG_OK;
}

/* Estimates the cost of the rows plan. Each batch reads and writes the whole band, unless the batch
 * is too sparse to touch all of it. Each band after the first reads the contributions, and some
 * blocks, again. */
static double rows_cost(const volumes *size, double bands, double batch_bytes)
{
    double merging = fmin(2 * size->vector * size->runs / bands / batch_bytes, 16 * size->runs);
    return merging + (bands - 1) * READ_COST * (size->contributions + 2 * size->straddling);
}

static double columns_cost(const volumes *size, double batch_bytes)
{
    double batches = fmax(1, ceil(size->runs / batch_bytes));
    double levels = fmax(1, ceil(log(batches) / log(batch_bytes / PRG_RUN_READER_BYTES)));
    return levels * (WRITE_COST + READ_COST) * fmin(size->runs, batches * size->vector);
}

/* Returns the batch size at which one more byte would save less cost than `worth`, in the rows
 * plan. Larger batches save cost because each batch reads and writes the whole band. */
static uint64_t batch_at_worth(const prg_layout *layout, const volumes *size, double worth)
{
    double round_fraction = (double)layout->round_ranges / (double)layout->graph->info.columns;
    return prg_max((uint64_t)sqrt(2 * size->vector * round_fraction * size->runs / worth),
                   layout->workers * AMPLE_BATCH_BYTES_PER_WORKER);
}

/* Sets *band_ranges to the cheapest size of band for the rows plan, and returns its cost, which is
 * infinite if not even one range fits in `memory_bytes`. */
static double choose_bands(const prg_layout *layout, const volumes *size, uint64_t memory_bytes,
                           uint32_t *band_ranges)
{
    uint64_t ranges = layout->round_ranges;
    double rounds = (double)layout->graph->info.columns / (double)ranges;
    double best = INFINITY;
    *band_ranges = 1;
    for (uint64_t bands = 1; bands <= ranges; bands += 1 + bands / 64) {
        uint64_t band_bytes = prg_ceil_div(ranges, bands) * prg_range_bytes(layout);
        if (band_bytes + PRG_LEAST_BATCH_BYTES > memory_bytes)
            continue;
        double cost = rows_cost(size, rounds * (double)bands, (double)(memory_bytes - band_bytes));
        if (cost < best) {
            best = cost;
            *band_ranges = (uint32_t)prg_ceil_div(ranges, bands);
        }
    }
    return best;
}

static uint64_t take(uint64_t *memory_bytes, uint64_t wanted)
{
    uint64_t taken = prg_min(*memory_bytes, wanted);
    *memory_bytes -= taken;
    return taken;
}

/* Divides `left` bytes among their uses, in falling order of the cost that they save: the band, a
 * batch of modest size, the solver's vectors, more for the batch, and decoded blocks. */
static void divide(prg_layout *layout, const volumes *size, uint64_t vector_bytes, uint64_t left)
{
    uint64_t all_runs = prg_max((uint64_t)size->runs, PRG_LEAST_BATCH_BYTES);
    bool one_band = layout->band_ranges == layout->round_ranges;
    uint64_t first_batch = batch_at_worth(layout, size, VECTOR_WORTH);
    uint64_t final_batch = batch_at_worth(layout, size, CACHE_WORTH);
    if (layout->plan == PRG_PLAN_COLUMNS) {
        /* The final merge uses the batch's memory for its read buffers. */
        all_runs = prg_max(all_runs, layout->workers * PRG_LEAST_MERGE_BYTES);
        first_batch = prg_max(left / 2, layout->workers * PRG_LEAST_MERGE_BYTES);
        final_batch = all_runs;
    } else {
        (void)take(&left, layout->band_ranges * prg_range_bytes(layout));
    }

    layout->batch_bytes = take(&left, prg_clamp(first_batch, PRG_LEAST_BATCH_BYTES, all_runs));
    /* A vector is in memory whole or not at all, so the vectors get nothing unless the smallest
     * would fit. */
    if (left >= layout->partition->nodes * sizeof(float))
        layout->vector_bytes = take(&left, vector_bytes);
    layout->batch_bytes +=
        take(&left, prg_excess(prg_min(final_batch, all_runs), layout->batch_bytes));
    if (layout->plan == PRG_PLAN_COLUMNS || one_band)
        layout->cache_bytes = take(&left, (uint64_t)size->decoded);
}

prg_status prg_choose_layout(prg_layout *layout, prg_plan wish, prg_solver_needs solver,
                             prg_error *err)
{
    const prg_graph *graph = layout->graph;
    prg_job *job = graph->job;
    const prg_tuning *tuning = &job->tuning;

    volumes size;
    PRG_TRY(measure(layout, &size, err));

    size_t least_window = prg_block_bound(graph->info.weighted) + PRG_CHUNK_FRAME_BYTES;
    uint64_t fixed_bytes = solver.fixed_bytes + prg_multiplier_fixed_bytes(graph);
    uint64_t worker_bytes = solver.worker_bytes + prg_multiplier_worker_bytes(layout);
    uint64_t spilling_bytes = prg_run_combiner_bytes(layout);
    uint64_t least_worker = worker_bytes + spilling_bytes + least_window + PRG_LEAST_BATCH_BYTES;
    PRG_TRY(prg_require_memory(layout->budget, fixed_bytes + least_worker, "this graph", err));

    uint64_t left = prg_budget_left(layout->budget) - fixed_bytes;
    layout->workers = (unsigned)prg_clamp(
        prg_min(left / least_worker, prg_max(graph->info.blocks, graph->info.columns)), 1,
        job->threads);
    uint64_t spare = left - layout->workers * least_worker;
    layout->window_bytes = prg_min(least_window + spare / 64 / layout->workers, MOST_WINDOW_BYTES);
    left -= layout->workers * (worker_bytes + layout->window_bytes);
    uint64_t left_for_columns = left - layout->workers * spilling_bytes;

    double rows = choose_bands(layout, &size, left, &layout->band_ranges);
    layout->band_ranges =
        (uint32_t)prg_min(prg_tuned(tuning->band_ranges, UINT32_MAX), layout->band_ranges);
    layout->plan = wish;
    if (wish == PRG_PLAN_AUTO) {
        bool spill = layout->band_ranges < layout->round_ranges &&
                     columns_cost(&size, (double)left_for_columns) < rows;
        layout->plan = spill ? PRG_PLAN_COLUMNS : PRG_PLAN_ROWS;
    }
    divide(layout, &size, solver.vector_bytes,
           layout->plan == PRG_PLAN_ROWS ? left : left_for_columns);
    if (tuning->spill_all || job->io.drop_cache)
        layout->cache_bytes = 0;
    return PRG_OK;
}
