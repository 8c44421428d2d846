#include "output/select/gather.h"

#include "job/team.h"
#include "store/graph.h"

#define PARCEL_BYTES (128 * PRG_KIB)
/* The leader broadcasts the number of the member whose next parcel it wants, or this value when it
 * has finished. */
#define NO_MEMBER UINT32_MAX

/* Byte offsets within a node in a parcel: its score, its number, the length of its facts, and
 * those. */
enum { NODE_AT = 8, LENGTH_AT = NODE_AT + 4, FACTS_AT = LENGTH_AT + 4 };

static prg_status pack(prg_gather *self, prg_error *err)
{
    PRG_TRY(prg_check_cancelled(&self->own.job->interrupts, err));
    self->out_bytes = 0;
    while (self->out_bytes < self->full_bytes && self->cursor.passed < self->own.count) {
        prg_ranking_entry entry;
        PRG_TRY(prg_ranking_read(&self->cursor, &entry, err));
        char *to = self->out + self->out_bytes;
        prg_store64(to, prg_bits_of(entry.score));
        prg_store32(to + NODE_AT, entry.node);
        prg_store32(to + LENGTH_AT, (uint32_t)entry.facts.length);
        memcpy(to + FACTS_AT, entry.facts.bytes, entry.facts.length);
        self->out_bytes += FACTS_AT + entry.facts.length;
    }
    return PRG_OK;
}

static prg_status serve_leader(prg_gather *self, prg_error *err)
{
    prg_job *job = self->own.job;
    for (;;) {
        uint32_t asked;
        PRG_TRY(prg_team_broadcast(job, &asked, sizeof asked, err));
        if (asked == NO_MEMBER)
            return PRG_OK;
        bool sends = asked == prg_own_member(job);
        prg_team_parcels(job)->sent[0].bytes = sends ? self->out_bytes : 0;
        PRG_TRY(prg_team_exchange(job, self->out, NULL, err));
        if (sends)
            PRG_TRY(pack(self, err));
    }
}

static prg_status fetch(prg_gather *self, uint32_t member, prg_error *err)
{
    prg_job *job = self->own.job;
    char *parcel = self->in + member * PARCEL_BYTES;
    if (member == 0) {
        self->rests[0] = (prg_parcel_rest){parcel, mempcpy(parcel, self->out, self->out_bytes)};
        return pack(self, err);
    }
    PRG_TRY(prg_team_broadcast(job, &member, sizeof member, err));
    prg_team_state *team = prg_team_parcels(job);
    team->received[member].bytes = PARCEL_BYTES;
    PRG_TRY(prg_team_exchange(job, NULL, parcel, err));
    self->rests[member] = (prg_parcel_rest){parcel, parcel + team->received[member].bytes};
    return PRG_OK;
}

static prg_status open_for_team(prg_gather *self, const prg_ranks *ranks,
                                const prg_ranking_request *request, prg_error *err)
{
    prg_job *job = ranks->graph->job;
    uint32_t members = prg_leads(job) ? prg_team_size(job) : 0;
    PRG_TRY(
        prg_require_memory(&job->budget, (members + 1) * PARCEL_BYTES, "merging the ranks", err));
    PRG_TRY_ALLOC(self->out, &job->budget, PARCEL_BYTES, err);
    PRG_TRY_ALLOC(self->in, &job->budget, members * PARCEL_BYTES, err);
    PRG_TRY_ALLOC(self->rests, &job->budget, members * sizeof *self->rests, err);
    self->full_bytes = prg_tuned(job->tuning.gather_bytes,
                                 PARCEL_BYTES - FACTS_AT - prg_most_packed_bytes(&request->facts));
    PRG_TRY(prg_ranking_open(&self->own, ranks, request, err));
    /* The leader leaves half of the memory to its caller, to write the ranks with. */
    uint64_t merge_bytes = prg_budget_left(&self->own.budget) / (prg_leads(job) ? 2 : 1);
    PRG_TRY(prg_ranking_cursor_open(&self->cursor, &self->own, merge_bytes, err));
    PRG_TRY(pack(self, err));
    if (!prg_leads(job))
        return serve_leader(self, err);

    for (uint32_t member = 0; member < members; member++)
        PRG_TRY(fetch(self, member, err));
    self->members_wait = true;
    self->team_starts[1] =
        prg_min(request->limit, request->only ? request->only->count : ranks->graph->info.nodes);
    self->parts = self->team_starts[1] > 0;
    return PRG_OK;
}

prg_status prg_gather_open(prg_gather *self, const prg_ranks *ranks,
                           const prg_ranking_request *request, prg_error *err)
{
    *self = (prg_gather){.starts = self->team_starts};
    if (!prg_works_alone(ranks->graph->job))
        return open_for_team(self, ranks, request, err);
    PRG_TRY(prg_ranking_open(&self->own, ranks, request, err));
    self->parts = self->own.parts;
    self->starts = self->own.starts;
    return PRG_OK;
}

prg_status prg_gather_close(prg_gather *self, prg_status status, prg_error *err)
{
    uint32_t none = NO_MEMBER;
    prg_status dismissed =
        self->members_wait ? prg_team_broadcast(self->own.job, &none, sizeof none, err) : PRG_OK;
    prg_merge_close(self->cursor.merge);
    prg_ranking_close(&self->own);
    prg_free(self->out);
    prg_free(self->in);
    prg_free(self->rests);
    return dismissed != PRG_OK ? dismissed : status;
}

prg_status prg_gather_cursor_open(prg_gather *self, uint64_t memory_bytes,
                                  prg_ranking_cursor *cursor, prg_error *err)
{
    *cursor = (prg_ranking_cursor){.ranking = &self->own};
    return self->rests ? PRG_OK : prg_ranking_cursor_open(cursor, &self->own, memory_bytes, err);
}

prg_status prg_gather_read(prg_gather *self, prg_ranking_cursor *cursor, prg_ranking_entry *entry,
                           prg_error *err)
{
    if (!self->rests)
        return prg_ranking_read(cursor, entry, err);
    /* If the last call used up a parcel, fetch that member's next. It could not be done sooner,
     * since the facts that the last call returned pointed into the parcel. */
    if (self->latest && self->latest->at == self->latest->end) {
        self->members_wait = false; /* if this fails, closing must not try another exchange */
        PRG_TRY(fetch(self, (uint32_t)(self->latest - self->rests), err));
        self->members_wait = true;
    }
    /* Pick the highest score; the bits of non-negative doubles compare as integers. A tie goes to
     * the lower member, whose nodes have the lower numbers, and so does every turn in name order.
     */
    prg_parcel_rest *best = self->rests;
    for (prg_parcel_rest *r = best, *end = r + prg_team_size(self->own.job); r < end; r++)
        if (r->at < r->end && (best->at == best->end ||
                               (!self->own.by_name && prg_load64(r->at) > prg_load64(best->at))))
            best = r;
    *entry = (prg_ranking_entry){prg_load32(best->at + NODE_AT),
                                 prg_double_of(prg_load64(best->at)),
                                 {best->at + FACTS_AT, prg_load32(best->at + LENGTH_AT)}};
    best->at += FACTS_AT + entry->facts.length;
    self->latest = best;
    return PRG_OK;
}
