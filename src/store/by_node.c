#include "store/by_node.h"

#include "job/progress.h"

/* The sorter has up to this many parts for each thread: enough to keep all threads busy, and few
 * enough that each reads long stretches of the runs. */
#define PARTS_PER_THREAD 4

static prg_sort_plan plan_for(const prg_graph *graph)
{
    prg_sort_plan plan = {.kind = PRG_SORT_PAIRS};
    prg_sort_plan_parts(&plan, graph->info.nodes - 1, graph->counts.column_bits,
                        PARTS_PER_THREAD * graph->job->threads);
    return plan;
}

prg_status prg_by_node_begin(prg_by_node *self, unsigned lanes, uint64_t memory_bytes,
                             prg_error *err)
{
    prg_sort_plan plan = plan_for(self->graph);
    plan.lanes = lanes;
    plan.memory_bytes = memory_bytes;
    return prg_sorter_create(self->graph->job, self->budget, &plan, &self->sorter, err);
}

prg_status prg_by_node_pair(const prg_by_node *self, prg_order_reader *order, uint64_t position,
                            size_t count, uint64_t *pairs, prg_error *err)
{
    uint64_t words[PRG_BY_NODE_BATCH];
    if (self->words && count > 0)
        PRG_TRY(prg_extent_read(self->words, (position - self->first) * sizeof *words, words,
                                count * sizeof *words, err));
    for (size_t i = 0; i < count; i++) {
        uint32_t node;
        PRG_TRY(prg_node_at(order, (uint32_t)(position + i), &node, err));
        pairs[2 * i] = node;
        pairs[2 * i + 1] = self->words ? words[i] : position + i;
    }
    return prg_phase_advance(self->graph->job, count, err);
}

static prg_status add_column(void *context, unsigned worker, uint64_t column, prg_error *err)
{
    const prg_by_node *self = context;
    uint64_t first = column * prg_column_width(self->graph);
    uint64_t end = first + prg_column_nodes(self->graph, column);
    prg_order_reader order;
    prg_status status = prg_order_reader_open(self->graph, self->budget, &order, err);
    for (uint64_t at = first; status == PRG_OK && at < end; at += PRG_BY_NODE_BATCH) {
        uint64_t pairs[2 * PRG_BY_NODE_BATCH];
        size_t count = prg_min(end - at, PRG_BY_NODE_BATCH);
        status = prg_by_node_pair(self, &order, at, count, pairs, err);
        if (status == PRG_OK)
            status = prg_sorter_add(self->sorter, worker, pairs, count, err);
    }
    prg_order_reader_close(&order);
    return status;
}

prg_status prg_by_node_add_all(prg_by_node *self, prg_error *err)
{
    prg_job *job = self->graph->job;
    uint64_t left = prg_budget_left(self->budget);
    unsigned lanes = (unsigned)prg_clamp(left / PRG_BY_NODE_BYTES, 1, job->threads);
    PRG_TRY(prg_by_node_begin(self, lanes, prg_excess(left, lanes * PRG_ORDER_CHUNK_BYTES), err));
    PRG_TRY(prg_parallel_for(&job->pool, lanes, self->graph->info.columns, add_column, self, err));
    return prg_sorter_finish(self->sorter, err);
}

typedef struct {
    const prg_by_node *sort;
    unsigned part_shift;
    uint64_t merge_bytes;
    prg_words_fn *visit;
    void *context;
    uint64_t next_node; /* the node that must come next; each task has its own copy */
} visiting;

static prg_status fail_repeated_node(const prg_graph *graph, prg_error *err)
{
    return prg_damaged(graph, graph->sections[PRG_SECTION_ORDER].offset,
                       "a node has two positions, and another has none", err);
}

static prg_status visit_pairs(void *context, const void *items, size_t count, prg_error *err)
{
    visiting *self = context;
    const uint64_t *pairs = items;
    uint64_t words[PRG_BY_NODE_BATCH];
    for (size_t done = 0; done < count; done += PRG_BY_NODE_BATCH) {
        size_t taken = prg_min(count - done, PRG_BY_NODE_BATCH);
        for (size_t i = 0; i < taken; i++, pairs += 2) {
            if (pairs[0] != self->next_node++)
                return fail_repeated_node(self->sort->graph, err);
            words[i] = pairs[1];
        }
        if (self->visit)
            PRG_TRY(self->visit(self->context, self->next_node - taken, words, taken, err));
    }
    return PRG_OK;
}

static prg_status visit_part(void *context, unsigned worker, uint64_t part, prg_error *err)
{
    (void)worker;
    visiting own = *(const visiting *)context;
    const prg_by_node *sort = own.sort;
    own.next_node = prg_clamp(part << own.part_shift, sort->first, sort->end);
    PRG_TRY(prg_sorter_each(sort->sorter, (uint32_t)part, own.merge_bytes, visit_pairs, &own, err));
    uint64_t end = prg_clamp((part + 1) << own.part_shift, sort->first, sort->end);
    return own.next_node == end ? PRG_OK : fail_repeated_node(sort->graph, err);
}

prg_status prg_by_node_visit(const prg_by_node *self, unsigned workers, uint64_t memory_bytes,
                             prg_words_fn *visit, void *context, prg_error *err)
{
    prg_sort_plan plan = plan_for(self->graph);
    workers = (unsigned)prg_clamp(memory_bytes / PRG_MERGE_LEAST_BYTES, 1, workers);
    visiting all = {self, plan.part_shift, memory_bytes / workers, visit, context, 0};
    return prg_parallel_for(&self->graph->job->pool, workers, plan.parts, visit_part, &all, err);
}
