#include "output/select/node_places.h"

#include "job/progress.h"
#include "job/team.h"
#include "output/select/gather.h"
#include "store/graph.h"

#define BATCH_NODES 4096

typedef struct {
    const prg_ranks *ranks;
    prg_job *job;
    uint64_t nodes;
    prg_budget budget;
    prg_sorter *by_node; /* on the leader: keys of a node and then its place */
    const prg_extent *places;

    uint64_t first_node; /* of the batch */
    size_t filled;
    uint64_t batch[BATCH_NODES];
} placing;

static prg_status add_places(placing *self, prg_gather *gather, prg_ranking_cursor *cursor,
                             prg_error *err)
{
    PRG_TRY(prg_gather_cursor_open(gather, prg_budget_left(&self->budget) / 2, cursor, err));
    prg_set_sort_allowance(self->job, &self->budget, PRG_SORTER_LANE_BYTES);
    prg_sort_plan plan = {
        .kind = PRG_SORT_KEYS, .lanes = 1, .memory_bytes = prg_budget_left(&self->budget) / 2};
    PRG_TRY(prg_sorter_create(self->job, &self->budget, &plan, &self->by_node, err));

    prg_phase_begin(self->job, "finding places", PRG_UNIT_NODES, self->nodes);
    for (uint64_t done = 0; done < self->nodes; done += BATCH_NODES) {
        size_t count = prg_min(self->nodes - done, BATCH_NODES);
        for (size_t i = 0; i < count; i++) {
            prg_ranking_entry entry;
            PRG_TRY(prg_gather_read(gather, cursor, &entry, err));
            self->batch[i] = (uint64_t)entry.node << 32 | (done + i + 1);
        }
        PRG_TRY(prg_sorter_add(self->by_node, 0, self->batch, count, err));
        PRG_TRY(prg_phase_advance(self->job, count, err));
    }
    return prg_sorter_finish(self->by_node, err);
}

static prg_status sort_places(placing *self, prg_error *err)
{
    const prg_ranking_request request = {.limit = PRG_ALL_NODES,
                                         .reader_bytes = 2 * PRG_SORTER_LANE_BYTES};
    prg_gather gather;
    prg_ranking_cursor cursor = {0};
    prg_status status = prg_gather_open(&gather, self->ranks, &request, err);
    if (status == PRG_OK && prg_leads(self->job))
        status = add_places(self, &gather, &cursor, err);
    prg_merge_close(cursor.merge);
    return prg_gather_close(&gather, status, err);
}

/* Gives every member the leader's batch, of which each keeps the places of its own nodes. */
static prg_status share_batch(placing *self, prg_error *err)
{
    const uint64_t batch_first = self->first_node;
    uint64_t first = prg_max(batch_first, self->ranks->first_node);
    uint64_t end = prg_min(batch_first + BATCH_NODES, prg_end_node(self->ranks));
    self->first_node += BATCH_NODES;
    self->filled = 0;
    PRG_TRY(prg_check_cancelled(&self->job->interrupts, err));
    PRG_TRY(prg_team_broadcast(self->job, self->batch, sizeof self->batch, err));
    if (first >= end)
        return PRG_OK;
    return prg_extent_write(self->places, (first - self->ranks->first_node) * sizeof *self->batch,
                            self->batch + (first - batch_first),
                            (end - first) * sizeof *self->batch, err);
}

static prg_status fill_batches(void *context, const void *keys, size_t count, prg_error *err)
{
    placing *self = context;
    for (const uint64_t *key = keys; count > 0; count--, key++) {
        self->batch[self->filled++] = (uint32_t)*key;
        if (self->filled == BATCH_NODES)
            PRG_TRY(share_batch(self, err));
    }
    return PRG_OK;
}

static prg_status find_places(placing *self, prg_error *err)
{
    PRG_TRY(sort_places(self, err));
    if (prg_leads(self->job))
        PRG_TRY(prg_sorter_each(self->by_node, 0, prg_budget_left(&self->budget), fill_batches,
                                self, err));
    while (self->first_node < self->nodes) /* on the leader, only a last, short batch is left */
        PRG_TRY(share_batch(self, err));
    return PRG_OK;
}

prg_status prg_find_all_places(const prg_ranks *ranks, prg_budget *budget, prg_extent *places,
                               prg_error *err)
{
    prg_job *job = ranks->graph->job;
    PRG_TRY(prg_reserve_words(job, budget, prg_end_node(ranks) - ranks->first_node, places, err));
    placing self = {ranks, job, ranks->graph->info.nodes, prg_budget_share(budget, PRG_NO_LIMIT),
                    .places = places};
    prg_status status = find_places(&self, err);
    prg_sorter_destroy(self.by_node);
    prg_budget_close(&self.budget);
    prg_phase_end(job);
    return status;
}
