#include "rank/sweep/multiplier.h"

#include "base/io/window.h"
#include "job/job.h"
#include "store/index.h"

#define AHEAD_SUMS 512
#define NO_COLUMN UINT32_MAX
/* A task has to load a column's shares, which costs about as much as a block. */
#define BLOCKS_PER_TASK 32
#define MOST_TASKS_PER_WORKER 8

/* A block as it is kept in the cache. Its arrays follow. */
typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_block block; /* it has no edges until it is filled */
} kept_block;

/* A block of the current batch. These fill the batch's memory from the back, runs from the front.
 */
typedef struct {
    prg_block_entry entry;
    uint64_t index;
    uint8_t *run;
    kept_block *kept; /* NULL if the cache has no room for it */
} batch_item;

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_window window;
    prg_block_decoder decoder;
    void *shares; /* of a column, as the kernel takes them */
    uint32_t column;
} batch_worker;

struct prg_multiplier {
    const prg_layout *layout;
    prg_index_reader index;
    uint8_t *memory;
    size_t memory_bytes;
    uint8_t *cache;
    uint64_t cache_place; /* of the next block */
    _Atomic(const prg_span *) *spans;

    const prg_operand *operand;
    prg_ranges ranges;
    batch_item *items_end;
    size_t item_count;
    size_t tasks;
    batch_worker workers[];
};

static size_t whole_lines(size_t bytes)
{
    return prg_round_up(bytes, PRG_LINE_BYTES);
}

/* A run is its spans, its sums, and its row numbers. */

static size_t sums_place(const prg_block_entry *entry)
{
    return whole_lines(entry->spans * sizeof(prg_span));
}

static size_t rows_place(const prg_block_entry *entry, prg_arithmetic arithmetic)
{
    return sums_place(entry) + whole_lines(entry->rows * prg_sum_bytes(arithmetic));
}

size_t prg_run_bytes(const prg_block_entry *entry, prg_arithmetic arithmetic)
{
    return rows_place(entry, arithmetic) + whole_lines(entry->rows * sizeof(uint16_t)) +
           whole_lines(sizeof(batch_item));
}

size_t prg_decoded_bytes(const prg_block_entry *entry, prg_arithmetic arithmetic)
{
    size_t weights = arithmetic == PRG_WEIGHTED ? entry->edges : 0;
    return whole_lines(sizeof(kept_block) + weights * sizeof(double) +
                       (entry->edges + entry->rows + 2 * (size_t)entry->spans) * sizeof(uint16_t) +
                       prg_ceil_div(entry->edges, 8));
}

size_t prg_multiplier_fixed_bytes(const prg_graph *graph)
{
    return sizeof(prg_multiplier) + graph->info.columns * sizeof(prg_span *);
}

size_t prg_multiplier_worker_bytes(const prg_layout *layout)
{
    return sizeof(batch_worker) + prg_range_bytes(layout) +
           prg_block_decoder_bytes(layout->arithmetic == PRG_WEIGHTED);
}

prg_status prg_multiplier_open(const prg_layout *layout, prg_multiplier **out, prg_error *err)
{
    const prg_graph *graph = layout->graph;
    prg_job *job = graph->job;
    prg_multiplier *batch =
        prg_alloc(job, sizeof *batch + layout->workers * sizeof(batch_worker), err);
    *out = batch;
    if (!batch)
        return PRG_ERR_MEMORY;
    batch->layout = layout;
    batch->memory_bytes = layout->batch_bytes / PRG_LINE_BYTES * PRG_LINE_BYTES;
    if (!(batch->memory = prg_alloc(job, layout->batch_bytes, err)) ||
        !(batch->cache = prg_alloc(job, layout->cache_bytes, err)) ||
        !(batch->spans = prg_alloc(job, graph->info.columns * sizeof *batch->spans, err)))
        return PRG_ERR_MEMORY;
    batch->items_end = (batch_item *)(batch->memory + batch->memory_bytes);

    for (unsigned w = 0; w < layout->workers; w++) {
        batch_worker *worker = &batch->workers[w];
        PRG_TRY(prg_window_open(&worker->window, &graph->file, layout->window_bytes, err));
        PRG_TRY(prg_block_decoder_open(graph, layout->arithmetic == PRG_WEIGHTED, &worker->decoder,
                                       err));
        worker->shares = prg_alloc(job, prg_range_bytes(layout), err);
        if (!worker->shares)
            return PRG_ERR_MEMORY;
    }
    return PRG_OK;
}

void prg_multiplier_close(prg_multiplier *batch)
{
    if (!batch)
        return;
    for (unsigned w = 0; w < batch->layout->workers; w++) {
        prg_window_close(&batch->workers[w].window);
        prg_block_decoder_close(&batch->workers[w].decoder);
        prg_free(batch->workers[w].shares);
    }
    prg_free(batch->memory);
    prg_free(batch->cache);
    prg_free((void *)batch->spans);
    prg_free(batch);
}

void *prg_multiplier_memory(const prg_multiplier *batch)
{
    return batch->memory;
}

static batch_item *item_at(const prg_multiplier *batch, size_t i)
{
    return batch->items_end - 1 - i;
}

static prg_status choose_blocks(prg_multiplier *batch, uint64_t *next_block, prg_error *err)
{
    const prg_layout *layout = batch->layout;
    const prg_graph *graph = layout->graph;
    size_t most_items = prg_tuned(graph->job->tuning.batch_blocks, SIZE_MAX);
    size_t taken_bytes = 0;
    uint8_t *run = batch->memory;
    if (*next_block == 0)
        batch->cache_place = 0;

    for (batch->item_count = 0; *next_block < layout->partition->blocks; ++*next_block) {
        prg_block_entry entry;
        PRG_TRY(prg_block_entry_at(graph, &batch->index,
                                   layout->partition->first_block + *next_block, &entry, err));
        bool wanted =
            entry.last_range >= batch->ranges.first && entry.first_range < batch->ranges.end;
        size_t run_bytes = prg_run_bytes(&entry, layout->arithmetic);
        if (wanted &&
            (taken_bytes + run_bytes > batch->memory_bytes || batch->item_count == most_items))
            break;
        uint64_t place = batch->cache_place;
        batch->cache_place += prg_decoded_bytes(&entry, layout->arithmetic);
        if (!wanted)
            continue;

        bool keep = batch->cache_place <= layout->cache_bytes;
        *item_at(batch, batch->item_count++) = (batch_item){
            entry, *next_block, run, keep ? (kept_block *)(batch->cache + place) : NULL};
        taken_bytes += run_bytes;
        run += run_bytes - whole_lines(sizeof(batch_item));
    }
    return PRG_OK;
}

static prg_status load_shares(const prg_multiplier *batch, batch_worker *worker, uint32_t column,
                              prg_error *err)
{
    const prg_layout *layout = batch->layout;
    const double scale = batch->operand->scale;
    size_t nodes = prg_column_nodes(layout->graph, column);
    uint8_t *shares = worker->shares;
    uint64_t offset = (column - layout->partition->ranges.first) * prg_range_bytes(layout);
    PRG_TRY(prg_extent_read(batch->operand->shares, offset, shares,
                            nodes * prg_sum_bytes(layout->arithmetic), err));
    worker->column = column;

    if (layout->arithmetic == PRG_NARROW) {
        for (uint8_t *at = shares; at < shares + nodes * sizeof(float); at += sizeof(float)) {
            float share;
            memcpy(&share, at, sizeof share);
            prg_store32(at, (uint32_t)prg_fixed32_share(share, (float)scale));
        }
        return PRG_OK;
    }
    for (uint8_t *at = shares; at < shares + nodes * sizeof(double); at += sizeof(double)) {
        double share = prg_double_of(prg_load64(at));
        prg_store64(at, layout->arithmetic == PRG_WIDE ? (uint64_t)prg_fixed64_share(share, scale)
                                                       : prg_bits_of(share * scale));
    }
    return PRG_OK;
}

static const void *keep_array(uint8_t **to, const void *array, size_t bytes)
{
    *to += bytes;
    return memcpy(*to - bytes, array, bytes);
}

static void keep_block(kept_block *kept, prg_block block)
{
    uint8_t *to = (uint8_t *)(kept + 1);
    if (block.weights)
        block.weights = keep_array(&to, block.weights, block.edges * sizeof(double));
    block.sources = keep_array(&to, block.sources, block.edges * sizeof(uint16_t));
    block.row_numbers = keep_array(&to, block.row_numbers, block.rows * sizeof(uint16_t));
    block.span_ranges = keep_array(&to, block.span_ranges, block.spans * sizeof(uint16_t));
    block.span_rows = keep_array(&to, block.span_rows, block.spans * sizeof(uint16_t));
    block.ends = keep_array(&to, block.ends, prg_ceil_div(block.edges, 8));
    kept->block = block;
}

static void make_run(prg_multiplier *batch, const batch_worker *worker, const batch_item *item,
                     const prg_block *block)
{
    const prg_layout *layout = batch->layout;
    uint8_t *sums = item->run + sums_place(&item->entry);
    prg_multiply_block(layout->kernel, layout->arithmetic, batch->operand->fine, block,
                       worker->shares, sums);

    prg_span *span = (prg_span *)item->run;
    for (size_t s = 0, row = 0; s < block->spans; row += block->span_rows[s++], span++) {
        uint32_t range = block->span_ranges[s];
        if (range < batch->ranges.first || range >= batch->ranges.end)
            continue;
        *span = (prg_span){.rows = block->row_numbers + row,
                           .sums = sums + row * prg_sum_bytes(layout->arithmetic),
                           .count = block->span_rows[s]};
        span->next = atomic_exchange_explicit(&batch->spans[range], span, memory_order_relaxed);
    }
}

static prg_status multiply_from_file(prg_multiplier *batch, batch_worker *worker,
                                     const batch_item *item, uint64_t wanted_end, prg_error *err)
{
    const prg_block_entry *entry = &item->entry;
    const uint8_t *chunk;
    PRG_TRY(prg_window_view(&worker->window, entry->offset, entry->bytes + PRG_CHUNK_FRAME_BYTES,
                            wanted_end, &chunk, err));
    uint16_t *rows = (uint16_t *)(item->run + rows_place(entry, batch->layout->arithmetic));
    prg_block block;
    prg_status status =
        prg_block_decode(&worker->decoder, entry, chunk, item->kept ? NULL : rows, &block, err);
    if (status == PRG_OK) {
        if (item->kept)
            keep_block(item->kept, block);
        make_run(batch, worker, item, item->kept ? &item->kept->block : &block);
    }
    return prg_window_check(&worker->window, status, err);
}

static prg_status multiply_task(void *context, unsigned worker_index, uint64_t task, prg_error *err)
{
    prg_multiplier *batch = context;
    batch_worker *worker = &batch->workers[worker_index];
    size_t end = batch->item_count * (task + 1) / batch->tasks;
    size_t last_in_row = 0; /* of the blocks that follow each other in the file */

    for (size_t i = batch->item_count * task / batch->tasks; i < end; i++) {
        const batch_item *item = item_at(batch, i);
        if (item->entry.column != worker->column)
            PRG_TRY(load_shares(batch, worker, item->entry.column, err));
        if (item->kept && item->kept->block.edges > 0) {
            make_run(batch, worker, item, &item->kept->block);
            continue;
        }
        last_in_row = prg_max(last_in_row, i);
        while (last_in_row + 1 < end &&
               item_at(batch, last_in_row + 1)->index == item_at(batch, last_in_row)->index + 1)
            last_in_row++;
        const prg_block_entry *last = &item_at(batch, last_in_row)->entry;
        PRG_TRY(multiply_from_file(batch, worker, item,
                                   last->offset + last->bytes + PRG_CHUNK_FRAME_BYTES, err));
    }
    return PRG_OK;
}

prg_status prg_multiply_batch(prg_multiplier *batch, const prg_operand *operand, prg_ranges ranges,
                              uint64_t *next_block, prg_error *err)
{
    unsigned workers = batch->layout->workers;
    batch->operand = operand;
    batch->ranges = ranges;
    for (unsigned w = 0; *next_block == 0 && w < workers; w++)
        batch->workers[w].column = NO_COLUMN;
    PRG_TRY(choose_blocks(batch, next_block, err));

    size_t rounds = 1;
    while (rounds < MOST_TASKS_PER_WORKER &&
           (rounds + 1) * workers * BLOCKS_PER_TASK <= batch->item_count)
        rounds++;
    batch->tasks = prg_min(workers * rounds, batch->item_count);
    return prg_parallel_for(batch->layout->graph->job, workers, batch->tasks, multiply_task, batch,
                            err);
}

uint64_t prg_multiplier_block_bytes(const prg_multiplier *batch)
{
    uint64_t bytes = 0;
    for (size_t i = 0; i < batch->item_count; i++)
        bytes += item_at(batch, i)->entry.bytes + PRG_CHUNK_FRAME_BYTES;
    return bytes;
}

const prg_span *prg_multiplier_take_spans(prg_multiplier *batch, uint32_t range)
{
    return atomic_exchange_explicit(&batch->spans[range], NULL, memory_order_relaxed);
}

PRG_SPECIALISED void add_one(void *sums, size_t row, const void *partial, size_t i,
                             size_t sum_bytes)
{
    if (sum_bytes == sizeof(uint32_t))
        ((uint32_t *)sums)[row] += ((const uint32_t *)partial)[i];
    else
        ((uint64_t *)sums)[row] += ((const uint64_t *)partial)[i];
}

/* Loads limit the speed, so four row numbers come in one. */
PRG_SPECIALISED void add_four(void *sums, uint64_t rows, const void *partial, size_t i,
                              size_t sum_bytes)
{
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++)
        add_one(sums, (uint16_t)(rows >> 16 * k), partial, i + k, sum_bytes);
}

/* Spans are too short for the processor to learn that they are streams. So the sums that lie
 * ahead are fetched for it, on into the next span. */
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

void prg_add_span(const prg_span *span, prg_arithmetic arithmetic, void *sums)
{
    if (arithmetic == PRG_NARROW)
        add_span(span, sizeof(uint32_t), sums);
    else
        add_span(span, sizeof(uint64_t), sums);
}

void prg_add_sums(const void *partial, size_t count, prg_arithmetic arithmetic, void *sums)
{
    if (arithmetic == PRG_NARROW) {
        for (size_t i = 0; i < count; i++)
            ((uint32_t *)sums)[i] += ((const uint32_t *)partial)[i];
    } else {
        for (size_t i = 0; i < count; i++)
            ((uint64_t *)sums)[i] += ((const uint64_t *)partial)[i];
    }
}
