#include "rank/distributed/redistribute.h"

#include "job/team.h"
#include "rank/distributed/partition.h"

/* The most scores that a member gets in one exchange, from all members together. */
#define ARRIVING_SCORES 65536
#define PAIR_BYTES (2 * sizeof(uint64_t))

typedef struct {
    prg_by_node *sort;
    prg_partition partition;
    prg_order_reader order;
    size_t batch; /* the most scores that a member sends in one exchange */
    uint8_t *out; /* send buffer: room for `batch` (node, score) pairs to each member */
    uint8_t *in;
} redistribution;

/* Sends up to self->batch scores, from `position` on, to the owners of their nodes, and adds those
 * that arrive to the sorter. Past the end of its partition, a member only receives. */
static prg_status exchange_batch(redistribution *self, uint64_t position, prg_error *err)
{
    const prg_by_node *sort = self->sort;
    prg_job *job = sort->graph->job;
    prg_team_state *team = prg_team_parcels(job);
    size_t room = self->batch * PAIR_BYTES;
    for (unsigned m = 0; m < prg_team_size(job); m++) {
        team->sent[m].offset = m * room;
        team->received[m] = (prg_parcel){m * room, room};
    }
    uint64_t end = prg_min(position + self->batch, sort->end);
    for (; position < end; position += PRG_BY_NODE_BATCH) {
        uint64_t pairs[2 * PRG_BY_NODE_BATCH];
        size_t count = prg_min(end - position, PRG_BY_NODE_BATCH);
        PRG_TRY(prg_by_node_pair(sort, &self->order, position, count, pairs, err));
        for (const uint64_t *pair = pairs; pair < pairs + 2 * count; pair += 2) {
            unsigned owner = prg_owner_of(sort->graph, &self->partition, (uint32_t)pair[0]);
            memcpy(self->out + owner * room + team->sent[owner].bytes, pair, PAIR_BYTES);
            team->sent[owner].bytes += PAIR_BYTES;
        }
    }
    PRG_TRY(prg_team_exchange(job, self->out, self->in, err));
    for (unsigned m = 0; m < prg_team_size(job); m++)
        PRG_TRY(prg_sorter_add(sort->sorter, 0, (const uint64_t *)(self->in + m * room),
                               team->received[m].bytes / PAIR_BYTES, err));
    return PRG_OK;
}

static prg_status exchange_all(redistribution *self, prg_error *err)
{
    prg_by_node *sort = self->sort;
    const prg_graph *graph = sort->graph;
    unsigned members = prg_team_size(graph->job);
    self->batch = prg_min(ARRIVING_SCORES / members, prg_column_width(graph));
    PRG_TRY(prg_partition_open(graph, sort->budget, &self->partition, err));
    PRG_TRY(prg_order_reader_open(graph, sort->budget, &self->order, err));
    PRG_TRY_ALLOC(self->out, sort->budget, members * self->batch * PAIR_BYTES, err);
    PRG_TRY_ALLOC(self->in, sort->budget, members * self->batch * PAIR_BYTES, err);
    PRG_TRY(prg_by_node_begin(sort, 1, prg_budget_left(sort->budget), err));

    uint64_t most_nodes = self->partition.nodes;
    PRG_TRY(prg_team_max(graph->job, &most_nodes, err));
    for (uint64_t done = 0; done < most_nodes; done += self->batch)
        PRG_TRY(exchange_batch(self, sort->first + done, err));
    return prg_sorter_finish(sort->sorter, err);
}

prg_status prg_redistribute(prg_by_node *sort, prg_error *err)
{
    if (prg_works_alone(sort->graph->job))
        return prg_by_node_add_all(sort, err);
    redistribution self = {.sort = sort};
    prg_status status = exchange_all(&self, err);
    prg_free(self.in);
    prg_free(self.out);
    prg_order_reader_close(&self.order);
    prg_partition_close(&self.partition);
    return status;
}
