#include "output/select/node_degrees.h"

#include "job/progress.h"
#include "output/select/node_words.h"
#include "rank/reorder.h"
#include "store/block.h"
#include "store/by_node.h"
#include "store/degrees.h"

#include <stdatomic.h>

#define TASK_BLOCKS 64

typedef struct {
    prg_index_reader index;
    prg_block_decoder decoder;
    uint8_t *chunk;
} block_reader;

typedef struct {
    const prg_ranks *ranks;
    const prg_graph *graph;
    prg_budget budget;
    const prg_extent *words;
    prg_degree_reader out_degrees;

    /* The band: whole ranges of rows. No readers are open unless in-links are counted. */
    uint64_t first_range;
    uint64_t end_range;
    _Atomic uint32_t *in_degrees;
    block_reader *readers;
    unsigned workers;
} counting;

static void count_block(const counting *self, const prg_block *block)
{
    const uint16_t *row_number = block->row_numbers;
    size_t edge = 0;
    for (size_t span = 0; span < block->spans; span++) {
        uint64_t range = block->span_ranges[span];
        uint64_t first_row = (range - self->first_range) << self->graph->counts.column_bits;
        bool in_band = range >= self->first_range && range < self->end_range;
        for (size_t rows = block->span_rows[span]; rows > 0; rows--, row_number++) {
            uint32_t links = 1;
            while (!prg_ends_row(block->ends, edge++))
                links++;
            if (in_band)
                atomic_fetch_add_explicit(&self->in_degrees[first_row + *row_number], links,
                                          memory_order_relaxed);
        }
    }
}

static prg_status count_blocks(void *context, unsigned worker, uint64_t task, prg_error *err)
{
    const counting *self = context;
    const prg_graph *graph = self->graph;
    block_reader *own = &self->readers[worker];
    uint64_t end = prg_min((task + 1) * TASK_BLOCKS, graph->info.blocks);
    for (uint64_t b = task * TASK_BLOCKS; b < end; b++) {
        prg_block_entry entry;
        prg_block block;
        PRG_TRY(prg_block_entry_at(graph, &own->index, b, &entry, err));
        if (entry.last_range < self->first_range || entry.first_range >= self->end_range)
            continue;
        size_t bytes = entry.bytes + PRG_CHUNK_FRAME_BYTES;
        PRG_TRY(prg_file_read_at(&graph->file, entry.offset, own->chunk, bytes, err));
        prg_file_drop_cache(&graph->file, entry.offset, bytes);
        PRG_TRY(prg_block_decode(&own->decoder, &entry, own->chunk, NULL, &block, err));
        count_block(self, &block);
    }
    return prg_check_cancelled(&graph->job->interrupts, err);
}

/* Writes the words of a range of the band, and clears its counters for the next band. */
static prg_status write_range(counting *self, uint64_t range, prg_error *err)
{
    const size_t width = prg_column_width(self->graph);
    const size_t nodes = prg_column_nodes(self->graph, range);
    _Atomic uint32_t *in_degrees = self->in_degrees + (range - self->first_range) * width;
    PRG_TRY(prg_read_degrees(&self->out_degrees, range, err));
    for (size_t first = 0; first < nodes; first += PRG_BY_NODE_BATCH) {
        uint64_t words[PRG_BY_NODE_BATCH];
        size_t count = prg_min(nodes - first, PRG_BY_NODE_BATCH);
        for (size_t i = 0; i < count; i++) {
            uint64_t in_degree = atomic_load_explicit(&in_degrees[first + i], memory_order_relaxed);
            atomic_store_explicit(&in_degrees[first + i], 0, memory_order_relaxed);
            words[i] = in_degree << 32 | self->out_degrees.degrees[first + i];
        }
        uint64_t index = range * width + first - self->ranks->first_node;
        PRG_TRY(prg_extent_write(self->words, index * sizeof *words, words, count * sizeof *words,
                                 err));
    }
    return prg_phase_advance(self->graph->job, nodes, err);
}

static prg_status open_readers(counting *self, prg_error *err)
{
    const prg_graph *graph = self->graph;
    size_t chunk_bytes = prg_block_bound(graph->info.weighted) + PRG_CHUNK_FRAME_BYTES;
    size_t reader_bytes =
        sizeof(block_reader) + prg_block_decoder_bytes(PRG_NO_WEIGHTS) + chunk_bytes;
    unsigned workers = (unsigned)prg_clamp(prg_budget_left(&self->budget) / (2 * reader_bytes), 1,
                                           graph->job->threads);
    PRG_TRY_ALLOC(self->readers, &self->budget, workers * sizeof *self->readers, err);
    self->workers = workers;
    for (block_reader *own = self->readers; own < self->readers + workers; own++) {
        PRG_TRY(prg_block_decoder_open(graph, &self->budget, PRG_NO_WEIGHTS, &own->decoder, err));
        PRG_TRY_ALLOC(own->chunk, &self->budget, chunk_bytes, err);
    }
    return PRG_OK;
}

static prg_status count_by_position(counting *self, bool count_in_links, prg_error *err)
{
    prg_job *job = self->graph->job;
    const size_t width = prg_column_width(self->graph);
    const size_t range_bytes = width * sizeof *self->in_degrees;
    const uint64_t first = self->ranks->first_node / width;
    const uint64_t end = prg_ceil_div(prg_end_node(self->ranks), width);
    PRG_TRY(prg_degree_reader_open(self->graph, &self->budget, &self->out_degrees, err));
    uint64_t band = 1;
    if (count_in_links) {
        PRG_TRY(open_readers(self, err));
        uint64_t affordable = prg_budget_left(&self->budget) / 8 * 7 / range_bytes;
        band = prg_clamp(prg_tuned(job->tuning.band_ranges, affordable), 1, end - first);
    }
    PRG_TRY_ALLOC(self->in_degrees, &self->budget, band * range_bytes, err);

    uint64_t tasks = prg_ceil_div(self->graph->info.blocks, TASK_BLOCKS);
    for (self->first_range = first; self->first_range < end; self->first_range += band) {
        self->end_range = prg_min(self->first_range + band, end);
        if (count_in_links)
            PRG_TRY(prg_parallel_for(&job->pool, self->workers, tasks, count_blocks, self, err));
        for (uint64_t range = self->first_range; range < self->end_range; range++)
            PRG_TRY(write_range(self, range, err));
    }
    return PRG_OK;
}

prg_status prg_find_degrees(const prg_ranks *ranks, bool count_in_links, prg_budget *budget,
                            prg_extent *degrees, prg_error *err)
{
    const prg_graph *graph = ranks->graph;
    uint64_t nodes = prg_end_node(ranks) - ranks->first_node;
    PRG_TRY(prg_reserve_words(graph->job, budget, nodes, degrees, err));

    counting self = {ranks, graph, prg_budget_share(budget, PRG_NO_LIMIT), .words = degrees};
    prg_phase_begin(graph->job, "counting degrees", PRG_UNIT_NODES, nodes);
    prg_status status = nodes > 0 ? count_by_position(&self, count_in_links, err) : PRG_OK;
    for (unsigned w = 0; w < self.workers; w++) {
        prg_block_decoder_close(&self.readers[w].decoder);
        prg_free(self.readers[w].chunk);
    }
    prg_free(self.readers);
    prg_free((void *)self.in_degrees);
    prg_degree_reader_close(&self.out_degrees);

    if (status == PRG_OK && graph->info.reordered)
        status = prg_words_to_nodes(ranks, budget, degrees, "sorting the degrees",
                                    "sorting degrees", err);
    prg_budget_close(&self.budget);
    prg_phase_end(graph->job);
    return status;
}
