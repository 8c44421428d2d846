#include "convert/graphs/graph_edges.h"

#include "job/progress.h"
#include "store/by_node.h"
#include "store/edges.h"

#define TASK_BLOCKS 16
#define COLUMN_WORD_BYTES (sizeof(uint64_t) << PRG_MAX_COLUMN_BITS)

/* Reordering. */

typedef struct {
    const prg_graph_reading *reading;
    prg_guest_cursor guests;
    prg_by_node positions;
    prg_sorter *words; /* pairs of a position and its node's word */
} reordering;

static prg_status pair_with_words(void *context, uint64_t first_node, const uint64_t *positions,
                                  size_t count, prg_error *err)
{
    (void)first_node;
    reordering *self = context;
    for (size_t i = 0; i < count; i++) {
        uint64_t pair[2] = {positions[i]};
        PRG_TRY(prg_guest_read(&self->guests, &pair[1], err));
        PRG_TRY(prg_sorter_add(self->words, 0, pair, 1, err));
    }
    return PRG_OK;
}

static prg_status reorder(reordering *self, uint64_t first_guest, const prg_graph *graph,
                          prg_error *err)
{
    prg_job *job = graph->job;
    prg_budget *budget = self->reading->budget;
    uint64_t nodes = graph->info.nodes;
    prg_phase_begin(job, "reading the order", PRG_UNIT_NODES, nodes);
    self->guests = (prg_guest_cursor){.guests = self->reading->guests, .next = first_guest};
    self->positions = (prg_by_node){.graph = graph, .budget = budget, .end = nodes};
    PRG_TRY(prg_by_node_add_all(&self->positions, err));

    uint64_t half = prg_budget_left(budget) / 2;
    prg_sort_plan plan = prg_serial_sort_plan(PRG_SORT_PAIRS, half);
    PRG_TRY(prg_sorter_create(job, budget, &plan, &self->words, err));
    PRG_TRY(prg_by_node_visit(&self->positions, 1, half, pair_with_words, self, err));
    PRG_TRY(prg_sorter_finish(self->words, err));
    prg_sorted_words sorted = {.sorter = self->words, .memory_bytes = half};
    return prg_guests_store(self->reading->guests, first_guest, nodes, sorted, err);
}

static prg_status reorder_graph(void *context, size_t index, const prg_graph *graph, prg_error *err)
{
    reordering *self = context;
    if (!graph->info.reordered)
        return PRG_OK;
    prg_status status = reorder(self, self->reading->inputs->graphs[index].first_guest, graph, err);
    prg_sorter_destroy(self->positions.sorter);
    prg_sorter_destroy(self->words);
    self->words = NULL;
    return status;
}

prg_status prg_order_guests_by_position(const prg_graph_reading *reading, prg_error *err)
{
    return prg_graph_inputs_each(reading->inputs, reorder_graph, &(reordering){.reading = reading},
                                 err);
}

/* Carrying. */

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_edge_reader reader;
    uint64_t column; /* whose words are in `column_words`; UINT64_MAX if none */
    uint64_t *column_words;
    uint64_t without_key;
    uint64_t new_self_loops;
    double *weights; /* of the edges that are passed on */
} lane;

#define LANE_BYTES (PRG_EDGE_SCAN_BYTES + COLUMN_WORD_BYTES + PRG_MAX_BLOCK_EDGES * sizeof(double))

typedef struct {
    const prg_graph_reading *reading;
    prg_graph_edge_plan plan;
    unsigned workers;
    lane *lanes;
    uint64_t shared_sort_bytes;
    uint64_t repeats;

    /* The current graph. */
    const prg_graph *graph;
    uint64_t first_guest;
    bool drop_new_self_loops;
    bool halved;        /* it is undirected already, so each edge is passed on one way only */
    prg_sorter *shared; /* pairs of source << 32 | destination, and a weight */

    /* The words of the destinations from band_first up to band_end. */
    uint64_t most_band_nodes;
    uint64_t *band_buffer;
    const uint64_t *band;
    uint64_t band_first;
    uint64_t band_end;
} carrying;

static uint64_t lane_bytes(const prg_guests *guests)
{
    return LANE_BYTES + (guests->any_shared ? PRG_SORTER_LANE_BYTES : 0);
}

static uint64_t whole_band_bytes(const prg_graph_reading *reading)
{
    if (reading->guests->words.memory)
        return 0;
    return prg_round_up(reading->inputs->graphs[0].info.nodes * sizeof(uint64_t),
                        COLUMN_WORD_BYTES);
}

uint64_t prg_graph_edges_bytes(const prg_graph_reading *reading, uint64_t available_bytes)
{
    const prg_guests *guests = reading->guests;
    uint64_t wanted = guests->job->threads * lane_bytes(guests) + whole_band_bytes(reading) +
                      (guests->any_shared ? available_bytes / 16 : 0);
    return prg_max(prg_min(wanted, available_bytes / 2), lane_bytes(guests) + COLUMN_WORD_BYTES);
}

/* Points *words at those of `count` positions, which are read into `buffer` unless in memory. */
static prg_status load_words(const carrying *self, uint64_t first, uint64_t count, uint64_t *buffer,
                             const uint64_t **words, prg_error *err)
{
    const prg_extent *extent = &self->reading->guests->words;
    uint64_t offset = (self->first_guest + first) * sizeof *buffer;
    void *place = prg_extent_place(extent, offset, buffer);
    *words = place;
    return prg_extent_read(extent, offset, place, count * sizeof *buffer, err);
}

static prg_status load_sources(const carrying *self, lane *own, uint64_t column,
                               const uint64_t **words, prg_error *err)
{
    uint64_t first = column << self->graph->counts.column_bits;
    if (first >= self->band_first && first < self->band_end) {
        *words = self->band + (first - self->band_first);
        return PRG_OK;
    }
    *words = own->column_words;
    if (own->column == column)
        return PRG_OK;
    own->column = column;
    return load_words(self, first, prg_column_nodes(self->graph, column), own->column_words, words,
                      err);
}

/* Renumbers those of the reader's edges that end in the band, and passes them on. */
static prg_status carry_block(const carrying *self, unsigned worker, const prg_block_entry *entry,
                              prg_error *err)
{
    lane *own = &self->lanes[worker];
    uint32_t *ends = own->reader.ends;
    const double *weights = own->reader.weights;
    const uint64_t *sources;
    PRG_TRY(load_sources(self, own, entry->column, &sources, err));
    const size_t column_mask = prg_column_width(self->graph) - 1;

    size_t in_band = 0;
    size_t kept = 0;
    for (size_t e = 0; e < entry->edges; e++) {
        if (ends[2 * e + 1] < self->band_first || ends[2 * e + 1] >= self->band_end)
            continue;
        in_band++;
        if (self->halved && ends[2 * e] > ends[2 * e + 1])
            continue;
        uint64_t source = sources[ends[2 * e] & column_mask];
        uint64_t destination = self->band[ends[2 * e + 1] - self->band_first];
        double weight = weights ? weights[e] : 1;
        if ((uint32_t)source == PRG_NO_NODE || (uint32_t)destination == PRG_NO_NODE) {
            own->without_key++;
        } else if (!((source | destination) & PRG_GUEST_SHARED)) {
            ends[2 * kept] = (uint32_t)source;
            ends[2 * kept + 1] = (uint32_t)destination;
            own->weights[kept++] = weight;
        } else if (self->drop_new_self_loops && (uint32_t)source == (uint32_t)destination &&
                   ends[2 * e] != ends[2 * e + 1]) {
            own->new_self_loops++;
        } else {
            bool turn = self->halved && (uint32_t)source > (uint32_t)destination;
            const uint64_t pair[] = {turn ? destination << 32 | (uint32_t)source
                                          : source << 32 | (uint32_t)destination,
                                     prg_bits_of(weight)};
            PRG_TRY(prg_sorter_add(self->shared, worker, pair, 1, err));
        }
    }
    prg_edge_consumer *edges = self->plan.edges;
    PRG_TRY(edges->add(edges, worker, ends, weights ? own->weights : NULL, kept, false, err));
    return prg_phase_advance(self->graph->job, in_band, err);
}

static prg_status carry_blocks(void *context, unsigned worker, uint64_t task, prg_error *err)
{
    const carrying *self = context;
    const prg_graph *graph = self->graph;
    prg_edge_reader *reader = &self->lanes[worker].reader;
    uint64_t end = prg_min((task + 1) * TASK_BLOCKS, graph->info.blocks);
    for (uint64_t block = task * TASK_BLOCKS; block < end; block++) {
        prg_block_entry entry;
        PRG_TRY(prg_block_entry_at(graph, &reader->index, block, &entry, err));
        if ((uint64_t)entry.first_range << graph->counts.column_bits >= self->band_end ||
            (uint64_t)entry.last_range << graph->counts.column_bits < self->band_first)
            continue;
        PRG_TRY(prg_read_block_edges(reader, &entry, err));
        PRG_TRY(carry_block(self, worker, &entry, err));
    }
    return PRG_OK;
}

/* Passes on the last, and so the heaviest, of each run of equal edges. */
typedef struct {
    carrying *shared;
    bool holds_edge;
    uint64_t edge;
    double weight;
} collapsing;

static prg_status pass_held(const collapsing *self, prg_error *err)
{
    prg_edge_consumer *edges = self->shared->plan.edges;
    const uint32_t ends[] = {(uint32_t)(self->edge >> 32), (uint32_t)self->edge};
    const double *weight = self->shared->graph->info.weighted ? &self->weight : NULL;
    return self->holds_edge ? edges->add(edges, 0, ends, weight, 1, false, err) : PRG_OK;
}

static prg_status collapse(void *context, const void *items, size_t count, prg_error *err)
{
    collapsing *self = context;
    for (const uint64_t *pair = items; count > 0; count--, pair += 2) {
        if (self->holds_edge && pair[0] == self->edge)
            self->shared->repeats++;
        else
            PRG_TRY(pass_held(self, err));
        *self = (collapsing){self->shared, true, pair[0], prg_double_of(pair[1])};
    }
    return prg_check_cancelled(&self->shared->graph->job->interrupts, err);
}

static prg_status carry_shared(carrying *self, prg_error *err)
{
    collapsing last = {.shared = self};
    PRG_TRY(prg_sorter_finish(self->shared, err));
    PRG_TRY(prg_sorter_each(self->shared, 0, self->shared_sort_bytes, collapse, &last, err));
    return pass_held(&last, err);
}

static prg_status carry_bands(carrying *self, prg_error *err)
{
    const prg_graph *graph = self->graph;
    prg_job *job = graph->job;
    prg_budget *budget = self->reading->budget;
    for (unsigned w = 0; w < self->workers; w++) {
        self->lanes[w].column = UINT64_MAX;
        PRG_TRY(prg_edge_reader_open(graph, budget, &self->lanes[w].reader, err));
    }
    prg_sort_plan plan = {PRG_SORT_PAIRS, self->workers, self->shared_sort_bytes, 1, 0};
    if (self->reading->guests->any_shared)
        PRG_TRY(prg_sorter_create(job, budget, &plan, &self->shared, err));

    uint64_t band_nodes =
        job->tuning.band_ranges ? job->tuning.band_ranges * prg_column_width(graph) : UINT64_MAX;
    band_nodes = self->band_buffer ? prg_min(band_nodes, self->most_band_nodes) : graph->info.nodes;
    for (uint64_t first = 0; first < graph->info.nodes; first += band_nodes) {
        self->band_first = first;
        self->band_end = prg_min(first + band_nodes, graph->info.nodes);
        PRG_TRY(
            load_words(self, first, self->band_end - first, self->band_buffer, &self->band, err));
        PRG_TRY(prg_parallel_for(&job->pool, self->workers,
                                 prg_ceil_div(graph->info.blocks, TASK_BLOCKS), carry_blocks, self,
                                 err));
    }
    return self->shared ? carry_shared(self, err) : PRG_OK;
}

/* Adds a hash of the edge to *context, or for its reverse subtracts it. So the total is 0 if every
 * edge has a reverse of the same weight, and otherwise all but surely is not. */
static prg_status weigh_direction(void *context, prg_edge edge, prg_error *err)
{
    (void)err;
    const uint64_t key[] = {prg_min(edge.source, edge.destination),
                            prg_max(edge.source, edge.destination), prg_bits_of(edge.weight)};
    uint64_t hash = edge.source == edge.destination ? 0 : prg_hash(key, sizeof key, 0);
    *(uint64_t *)context += edge.source < edge.destination ? hash : 0 - hash;
    return PRG_OK;
}

static prg_status carry_graph(void *context, size_t index, const prg_graph *graph, prg_error *err)
{
    carrying *self = context;
    self->graph = graph;
    self->first_guest = self->reading->inputs->graphs[index].first_guest;
    self->drop_new_self_loops =
        self->plan.drop_new_self_loops && graph->fields.head.flags & PRG_MADE_FROM_WIKIS;
    uint64_t asymmetry = 0;
    if (self->plan.sums_mirrored)
        PRG_TRY(
            prg_graph_scan_edges(graph, self->reading->budget, weigh_direction, &asymmetry, err));
    self->halved = self->plan.sums_mirrored && asymmetry == 0;
    prg_status status = carry_bands(self, err);
    for (unsigned w = 0; w < self->workers; w++)
        prg_edge_reader_close(&self->lanes[w].reader);
    prg_sorter_destroy(self->shared);
    self->shared = NULL;
    return status;
}

/* The lanes get up to half of the memory, unless the whole band fits beside more of them. The band
 * comes next, and the sort of shared edges gets the rest. */
static prg_status divide_memory(carrying *self, prg_error *err)
{
    const prg_graph_reading *reading = self->reading;
    prg_budget *budget = reading->budget;
    uint64_t bytes = self->plan.memory_bytes;
    uint64_t band_bytes = whole_band_bytes(reading);
    uint64_t each = lane_bytes(reading->guests);
    unsigned workers = (unsigned)prg_clamp((bytes - prg_min(band_bytes, bytes / 2)) / each, 1,
                                           reading->guests->job->threads);
    band_bytes =
        prg_min(band_bytes, (bytes - workers * each) / COLUMN_WORD_BYTES * COLUMN_WORD_BYTES);
    self->shared_sort_bytes = bytes - workers * LANE_BYTES - band_bytes;
    self->most_band_nodes = band_bytes / sizeof(uint64_t);

    PRG_TRY_ALLOC(self->lanes, budget, workers * sizeof *self->lanes, err);
    self->workers = workers;
    for (lane *own = self->lanes; own < self->lanes + workers; own++) {
        PRG_TRY_ALLOC(own->column_words, budget, COLUMN_WORD_BYTES, err);
        PRG_TRY_ALLOC(own->weights, budget, PRG_MAX_BLOCK_EDGES * sizeof *own->weights, err);
    }
    if (band_bytes > 0)
        PRG_TRY_ALLOC(self->band_buffer, budget, band_bytes, err);
    return PRG_OK;
}

static void report(const carrying *self)
{
    prg_consumer *consumer = self->reading->consumer;
    for (const lane *own = self->lanes; own < self->lanes + self->workers; own++) {
        if (self->reading->inputs->key)
            consumer->add_count(consumer, "edges_without_key", own->without_key);
        if (own->new_self_loops > 0)
            consumer->add_count(consumer, "self_loops_dropped", own->new_self_loops);
    }
    consumer->add_count(consumer, "duplicate_edges", self->repeats);
}

prg_status prg_carry_graph_edges(const prg_graph_reading *reading, prg_graph_edge_plan plan,
                                 prg_error *err)
{
    const prg_graph_inputs *inputs = reading->inputs;
    uint64_t edges = 0;
    for (size_t i = 0; i < inputs->count; i++)
        edges += inputs->graphs[i].info.edges;
    prg_phase_begin(inputs->job, "reading edges", PRG_UNIT_EDGES, edges);

    carrying self = {.reading = reading, .plan = plan};
    prg_status status = divide_memory(&self, err);
    if (status == PRG_OK)
        status = prg_graph_inputs_each(inputs, carry_graph, &self, err);
    report(&self);
    for (unsigned w = 0; w < self.workers; w++) {
        prg_free(self.lanes[w].column_words);
        prg_free(self.lanes[w].weights);
    }
    prg_free(self.lanes);
    prg_free(self.band_buffer);
    return status;
}
