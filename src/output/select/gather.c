#include "output/select/gather.h"

#include "job/job.h"
#include "output/select/ranking.h"
#include "store/graph.h"

#define PARCEL_BYTES (128 * PRG_KIB)
/* What the leader asks for when it wants no more. */
#define NO_MEMBER UINT32_MAX

/* In a parcel, a node is its score, the length of its name, and the name. */
enum { LENGTH_AT = 8, NAME_AT = LENGTH_AT + 4, MOST_NODE_BYTES = NAME_AT + PRG_MAX_NAME_BYTES };

/* What is left of a member's last parcel. It is empty only when the member has no more. */
typedef struct {
    const char *at;
    const char *end;
} stream;

typedef struct {
    prg_job *job;
    prg_ranking ranking; /* of this member's nodes */
    prg_merge *merge;
    uint32_t part;
    uint64_t packed; /* nodes so far */
    char *out;       /* the next parcel, packed ahead so that the leader need not wait */
    size_t out_bytes;

    stream *streams; /* the leader's, by member */
    char *in;
} gathering;

static prg_status pack(gathering *self, prg_error *err)
{
    size_t most_bytes = prg_tuned(self->job->tuning.gather_bytes, PARCEL_BYTES - MOST_NODE_BYTES);
    PRG_TRY(prg_check_cancelled(self->job, err));
    for (self->out_bytes = 0; self->out_bytes < most_bytes && self->packed < self->ranking.count;
         self->packed++) {
        while (self->packed == self->ranking.starts[self->part])
            PRG_TRY(prg_merge_seek(self->merge, self->part++, err));
        prg_ranked_node node;
        PRG_TRY(prg_ranking_read(self->merge, &node, err));
        char *to = self->out + self->out_bytes;
        prg_store64(to, prg_bits_of(node.score));
        prg_store32(to + LENGTH_AT, (uint32_t)node.name.length);
        memcpy(to + NAME_AT, node.name.bytes, node.name.length);
        self->out_bytes += NAME_AT + node.name.length;
    }
    return PRG_OK;
}

static prg_status serve_leader(gathering *self, prg_error *err)
{
    for (;;) {
        uint32_t asked;
        PRG_TRY(prg_team_broadcast(self->job, &asked, sizeof asked, err));
        if (asked == NO_MEMBER)
            return PRG_OK;
        bool sends = asked == prg_own_member(self->job);
        prg_team_parcels(self->job)->sent[0].bytes = sends ? self->out_bytes : 0;
        PRG_TRY(prg_team_exchange(self->job, self->out, NULL, err));
        if (sends)
            PRG_TRY(pack(self, err));
    }
}

static prg_status fetch(gathering *self, uint32_t member, prg_error *err)
{
    char *parcel = self->in + member * PARCEL_BYTES;
    if (member == 0) {
        self->streams[0] = (stream){parcel, mempcpy(parcel, self->out, self->out_bytes)};
        return pack(self, err);
    }
    PRG_TRY(prg_team_broadcast(self->job, &member, sizeof member, err));
    prg_team_state *team = prg_team_parcels(self->job);
    team->received[member].bytes = PARCEL_BYTES;
    PRG_TRY(prg_team_exchange(self->job, NULL, parcel, err));
    self->streams[member] = (stream){parcel, parcel + team->received[member].bytes};
    return PRG_OK;
}

/* Members hold the nodes in order, so of equal scores the earlier member's comes first. */
static stream *best_stream(const gathering *self)
{
    stream *best = NULL;
    for (stream *s = self->streams, *end = s + prg_team_size(self->job); s < end; s++)
        if (s->at < s->end && (!best || prg_load64(s->at) > prg_load64(best->at)))
            best = s;
    return best;
}

static prg_status lead(gathering *self, uint64_t limit, prg_gathered_fn *visit, void *context,
                       prg_error *err)
{
    for (uint32_t member = 0; member < prg_team_size(self->job); member++)
        PRG_TRY(fetch(self, member, err));

    prg_status visited = PRG_OK;
    bool enough = false;
    stream *best;
    for (uint64_t place = 1; place <= limit && (best = best_stream(self)); place++) {
        prg_ranked_node node = {{best->at + NAME_AT, prg_load32(best->at + LENGTH_AT)},
                                prg_double_of(prg_load64(best->at)),
                                place};
        visited = visit(context, &node, &enough, err);
        if (visited != PRG_OK || enough)
            break;
        best->at += NAME_AT + node.name.length;
        if (best->at == best->end)
            PRG_TRY(fetch(self, (uint32_t)(best - self->streams), err));
    }
    uint32_t none = NO_MEMBER;
    PRG_TRY(prg_team_broadcast(self->job, &none, sizeof none, err));
    return visited;
}

static prg_status prepare(gathering *self, const prg_ranks *ranks, uint64_t limit, prg_error *err)
{
    prg_job *job = self->job;
    size_t members = prg_leads(job) ? prg_team_size(job) : 0;
    PRG_TRY(prg_require_memory(job, (members + 1) * PARCEL_BYTES, "merging the ranks", err));
    if (!(self->out = prg_alloc(job, PARCEL_BYTES, err)) ||
        !(self->in = prg_alloc(job, members * PARCEL_BYTES, err)) ||
        !(self->streams = prg_alloc(job, members * sizeof *self->streams, err)))
        return PRG_ERR_MEMORY;
    PRG_TRY(prg_ranking_open(&self->ranking, ranks, limit, err));
    if (self->ranking.count > 0)
        PRG_TRY(prg_merge_open(self->ranking.sorter, prg_memory_free(job), &self->merge, err));
    return pack(self, err);
}

prg_status prg_gather_ranking(const prg_ranks *ranks, uint64_t limit, prg_gathered_fn *visit,
                              void *context, prg_error *err)
{
    gathering self = {.job = ranks->graph->job};
    prg_status status = prepare(&self, ranks, limit, err);
    if (status == PRG_OK)
        status = prg_leads(self.job) ? lead(&self, limit, visit, context, err)
                                     : serve_leader(&self, err);
    prg_merge_close(self.merge);
    prg_ranking_close(&self.ranking);
    prg_free(self.out);
    prg_free(self.in);
    prg_free(self.streams);
    return status;
}
