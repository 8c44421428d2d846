#include "store/by_node.h"

#include "job/job.h"
#include "sort/merge.h"

#define BATCH_NODES 2048
/* Enough to keep any threads busy, and few enough that each reads long stretches of the runs. */
#define PARTS_PER_THREAD 4

/* The same for both steps. */
static prg_sort_plan plan_for(const prg_graph *graph)
{
    prg_sort_plan plan = {.kind = PRG_SORT_PAIRS};
    prg_sort_plan_parts(&plan, graph->info.nodes - 1, graph->counts.column_bits,
                        PARTS_PER_THREAD * graph->job->threads);
    return plan;
}

typedef struct {
    const prg_graph *graph;
    const prg_extent *words;
    uint64_t first;
    uint64_t end;
    prg_sorter *sorter;
} pairing;

static prg_status pair_batch(const pairing *self, prg_order_reader *order, unsigned lane,
                             uint64_t position, size_t count, prg_error *err)
{
    uint64_t words[BATCH_NODES];
    uint64_t pairs[2 * BATCH_NODES];
    if (self->words)
        PRG_TRY(prg_extent_read(self->words, (position - self->first) * sizeof *words, words,
                                count * sizeof *words, err));
    for (size_t i = 0; i < count; i++) {
        uint32_t node;
        PRG_TRY(prg_node_at(order, (uint32_t)(position + i), &node, err));
        pairs[2 * i] = node;
        pairs[2 * i + 1] = self->words ? words[i] : position + i;
    }
    return prg_sorter_add(self->sorter, lane, pairs, count, err);
}

static prg_status pair_column(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    const pairing *self = context;
    size_t width = prg_column_width(self->graph);
    uint64_t column = self->first / width + index;
    uint64_t first = prg_max(column * width, self->first);
    uint64_t end = prg_min((column + 1) * width, self->end);

    prg_order_reader order;
    prg_status status = prg_order_reader_open(self->graph, &order, err);
    for (uint64_t at = first; status == PRG_OK && at < end; at += BATCH_NODES)
        status = pair_batch(self, &order, worker, at, prg_min(end - at, BATCH_NODES), err);
    prg_order_reader_close(&order);
    PRG_TRY(status);
    return prg_phase_advance(self->graph->job, end - first, err);
}

prg_status prg_sort_by_node(const prg_graph *graph, const prg_extent *words, uint64_t first,
                            uint64_t end, uint64_t memory_bytes, prg_sorter **sorter,
                            prg_error *err)
{
    prg_job *job = graph->job;
    prg_sort_plan plan = plan_for(graph);
    plan.lanes = (unsigned)prg_clamp(memory_bytes / PRG_BY_NODE_BYTES, 1, job->threads);
    plan.memory_bytes = prg_excess(memory_bytes, plan.lanes * PRG_ORDER_CHUNK_BYTES);
    PRG_TRY(prg_sorter_create(job, &plan, sorter, err));

    pairing self = {graph, words, first, end, *sorter};
    size_t width = prg_column_width(graph);
    PRG_TRY(prg_parallel_for(job, plan.lanes, prg_ceil_div(end, width) - first / width, pair_column,
                             &self, err));
    return prg_sorter_finish(*sorter, err);
}

typedef struct {
    const prg_graph *graph;
    const prg_sorter *sorter;
    unsigned part_shift;
    uint64_t merge_bytes;
    prg_words_fn *visit;
    void *context;
} visiting;

prg_status prg_fail_repeated_node(const prg_graph *graph, prg_error *err)
{
    return prg_damaged(graph, graph->sections[PRG_SECTION_ORDER].offset,
                       "a node has two positions, and another has none", err);
}

static prg_status visit_pairs(const visiting *self, uint64_t first_node, const uint64_t *pairs,
                              size_t count, prg_error *err)
{
    uint64_t words[BATCH_NODES];
    for (size_t done = 0; done < count; done += BATCH_NODES) {
        size_t taken = prg_min(count - done, BATCH_NODES);
        for (size_t i = 0; i < taken; i++, pairs += 2) {
            if (pairs[0] != first_node + done + i)
                return prg_fail_repeated_node(self->graph, err);
            words[i] = pairs[1];
        }
        if (self->visit)
            PRG_TRY(self->visit(self->context, first_node + done, words, taken, err));
    }
    return prg_check_cancelled(self->graph->job, err);
}

static prg_status read_part(const visiting *self, prg_merge *merge, uint64_t part, prg_error *err)
{
    uint64_t node = part << self->part_shift;
    PRG_TRY(prg_merge_seek(merge, (uint32_t)part, err));
    for (size_t count = 1; count > 0; node += count) {
        const uint64_t *pairs;
        PRG_TRY(prg_merge_read(merge, &pairs, &count, err));
        PRG_TRY(visit_pairs(self, node, pairs, count, err));
    }
    uint64_t end = prg_min((part + 1) << self->part_shift, self->graph->info.nodes);
    return node == end ? PRG_OK : prg_fail_repeated_node(self->graph, err);
}

static prg_status visit_part(void *context, unsigned worker, uint64_t part, prg_error *err)
{
    (void)worker;
    const visiting *self = context;
    prg_merge *merge;
    PRG_TRY(prg_merge_open(self->sorter, self->merge_bytes, &merge, err));
    prg_status status = read_part(self, merge, part, err);
    prg_merge_close(merge);
    return status;
}

prg_status prg_visit_by_node(const prg_graph *graph, const prg_sorter *sorter, unsigned workers,
                             uint64_t memory_bytes, prg_words_fn *visit, void *context,
                             prg_error *err)
{
    prg_sort_plan plan = plan_for(graph);
    workers = (unsigned)prg_clamp(memory_bytes / PRG_MERGE_LEAST_BYTES, 1, workers);
    visiting self = {graph, sorter, plan.part_shift, memory_bytes / workers, visit, context};
    return prg_parallel_for(graph->job, workers, plan.parts, visit_part, &self, err);
}
