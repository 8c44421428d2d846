#include "output/select/ranking.h"

#include "job/progress.h"
#include "output/select/scores.h"
#include "store/graph.h"

/* A sorter's record is the number of the node's part, its key, and its facts. The key is the score
 * and the node, or for name order the node and the score. Numbers are big-endian, so that records
 * sort bytewise. */
enum { PART_BYTES = 2, SCORE_BYTES = 8, NODE_BYTES = 4 };
enum { FACTS_AT = PART_BYTES + SCORE_BYTES + NODE_BYTES };

static size_t score_offset(const prg_ranking *ranking)
{
    return PART_BYTES + (ranking->by_name ? NODE_BYTES : 0);
}

static size_t node_offset(const prg_ranking *ranking)
{
    return PART_BYTES + (ranking->by_name ? 0 : SCORE_BYTES);
}

/* The part of a node that the request leaves out. */
#define NO_PART UINT16_MAX
#define PART_SHIFT (64 - 8 * PART_BYTES)
/* The nodes to aim for in a part: few enough that their output fits in the processor's cache. */
#define PART_NODES 16384
#define SAMPLES_PER_PART 16
#define TASK_NODES 65536
/* The most sort memory for a lane. Beyond it, the cache misses of sorting cost more than merging
 * further runs would. */
#define AMPLE_LANE_BYTES (16 * PRG_MIB)

typedef struct sorting sorting;

typedef struct {
    _Alignas(PRG_LINE_BYTES) const sorting *shared;
    unsigned index;
    prg_fact_reader facts;
    uint32_t part_sizes[PRG_MAX_SORT_PARTS];
    char *record;
} lane;

struct sorting {
    prg_ranking *ranking;
    prg_budget *budget; /* the ranking's */
    const prg_ranks *ranks;
    const prg_ranking_request *request;
    uint64_t nodes;      /* how many this member has */
    uint64_t candidates; /* how many of those the request's subset has */
    uint32_t parts;
    prg_rank_key *cuts; /* the first key of each part */
    prg_rank_key *best; /* the keys of the wanted nodes, if few enough to select in one scan */
    lane *lanes;
    unsigned lane_count;
};

static size_t record_bytes(const sorting *self)
{
    return FACTS_AT + prg_most_packed_bytes(&self->request->facts);
}

static uint64_t least_lane_bytes(const sorting *self)
{
    return sizeof(lane) + record_bytes(self) + prg_fact_reader_bytes(&self->request->facts) +
           PRG_SORTER_LANE_BYTES;
}

static uint64_t reader_bytes(const sorting *self)
{
    return PRG_RANKING_READER_BYTES + self->request->reader_bytes;
}

/* Sets parts[i] to the part that node first_node + i falls in, by a binary search of self->cuts.
 * All the searches advance together, so that their loads overlap in the processor. */
static void search_parts(const sorting *self, uint32_t first_node, const double *scores,
                         size_t count, uint16_t *parts)
{
    memset(parts, 0, count * sizeof *parts);
    for (uint32_t span = self->parts; span > 1; span -= span / 2) {
        const uint16_t step = (uint16_t)(span / 2);
        const prg_rank_key *cuts = self->cuts + step;
        for (uint32_t i = 0; i < count; i++) {
            bool beyond = cuts[parts[i]] <= prg_rank_key_of(scores[i], first_node + i);
            parts[i] = (uint16_t)(parts[i] + beyond * step);
        }
    }
}

/* Sets the parts of the nodes that one step of a scan (scores.h) gives. */
static prg_status find_parts(const sorting *self, uint32_t first_node, const double *scores,
                             size_t count, uint16_t *parts, prg_error *err)
{
    const uint64_t first = first_node - self->ranks->first_node;
    if (self->request->by_name)
        for (size_t i = 0; i < count; i++)
            parts[i] = (uint16_t)((first + i) * self->parts / self->nodes);
    else
        search_parts(self, first_node, scores, count, parts);
    if (!self->request->only)
        return PRG_OK;

    uint8_t bits[PRG_SCAN_NODES / 8];
    PRG_TRY(
        prg_extent_read(&self->request->only->bits, first / 8, bits, prg_ceil_div(count, 8), err));
    for (size_t i = 0; i < count; i++)
        if (!(bits[i / 8] >> i % 8 & 1))
            parts[i] = NO_PART;
    return PRG_OK;
}

static prg_status add_node(lane *own, size_t part, prg_rank_key key, prg_error *err)
{
    const prg_ranking *ranking = own->shared->ranking;
    char *record = own->record;
    prg_node_facts facts;
    PRG_TRY(prg_read_facts(&own->facts, prg_key_node(key), &facts, err));
    own->part_sizes[part]++;
    record[0] = (char)(part >> 8);
    record[1] = (char)part;
    prg_store64(record + score_offset(ranking), __builtin_bswap64((uint64_t)(key >> 64)));
    prg_store32(record + node_offset(ranking), __builtin_bswap32(prg_key_node(key)));
    const char *end = prg_pack_facts(own->facts.plan, &facts, record + FACTS_AT);
    return prg_sorter_add_record(ranking->sorter, own->index, record, (size_t)(end - record), err);
}

static prg_status open_lanes(sorting *self, uint64_t most_lanes, prg_error *err)
{
    prg_job *job = self->ranking->job;
    uint64_t affordable = prg_budget_left(self->budget) / (2 * least_lane_bytes(self));
    unsigned count = (unsigned)prg_clamp(affordable, 1, prg_min(job->threads, most_lanes));
    PRG_TRY_ALLOC(self->lanes, self->budget, count * sizeof *self->lanes, err);
    self->lane_count = count;
    for (unsigned l = 0; l < count; l++) {
        self->lanes[l].shared = self;
        self->lanes[l].index = l;
        PRG_TRY_ALLOC(self->lanes[l].record, self->budget, record_bytes(self), err);
        PRG_TRY(prg_fact_reader_open(self->ranks->graph, &self->request->facts, self->budget,
                                     &self->lanes[l].facts, err));
    }
    return PRG_OK;
}

static prg_status create_sorter(const sorting *self, prg_error *err)
{
    prg_job *job = self->ranking->job;
    prg_sort_plan plan = {
        .kind = PRG_SORT_RECORDS,
        .lanes = self->lane_count,
        .memory_bytes = prg_min(prg_budget_left(self->budget), self->lane_count * AMPLE_LANE_BYTES),
        .parts = self->parts,
        .part_shift = PART_SHIFT};
    return prg_sorter_create(job, self->budget, &plan, &self->ranking->sorter, err);
}

/* Adds up the lanes' part_sizes, to set where each part of the ranking starts, and how many parts
 * it takes to hold the first ranking->count nodes. */
static void settle_parts(const sorting *self)
{
    prg_ranking *ranking = self->ranking;
    uint32_t part = 0;
    for (; ranking->starts[part] < ranking->count; part++) {
        uint64_t end = ranking->starts[part];
        for (unsigned l = 0; l < self->lane_count; l++)
            end += self->lanes[l].part_sizes[part];
        ranking->starts[part + 1] = prg_min(end, ranking->count);
    }
    ranking->parts = part;
}

static prg_rank_key with_halves_swapped(prg_rank_key key)
{
    return key << 64 | key >> 64;
}

static prg_status add_short_ranking(sorting *self, prg_error *err)
{
    prg_job *job = self->ranking->job;
    size_t count = self->ranking->count;
    PRG_TRY_ALLOC(self->best, self->budget, count * sizeof *self->best, err);
    PRG_TRY(
        prg_select_best(self->ranks, 0, (prg_top_k){self->best, count, sizeof *self->best}, err));
    for (size_t i = 0; i < count; i++)
        /* Put the node number first in each key, to sort by node and so read the names in order. */
        self->best[i] = with_halves_swapped(self->best[i]);
    prg_sort_rank_keys(self->best, count);

    PRG_TRY(open_lanes(self, 1, err));
    prg_set_allowance(job, self->budget,
                      prg_excess(prg_budget_left(self->budget), reader_bytes(self)) / 4 * 3);
    PRG_TRY(create_sorter(self, err));
    for (size_t i = 0; i < count; i++)
        PRG_TRY(add_node(self->lanes, 0, with_halves_swapped(self->best[i]), err));
    return PRG_OK;
}

static prg_status choose_cuts(sorting *self, prg_error *err)
{
    const prg_tuning *tuning = &self->ranking->job->tuning;
    uint64_t part_nodes = prg_tuned(tuning->sort_run_items, PART_NODES);
    self->parts = (uint32_t)prg_clamp(self->nodes / part_nodes, 1, PRG_MAX_SORT_PARTS);
    if (self->request->by_name)
        return PRG_OK;
    size_t samples = (size_t)self->parts * SAMPLES_PER_PART;
    PRG_TRY_ALLOC(self->cuts, self->budget, samples * sizeof *self->cuts, err);
    for (size_t s = 0; s < samples; s++) {
        uint32_t node = (uint32_t)(self->ranks->first_node + s * self->nodes / samples);
        PRG_TRY(prg_read_rank_key(self->ranks, node, &self->cuts[s], err));
    }
    prg_sort_rank_keys(self->cuts, samples);
    for (size_t part = 1; part < self->parts; part++)
        self->cuts[part] = self->cuts[part * SAMPLES_PER_PART];
    return PRG_OK;
}

static prg_status count_slice(void *context, uint32_t first_node, const double *scores,
                              size_t count, prg_error *err)
{
    lane *own = context;
    uint16_t parts[PRG_SCAN_NODES];
    PRG_TRY(find_parts(own->shared, first_node, scores, count, parts, err));
    for (size_t i = 0; i < count; i++)
        if (parts[i] != NO_PART)
            own->part_sizes[parts[i]]++;
    return PRG_OK;
}

/* Counts the nodes in each part, to find which parts hold the first ranking->count nodes. The nodes
 * of later parts then need not be sorted. */
static prg_status choose_parts(const sorting *self, prg_error *err)
{
    self->ranking->parts = self->parts;
    if (self->ranking->count == self->candidates)
        return PRG_OK;
    PRG_TRY(prg_scan_scores(self->ranks, count_slice, self->lanes, err));
    settle_parts(self);
    memset(self->lanes->part_sizes, 0, sizeof self->lanes->part_sizes);
    return PRG_OK;
}

static prg_status add_slice(void *context, uint32_t first_node, const double *scores, size_t count,
                            prg_error *err)
{
    lane *own = context;
    const sorting *self = own->shared;
    uint16_t parts[PRG_SCAN_NODES];
    PRG_TRY(find_parts(self, first_node, scores, count, parts, err));
    for (uint32_t i = 0; i < count; i++)
        if (parts[i] < self->ranking->parts)
            PRG_TRY(add_node(own, parts[i], prg_rank_key_of(scores[i], first_node + i), err));
    return PRG_OK;
}

static prg_status add_range(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    const sorting *self = context;
    uint64_t first = self->ranks->first_node + index * TASK_NODES;
    uint64_t end = prg_min(first + TASK_NODES, prg_end_node(self->ranks));
    PRG_TRY(prg_scan_some_scores(self->ranks, first, end, add_slice, &self->lanes[worker], err));
    return prg_phase_advance(self->ranking->job, end - first, err);
}

static prg_status add_long_ranking(sorting *self, prg_error *err)
{
    prg_job *job = self->ranking->job;
    uint64_t tasks = prg_ceil_div(self->nodes, TASK_NODES);
    prg_phase_begin(job, "sorting ranks", PRG_UNIT_NODES, self->nodes);
    PRG_TRY(choose_cuts(self, err));
    PRG_TRY(open_lanes(self, tasks, err));
    PRG_TRY(choose_parts(self, err));
    prg_set_sort_allowance(job, self->budget, self->lane_count * reader_bytes(self));
    PRG_TRY(create_sorter(self, err));
    return prg_parallel_for(&job->pool, self->lane_count, tasks, add_range, self, err);
}

static prg_status sort_nodes(sorting *self, prg_error *err)
{
    prg_ranking *ranking = self->ranking;
    size_t least_bytes = PRG_MAX_SELECTED * sizeof(prg_rank_key) + 2 * least_lane_bytes(self);
    PRG_TRY(prg_require_memory(self->budget, least_bytes, "sorting the ranks", err));
    bool is_short = !self->request->only && !ranking->by_name && ranking->count < self->nodes &&
                    ranking->count <= PRG_MAX_SELECTED;
    PRG_TRY((is_short ? add_short_ranking : add_long_ranking)(self, err));
    settle_parts(self);
    return prg_sorter_finish(ranking->sorter, err);
}

prg_status prg_ranking_open(prg_ranking *ranking, const prg_ranks *ranks,
                            const prg_ranking_request *request, prg_error *err)
{
    const prg_graph *graph = ranks->graph;
    uint64_t nodes = prg_end_node(ranks) - ranks->first_node;
    uint64_t candidates = request->only ? request->only->own_count : nodes;
    *ranking = (prg_ranking){.job = graph->job,
                             .budget = prg_budget_share(&graph->job->budget, PRG_NO_LIMIT),
                             .by_name = request->by_name,
                             .count = prg_min(request->limit, candidates)};
    sorting self = {.ranking = ranking,
                    .budget = &ranking->budget,
                    .ranks = ranks,
                    .request = request,
                    .nodes = nodes,
                    .candidates = candidates,
                    .parts = 1};
    prg_status status = ranking->count > 0 ? sort_nodes(&self, err) : PRG_OK;

    for (unsigned l = 0; l < self.lane_count; l++) {
        prg_fact_reader_close(&self.lanes[l].facts);
        prg_free(self.lanes[l].record);
    }
    prg_free(self.lanes);
    prg_free(self.cuts);
    prg_free(self.best);
    prg_budget_allow(self.budget, 0);
    prg_phase_end(graph->job);
    return status;
}

void prg_ranking_close(prg_ranking *ranking)
{
    prg_sorter_destroy(ranking->sorter);
    ranking->sorter = NULL;
    prg_budget_close(&ranking->budget);
}

prg_status prg_ranking_cursor_open(prg_ranking_cursor *cursor, const prg_ranking *ranking,
                                   uint64_t memory_bytes, prg_error *err)
{
    *cursor = (prg_ranking_cursor){.ranking = ranking};
    return ranking->count > 0 ? prg_merge_open(ranking->sorter, memory_bytes, &cursor->merge, err)
                              : PRG_OK;
}

void prg_ranking_seek(prg_ranking_cursor *cursor, uint32_t part)
{
    cursor->next_part = part;
    cursor->passed = cursor->ranking->starts[part];
}

prg_status prg_ranking_read(prg_ranking_cursor *cursor, prg_ranking_entry *entry, prg_error *err)
{
    while (cursor->passed == cursor->ranking->starts[cursor->next_part])
        PRG_TRY(prg_merge_seek(cursor->merge, cursor->next_part++, err));
    const uint8_t *record;
    size_t bytes;
    PRG_TRY(prg_merge_read_record(cursor->merge, &record, &bytes, err));
    entry->node = __builtin_bswap32(prg_load32(record + node_offset(cursor->ranking)));
    entry->score =
        prg_double_of(~__builtin_bswap64(prg_load64(record + score_offset(cursor->ranking))));
    entry->facts = (prg_name){(const char *)record + FACTS_AT, bytes - FACTS_AT};
    cursor->passed++;
    return PRG_OK;
}
