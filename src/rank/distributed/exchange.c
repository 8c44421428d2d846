#include "rank/distributed/exchange.h"

#include "job/team.h"
#include "rank/distributed/partition.h"
#include "rank/kernel/sums.h"

/* The inbox and the outbox (see prg_exchange) each stay in memory if they need at most a sixth of
 * what the budget has left, and otherwise go to disk. */
#define BOX_DIVISOR 6

/* A group of consecutive members, from `first` to `end` - 1. */
typedef struct {
    unsigned first;
    unsigned end;
} group;

struct prg_exchange {
    const prg_layout *layout;
    prg_job *job;
    size_t range_bytes;
    unsigned groups;
    uint32_t longest_partition; /* in ranges */

    prg_extent inbox;       /* the sums so far for this member's rows */
    prg_extent outbox;      /* the parcels to send in this round, range_bytes apart */
    uint32_t *parcel_bytes; /* the length of each parcel in the outbox */
    uint8_t *out;           /* send buffer: a parcel for each member of a group */
    uint8_t *in;            /* receive buffer: a parcel from each member of a group */
    uint8_t *scratch;       /* room for one range's sums for each thread */
    uint64_t sent_bytes;

    prg_ranges round;
    prg_range_fn *take;
    void *context;
};

static group group_at(const prg_exchange *self, unsigned index)
{
    unsigned members = prg_team_size(self->job);
    index %= self->groups;
    return (group){index * members / self->groups, (index + 1) * members / self->groups};
}

static uint32_t most_ranges(const prg_exchange *self)
{
    uint64_t most = 0;
    for (unsigned g = 0; g < self->groups; g++) {
        group owners = group_at(self, g);
        prg_ranges ranges = prg_ranges_of(self->layout->partition, owners.first, owners.end);
        most = prg_max(most, prg_range_count(ranges));
    }
    return (uint32_t)most;
}

static size_t buffer_bytes(const prg_exchange *self)
{
    return prg_ceil_div(prg_team_size(self->job), self->groups) * self->range_bytes;
}

static prg_status choose_groups(prg_exchange *self, uint64_t box_bytes, prg_error *err)
{
    unsigned members = prg_team_size(self->job);
    self->groups = members;
    self->longest_partition = most_ranges(self);
    for (self->groups = 2; self->groups < members; self->groups++)
        if (most_ranges(self) * self->range_bytes + 2 * buffer_bytes(self) <= box_bytes)
            break;
    uint64_t groups = prg_clamp(self->job->tuning.exchange_groups, self->groups, members);
    PRG_TRY(prg_team_max(self->job, &groups, err));
    self->groups = (unsigned)groups;
    return PRG_OK;
}

static prg_status reserve_box(const prg_exchange *self, uint32_t ranges, uint64_t box_bytes,
                              prg_extent *box, prg_error *err)
{
    uint64_t bytes = ranges * self->range_bytes;
    bool fits = bytes <= box_bytes && !self->job->tuning.spill_all;
    return prg_extent_reserve(&self->job->spill, self->layout->budget, bytes,
                              fits || bytes == 0 ? PRG_IN_MEMORY : PRG_ON_DISK, box, err);
}

prg_status prg_exchange_open(prg_layout *layout, prg_exchange **out, prg_error *err)
{
    prg_job *job = layout->graph->job;
    PRG_TRY_ALLOC(*out, layout->budget, sizeof **out, err);
    prg_exchange *self = *out;
    *self = (prg_exchange){.layout = layout, .job = job, .range_bytes = prg_range_bytes(layout)};
    layout->round_ranges = prg_range_count(layout->partition->ranges);
    if (prg_works_alone(job))
        return PRG_OK;

    uint64_t box_bytes = prg_budget_left(layout->budget) / BOX_DIVISOR;
    PRG_TRY(choose_groups(self, box_bytes, err));
    layout->round_ranges = most_ranges(self);

    PRG_TRY_ALLOC(self->parcel_bytes, layout->budget, layout->round_ranges * sizeof(uint32_t), err);
    PRG_TRY_ALLOC(self->out, layout->budget, buffer_bytes(self), err);
    PRG_TRY_ALLOC(self->in, layout->budget, buffer_bytes(self), err);
    PRG_TRY_ALLOC(self->scratch, layout->budget, job->threads * self->range_bytes, err);
    PRG_TRY(reserve_box(self, layout->round_ranges, box_bytes, &self->outbox, err));
    return reserve_box(self, prg_range_count(layout->partition->ranges), box_bytes, &self->inbox,
                       err);
}

void prg_exchange_close(prg_exchange *exchange)
{
    if (!exchange)
        return;
    prg_extent_release(&exchange->inbox);
    prg_extent_release(&exchange->outbox);
    prg_free(exchange->parcel_bytes);
    prg_free(exchange->out);
    prg_free(exchange->in);
    prg_free(exchange->scratch);
    prg_free(exchange);
}

uint64_t prg_exchange_sent_bytes(const prg_exchange *exchange)
{
    return exchange->sent_bytes;
}

/* The sweep's callback: stores one range's partial sums in the inbox if this member owns the range,
 * and otherwise as a parcel in the outbox. Its own ranges come in the first round, so they can
 * overwrite the inbox. */
static prg_status post(void *context, unsigned worker, uint32_t range, const void *sums,
                       prg_error *err)
{
    const prg_exchange *self = context;
    prg_ranges own = self->layout->partition->ranges;
    if (range >= own.first && range < own.end)
        return prg_extent_write(&self->inbox, (range - own.first) * self->range_bytes, sums,
                                self->range_bytes, err);

    size_t width = prg_column_width(self->layout->graph);
    uint64_t offset = (range - self->round.first) * self->range_bytes;
    uint8_t *listed =
        prg_extent_place(&self->outbox, offset, self->scratch + worker * self->range_bytes);
    size_t bytes = prg_list_sums(sums, width, self->layout->arithmetic->sum_bytes, listed);
    self->parcel_bytes[range - self->round.first] = (uint32_t)bytes;
    return prg_extent_write(&self->outbox, offset, bytes < self->range_bytes ? listed : sums, bytes,
                            err);
}

static void add_parcel(const prg_exchange *self, prg_parcel parcel, void *sums)
{
    size_t sum_bytes = self->layout->arithmetic->sum_bytes;
    const uint8_t *partial = self->in + parcel.offset;
    if (parcel.bytes == self->range_bytes) {
        prg_add_sums(partial, parcel.bytes / sum_bytes, sum_bytes, sums);
        return;
    }
    size_t count = parcel.bytes / (sum_bytes + sizeof(uint16_t));
    const uint16_t *rows = (const uint16_t *)(partial + count * sum_bytes);
    prg_add_span(&(prg_span){NULL, rows, partial, count}, sum_bytes, sums);
}

static prg_status read_inbox(const prg_exchange *self, unsigned worker, uint64_t index, void **sums,
                             prg_error *err)
{
    uint64_t offset = index * self->range_bytes;
    *sums = prg_extent_place(&self->inbox, offset, self->scratch + worker * self->range_bytes);
    return prg_extent_read(&self->inbox, offset, *sums, self->range_bytes, err);
}

/* Makes one exchange: sends each receiver the sums for the index'th range of its partition, and
 * adds what the senders have for this member's index'th range to the inbox. */
static prg_status deliver(prg_exchange *self, group receivers, group senders, uint32_t index,
                          prg_error *err)
{
    const prg_partition *partition = self->layout->partition;
    prg_team_state *team = prg_team_parcels(self->job);
    for (unsigned m = receivers.first; m < receivers.end; m++) {
        prg_ranges theirs = prg_ranges_of(partition, m, m + 1);
        if (m == prg_own_member(self->job) || index >= prg_range_count(theirs))
            continue;
        size_t slot = theirs.first + index - self->round.first;
        prg_parcel parcel = {(m - receivers.first) * self->range_bytes, self->parcel_bytes[slot]};
        PRG_TRY(prg_extent_read(&self->outbox, slot * self->range_bytes, self->out + parcel.offset,
                                parcel.bytes, err));
        team->sent[m] = parcel;
        self->sent_bytes += parcel.bytes;
    }
    for (unsigned m = senders.first; m < senders.end; m++)
        team->received[m] =
            (prg_parcel){(m - senders.first) * self->range_bytes, self->range_bytes};
    PRG_TRY(prg_team_exchange(self->job, self->out, self->in, err));
    if (index >= prg_range_count(partition->ranges))
        return PRG_OK;

    void *sums;
    PRG_TRY(read_inbox(self, 0, index, &sums, err));
    for (unsigned m = senders.first; m < senders.end; m++)
        add_parcel(self, team->received[m], sums);
    return prg_extent_write(&self->inbox, index * self->range_bytes, sums, self->range_bytes, err);
}

static prg_status take_range(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    const prg_exchange *self = context;
    void *sums;
    PRG_TRY(read_inbox(self, worker, index, &sums, err));
    return self->take(self->context, worker,
                      self->layout->partition->ranges.first + (uint32_t)index, sums, err);
}

prg_status prg_exchange_run(prg_exchange *self, prg_sweep *sweep, const prg_operand *operand,
                            prg_range_fn *take, void *context, prg_error *err)
{
    const prg_partition *partition = self->layout->partition;
    if (prg_works_alone(self->job))
        return sweep->run(sweep, operand, partition->ranges, take, context, err);
    unsigned own_group = 0;
    while (group_at(self, own_group).end <= prg_own_member(self->job))
        own_group++;

    for (unsigned round = 0; round < self->groups; round++) {
        group receivers = group_at(self, own_group + round);
        group senders = group_at(self, own_group + self->groups - round);
        self->round = prg_ranges_of(partition, receivers.first, receivers.end);
        PRG_TRY(sweep->run(sweep, operand, self->round, post, self, err));
        bool each_to_itself = round == 0 && self->groups == prg_team_size(self->job);
        for (uint32_t index = 0; !each_to_itself && index < self->longest_partition; index++)
            PRG_TRY(deliver(self, receivers, senders, index, err));
    }
    self->take = take;
    self->context = context;
    return prg_parallel_for(&self->job->pool, self->layout->workers,
                            prg_range_count(partition->ranges), take_range, self, err);
}
