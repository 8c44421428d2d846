#include "rank/sweep/multiplier.h"

#include "base/io/window.h"
#include "rank/sweep/kept_block.h"
#include "store/index.h"

#define NO_COLUMN UINT32_MAX
/* The fewest blocks for each task, if a worker is to get several tasks. A task first loads a
 * column's contributions, at about the cost of one block, which this many blocks make
 * negligible. */
#define BLOCKS_PER_TASK 32
#define MOST_TASKS_PER_WORKER 8

/* A block of the current batch. The batch's memory is filled with runs from the front, and with
 * these structs from the back. */
typedef struct {
    prg_block_entry entry;
    uint64_t index;
    uint8_t *run;
    prg_kept_block *kept; /* its place among the decoded blocks; NULL if there is no room */
} batch_item;

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_window window;
    prg_block_decoder decoder;
    void *contributions; /* those of `column`, scaled for the kernel */
    uint32_t column;
} batch_worker;

struct prg_multiplier {
    const prg_layout *layout;
    prg_index_reader index;
    uint8_t *memory;
    size_t memory_bytes;
    uint8_t *cache;
    uint64_t cache_place; /* the offset in `cache` for the next decoded block */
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

/* In memory, a run is three arrays: its spans, its sums, and its row numbers. */

static size_t sums_place(const prg_block_entry *entry)
{
    return whole_lines(entry->spans * sizeof(prg_span));
}

static size_t rows_place(const prg_block_entry *entry, const prg_arithmetic *arithmetic)
{
    return sums_place(entry) + whole_lines(entry->rows * arithmetic->sum_bytes);
}

size_t prg_run_bytes(const prg_block_entry *entry, const prg_arithmetic *arithmetic)
{
    return rows_place(entry, arithmetic) + whole_lines(entry->rows * sizeof(uint16_t)) +
           whole_lines(sizeof(batch_item));
}

size_t prg_multiplier_fixed_bytes(const prg_graph *graph)
{
    return sizeof(prg_multiplier) + graph->info.columns * sizeof(prg_span *);
}

size_t prg_multiplier_worker_bytes(const prg_layout *layout)
{
    return sizeof(batch_worker) + prg_range_bytes(layout) +
           prg_block_decoder_bytes(layout->arithmetic->weights);
}

prg_status prg_multiplier_open(const prg_layout *layout, prg_multiplier **out, prg_error *err)
{
    const prg_graph *graph = layout->graph;
    prg_budget *budget = layout->budget;
    PRG_TRY_ALLOC(*out, budget, sizeof **out + layout->workers * sizeof(batch_worker), err);
    prg_multiplier *self = *out;
    self->layout = layout;
    self->memory_bytes = layout->batch_bytes / PRG_LINE_BYTES * PRG_LINE_BYTES;
    PRG_TRY_ALLOC(self->memory, budget, layout->batch_bytes, err);
    PRG_TRY_ALLOC(self->cache, budget, layout->cache_bytes, err);
    PRG_TRY_ALLOC(self->spans, budget, graph->info.columns * sizeof *self->spans, err);
    self->items_end = (batch_item *)(self->memory + self->memory_bytes);

    for (unsigned w = 0; w < layout->workers; w++) {
        batch_worker *worker = &self->workers[w];
        PRG_TRY(prg_window_open(&worker->window, &graph->file, budget, layout->window_bytes, err));
        PRG_TRY(prg_block_decoder_open(graph, budget, layout->arithmetic->weights, &worker->decoder,
                                       err));
        PRG_TRY_ALLOC(worker->contributions, budget, prg_range_bytes(layout), err);
    }
    return PRG_OK;
}

void prg_multiplier_close(prg_multiplier *self)
{
    if (!self)
        return;
    for (unsigned w = 0; w < self->layout->workers; w++) {
        prg_window_close(&self->workers[w].window);
        prg_block_decoder_close(&self->workers[w].decoder);
        prg_free(self->workers[w].contributions);
    }
    prg_free(self->memory);
    prg_free(self->cache);
    prg_free((void *)self->spans);
    prg_free(self);
}

void *prg_multiplier_memory(const prg_multiplier *self)
{
    return self->memory;
}

static batch_item *item_at(const prg_multiplier *self, size_t i)
{
    return self->items_end - 1 - i;
}

static prg_status choose_blocks(prg_multiplier *self, uint64_t *next_block, prg_error *err)
{
    const prg_layout *layout = self->layout;
    const prg_graph *graph = layout->graph;
    size_t most_items = prg_tuned(graph->job->tuning.batch_blocks, SIZE_MAX);
    size_t taken_bytes = 0;
    uint8_t *run = self->memory;
    if (*next_block == 0)
        self->cache_place = 0;

    for (self->item_count = 0; *next_block < layout->partition->blocks; ++*next_block) {
        prg_block_entry entry;
        PRG_TRY(prg_block_entry_at(graph, &self->index,
                                   layout->partition->first_block + *next_block, &entry, err));
        bool wanted =
            entry.last_range >= self->ranges.first && entry.first_range < self->ranges.end;
        size_t run_bytes = prg_run_bytes(&entry, layout->arithmetic);
        if (wanted &&
            (taken_bytes + run_bytes > self->memory_bytes || self->item_count == most_items))
            break;
        uint64_t place = self->cache_place;
        self->cache_place += prg_kept_bytes(layout, &entry);
        if (!wanted)
            continue;

        bool keep = self->cache_place <= layout->cache_bytes;
        *item_at(self, self->item_count++) = (batch_item){
            entry, *next_block, run, keep ? (prg_kept_block *)(self->cache + place) : NULL};
        taken_bytes += run_bytes;
        run += run_bytes - whole_lines(sizeof(batch_item));
    }
    return PRG_OK;
}

static prg_status load_contributions(const prg_multiplier *self, batch_worker *worker,
                                     uint32_t column, prg_error *err)
{
    const prg_layout *layout = self->layout;

    size_t nodes = prg_column_nodes(layout->graph, column);
    uint8_t *contributions = worker->contributions;
    uint64_t offset = (column - layout->partition->ranges.first) * prg_range_bytes(layout);
    PRG_TRY(prg_extent_read(self->operand->contributions, offset, contributions,
                            nodes * layout->arithmetic->sum_bytes, err));
    worker->column = column;

    layout->arithmetic->apply_scale(contributions, nodes, self->operand->scale);
    return PRG_OK;
}

static void make_run(prg_multiplier *self, const batch_worker *worker, const batch_item *item,
                     const prg_block *block)
{
    const prg_layout *layout = self->layout;
    uint8_t *sums = item->run + sums_place(&item->entry);
    prg_multiply_block(layout->kernel, layout->arithmetic->sum_bytes, self->operand->fine, block,
                       worker->contributions, sums);

    prg_span *span = (prg_span *)item->run;
    for (size_t s = 0, row = 0; s < block->spans; row += block->span_rows[s++], span++) {
        uint32_t range = block->span_ranges[s];
        if (range < self->ranges.first || range >= self->ranges.end)
            continue;
        *span = (prg_span){.rows = block->row_numbers + row,
                           .sums = sums + row * layout->arithmetic->sum_bytes,
                           .count = block->span_rows[s]};
        span->next = atomic_exchange_explicit(&self->spans[range], span, memory_order_relaxed);
    }
}

static prg_status multiply_from_file(prg_multiplier *self, batch_worker *worker,
                                     const batch_item *item, uint64_t wanted_end, prg_error *err)
{
    const prg_block_entry *entry = &item->entry;
    const uint8_t *chunk;
    PRG_TRY(prg_window_view(&worker->window, entry->offset, entry->bytes + PRG_CHUNK_FRAME_BYTES,
                            wanted_end, &chunk, err));
    uint16_t *rows = (uint16_t *)(item->run + rows_place(entry, self->layout->arithmetic));
    prg_block block;
    prg_status status = prg_block_decode(&worker->decoder, entry, chunk, rows, &block, err);
    if (status == PRG_OK) {
        if (item->kept)
            prg_keep_block(self->layout, &block, item->kept);
        make_run(self, worker, item, &block);
    }
    return prg_window_check(&worker->window, status, err);
}

static prg_status multiply_task(void *context, unsigned worker_index, uint64_t task, prg_error *err)
{
    prg_multiplier *self = context;
    batch_worker *worker = &self->workers[worker_index];
    size_t end = self->item_count * (task + 1) / self->tasks;
    /* The last item such that the blocks from item i to it are adjacent in the file. The window
     * need not be mapped beyond it. */
    size_t last_adjacent = 0;

    for (size_t i = self->item_count * task / self->tasks; i < end; i++) {
        const batch_item *item = item_at(self, i);
        if (item->entry.column != worker->column)
            PRG_TRY(load_contributions(self, worker, item->entry.column, err));
        prg_block block;
        if (item->kept && prg_recall_block(item->kept, &worker->decoder, &block)) {
            make_run(self, worker, item, &block);
            continue;
        }
        last_adjacent = prg_max(last_adjacent, i);
        while (last_adjacent + 1 < end &&
               item_at(self, last_adjacent + 1)->index == item_at(self, last_adjacent)->index + 1)
            last_adjacent++;
        const prg_block_entry *last = &item_at(self, last_adjacent)->entry;
        PRG_TRY(multiply_from_file(self, worker, item,
                                   last->offset + last->bytes + PRG_CHUNK_FRAME_BYTES, err));
    }
    return PRG_OK;
}

prg_status prg_multiply_batch(prg_multiplier *self, const prg_operand *operand, prg_ranges ranges,
                              uint64_t *next_block, prg_error *err)
{
    unsigned workers = self->layout->workers;
    self->operand = operand;
    self->ranges = ranges;
    for (unsigned w = 0; *next_block == 0 && w < workers; w++)
        self->workers[w].column = NO_COLUMN;
    PRG_TRY(choose_blocks(self, next_block, err));

    size_t rounds = 1;
    while (rounds < MOST_TASKS_PER_WORKER &&
           (rounds + 1) * workers * BLOCKS_PER_TASK <= self->item_count)
        rounds++;
    self->tasks = prg_min(workers * rounds, self->item_count);
    return prg_parallel_for(&self->layout->graph->job->pool, workers, self->tasks, multiply_task,
                            self, err);
}

uint64_t prg_multiplier_block_bytes(const prg_multiplier *self)
{
    uint64_t bytes = 0;
    for (size_t i = 0; i < self->item_count; i++)
        bytes += item_at(self, i)->entry.bytes + PRG_CHUNK_FRAME_BYTES;
    return bytes;
}

const prg_span *prg_multiplier_take_spans(prg_multiplier *self, uint32_t range)
{
    return atomic_exchange_explicit(&self->spans[range], NULL, memory_order_relaxed);
}
