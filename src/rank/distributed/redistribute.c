#include "rank/distributed/redistribute.h"

#include "job/job.h"
#include "rank/distributed/partition.h"
#include "sort/merge.h"
#include "store/by_node.h"

/* The scores that a member may get from all together in one exchange. */
#define ARRIVING_SCORES 65536

typedef struct {
    uint64_t node;
    uint64_t score;
} pair;

typedef struct {
    prg_ranks *ranks;
    const prg_graph *graph;
    prg_partition partition;
    prg_order_reader order;
    size_t batch; /* the scores that each member sends at once */
    uint64_t *scores;
    pair *out; /* room for a whole batch to each member */
    pair *in;
    prg_sorter *sorter;
    prg_merge *merge;
} homing;

/* Sends the batch that begins so far into the partition, which may be past its end. */
static prg_status trade_batch(homing *self, uint64_t done, prg_error *err)
{
    prg_job *job = self->graph->job;
    size_t count = prg_min(prg_excess(self->partition.nodes, done), self->batch);
    if (count > 0)
        PRG_TRY(prg_extent_read(&self->ranks->scores, done * sizeof(double), self->scores,
                                count * sizeof(double), err));
    prg_team_state *team = prg_team_parcels(job);
    size_t room = self->batch * sizeof(pair);
    for (unsigned m = 0; m < prg_team_size(job); m++) {
        team->sent[m].offset = m * room;
        team->received[m] = (prg_parcel){m * room, room};
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t node;
        PRG_TRY(prg_node_at(&self->order, (uint32_t)(self->partition.first_node + done + i), &node,
                            err));
        prg_parcel *parcel = &team->sent[prg_owner_of(self->graph, &self->partition, node)];
        self->out[(parcel->offset + parcel->bytes) / sizeof(pair)] = (pair){node, self->scores[i]};
        parcel->bytes += sizeof(pair);
    }
    PRG_TRY(prg_team_exchange(job, self->out, self->in, err));
    for (unsigned m = 0; m < prg_team_size(job); m++)
        PRG_TRY(prg_sorter_add(self->sorter, 0, (const uint64_t *)(self->in + m * self->batch),
                               team->received[m].bytes / sizeof(pair), err));
    return prg_phase_advance(job, count, err);
}

/* In place, since the sorter has every score before the first is written. */
static prg_status store_sorted(homing *self, prg_error *err)
{
    if (prg_sorter_count(self->sorter) != self->partition.nodes)
        return prg_fail_repeated_node(self->graph, err);
    PRG_TRY(prg_merge_open(self->sorter, prg_memory_free(self->graph->job), &self->merge, err));
    PRG_TRY(prg_merge_seek(self->merge, 0, err));
    size_t held = 0;
    for (uint64_t done = 0; done < self->partition.nodes;) {
        const uint64_t *words;
        size_t count;
        PRG_TRY(prg_merge_read(self->merge, &words, &count, err));
        for (const pair *next = (const pair *)words; count > 0; count--, next++) {
            if (next->node != self->partition.first_node + done++)
                return prg_fail_repeated_node(self->graph, err);
            self->scores[held++] = next->score;
            if (held < self->batch && done < self->partition.nodes)
                continue;
            PRG_TRY(prg_extent_write(&self->ranks->scores, (done - held) * sizeof(double),
                                     self->scores, held * sizeof(double), err));
            held = 0;
        }
    }
    return PRG_OK;
}

static prg_status send_home(homing *self, prg_error *err)
{
    prg_job *job = self->graph->job;
    unsigned members = prg_team_size(job);
    self->batch = prg_min(ARRIVING_SCORES / members, prg_column_width(self->graph));
    PRG_TRY(prg_partition_open(self->graph, &self->partition, err));
    PRG_TRY(prg_order_reader_open(self->graph, &self->order, err));
    if (!(self->scores = prg_alloc(job, self->batch * sizeof *self->scores, err)) ||
        !(self->out = prg_alloc(job, members * self->batch * sizeof(pair), err)) ||
        !(self->in = prg_alloc(job, members * self->batch * sizeof(pair), err)))
        return PRG_ERR_MEMORY;
    prg_spill_allow_spare(job, PRG_BY_NODE_BYTES);
    prg_phase_begin(job, "restoring name order", PRG_UNIT_NODES, self->partition.nodes);
    prg_sort_plan plan = {.kind = PRG_SORT_PAIRS, .lanes = 1, .memory_bytes = prg_memory_free(job)};
    PRG_TRY(prg_sorter_create(job, &plan, &self->sorter, err));

    uint64_t most_nodes = self->partition.nodes;
    PRG_TRY(prg_team_max(job, &most_nodes, err));
    for (uint64_t done = 0; done < most_nodes; done += self->batch)
        PRG_TRY(trade_batch(self, done, err));
    PRG_TRY(prg_sorter_finish(self->sorter, err));
    return store_sorted(self, err);
}

prg_status prg_send_scores_home(prg_ranks *ranks, prg_error *err)
{
    homing self = {.ranks = ranks, .graph = ranks->graph};
    prg_status status = send_home(&self, err);
    prg_merge_close(self.merge);
    prg_sorter_destroy(self.sorter);
    prg_free(self.in);
    prg_free(self.out);
    prg_free(self.scores);
    prg_order_reader_close(&self.order);
    prg_partition_close(&self.partition);
    prg_spill_allow(ranks->graph->job, 0);
    prg_phase_end(ranks->graph->job);
    return status;
}
