#include "convert/order/ordering.h"

#include "convert/order/communities.h"

/* To compare the sizes of two orders, a trial packs one column in every TRIAL_STRIDE, but at least
 * LEAST_TRIAL_COLUMNS if there are that many. */
#define TRIAL_STRIDE 16
#define LEAST_TRIAL_COLUMNS 8
/* The least saving, as a fraction of the size in name order, for which the new order is used. A
 * smaller one could be sampling error, and would not pay for sorting the ranks back into name
 * order. */
#define LEAST_GAIN 0.05

/* The memory needed to find the communities: NODE_BYTES for each node, and WORKING_BYTES
 * besides. */
#define NODE_BYTES (2 * sizeof(uint32_t))
#define WORKING_BYTES (4 * PRG_MIB)
/* Memory for what the graph file's writer still buffers while the communities are found, such as
 * the end of the name index. */
#define SLACK_BYTES (256 * PRG_KIB)

/* Checks that there will be enough memory to find the communities, and opens the spool. Edges that
 * the spool keeps in memory stay there during that search, so all go to disk unless the budget has
 * room for both the search and the allowance. */
static prg_status begin(prg_edge_consumer *consumer, uint64_t memory_bytes, prg_error *err)
{
    (void)memory_bytes;
    prg_ordering *self = (prg_ordering *)consumer;
    prg_job *job = self->next->job;
    prg_budget *budget = self->next->budget;
    uint64_t needed = self->counts->nodes * NODE_BYTES + WORKING_BYTES + SLACK_BYTES +
                      job->threads * PRG_TAPE_BYTES;
    if (needed > budget->limit_bytes)
        return prg_fail_short_of_memory(budget, needed - budget->limit_bytes, "--order communities",
                                        err);
    if (needed + budget->allowance_bytes > budget->limit_bytes)
        prg_budget_allow(budget, 0);
    return prg_edge_spool_open(&self->spool, job, budget, err);
}

static prg_status add(prg_edge_consumer *consumer, unsigned lane, const uint32_t *ends,
                      const double *weights, size_t count, bool symmetric, prg_error *err)
{
    return prg_edge_spool_add(&((prg_ordering *)consumer)->spool, lane, ends, weights, count,
                              symmetric, err);
}

void prg_ordering_init(prg_ordering *self, prg_writer *writer, prg_edge_sort *next)
{
    *self = (prg_ordering){{begin, add}, next, writer, .counts = prg_writer_counts(writer)};
}

void prg_ordering_close(prg_ordering *self)
{
    prg_edge_spool_close(&self->spool);
    prg_free(self->positions);
    prg_free(self->scratch);
    *self = (prg_ordering){0};
}

/* The node at segment->ends[end]: its position if by_position is set, else its node number. */
static uint32_t place_of(const prg_ordering *self, const prg_segment *segment, size_t end)
{
    if (!self->by_position)
        return segment->ends[end];
    __builtin_prefetch(&self->positions[prg_end_ahead(segment, end)]);
    return self->positions[segment->ends[end]];
}

static prg_status pass_all(void *context, unsigned worker, prg_segment *segment, prg_error *err)
{
    const prg_ordering *self = context;
    for (size_t i = 0, ends = segment->head.ends; i < ends; i++)
        segment->ends[i] = place_of(self, segment, i);
    return prg_pass_segment(self->edges, worker, segment, err);
}

/* Gives self->edges those of the segment's edges whose source is in a column chosen for the trial.
 * It adds reverse edges itself, since an edge and its reverse may be in different columns. */
static prg_status pass_trial(void *context, unsigned worker, prg_segment *segment, prg_error *err)
{
    const prg_ordering *self = context;
    bool mirror = self->next->rules.undirected || segment->head.flags & PRG_SEGMENT_SYMMETRIC;
    const unsigned column_bits = self->counts->column_bits;
    uint32_t ends[2 * PRG_SEGMENT_ENDS];
    size_t kept = 0;
    size_t first = !mirror && self->next->rules.reverse;
    for (size_t i = first, count = segment->head.ends; i < count; i += mirror ? 1 : 2) {
        uint32_t source = place_of(self, segment, i);
        uint32_t column = source >> column_bits;
        if ((unsigned)self->in_trial[column / 8] >> column % 8 & 1) {
            ends[2 * kept] = source;
            ends[2 * kept++ + 1] = place_of(self, segment, i ^ 1);
        }
    }
    return self->edges->add(self->edges, worker, ends, NULL, kept, false, err);
}

static prg_status sort_edges(prg_ordering *self, prg_edge_sort *sort, prg_tape_use use,
                             prg_segment_fn *pass, prg_error *err)
{
    uint64_t left = prg_budget_left(sort->budget);
    unsigned workers = (unsigned)prg_clamp(left / (PRG_SORTER_LANE_BYTES + PRG_PLAYER_BYTES), 1,
                                           sort->job->threads);
    self->edges = &sort->consumer;
    PRG_TRY(self->edges->begin(self->edges, prg_excess(left, workers * PRG_PLAYER_BYTES), err));
    return prg_edge_spool_play(&self->spool, use, workers, pass, self, err);
}

/* Marks one column in every `stride` in self->in_trial, and returns the stride. The columns are
 * spread evenly, since large communities come first and lone nodes last. */
static uint64_t choose_trial_columns(prg_ordering *self)
{
    uint64_t columns = prg_count_columns(self->counts);
    uint64_t stride = prg_clamp(columns / LEAST_TRIAL_COLUMNS, 1, TRIAL_STRIDE);
    for (uint64_t column = stride / 2; column < columns; column += stride)
        self->in_trial[column / 8] |= (uint8_t)(1U << column % 8);
    return stride;
}

/* Packs the columns marked in self->in_trial, by position or in name order, only to count their
 * edges and bytes in *result. Weights are left out: they take much the same room in any order. */
static prg_status run_trial(prg_ordering *self, bool by_position, prg_counts *result,
                            prg_error *err)
{
    prg_column_consumer trial = {
        .counts = {self->counts->nodes, .column_bits = self->counts->column_bits}};
    prg_edge_rules rules = {.drop_self_loops = self->next->rules.drop_self_loops};
    prg_edge_sort sort;
    prg_edge_sort_init(&sort, self->next->job, self->next->budget, &trial, rules);
    self->by_position = by_position;
    prg_status status = sort_edges(self, &sort, PRG_TAPE_KEEP, pass_trial, err);
    if (status == PRG_OK)
        status = prg_edge_sort_write(&sort, NULL, err);
    prg_edge_sort_close(&sort);
    *result = trial.counts;
    return status;
}

static double bits_per_edge(uint64_t bytes, double edges)
{
    return 8 * (double)bytes / edges;
}

static prg_status compare_orders(prg_ordering *self, bool *pays, prg_error *err)
{
    prg_job *job = self->next->job;
    prg_counts named;
    prg_counts found;
    prg_phase_begin(job, "comparing orders", PRG_UNIT_EDGES, 0);
    uint64_t stride = choose_trial_columns(self);
    PRG_TRY(run_trial(self, false, &named, err));
    PRG_TRY(run_trial(self, true, &found, err));
    *pays = false;
    if (named.edges == 0 || found.edges == 0) {
        prg_notice(job, "keeping name order, since there are too few edges to judge another");
        return PRG_OK;
    }

    /* Estimate the whole graph's edges: each column in the trial stands for `stride` columns. */
    double all_edges = (double)stride * (double)(named.edges + found.edges) / 2;
    double named_bits = bits_per_edge(named.block_bytes, (double)named.edges);
    double found_bits = bits_per_edge(found.block_bytes, (double)found.edges) +
                        bits_per_edge(prg_order_section_bytes(&found), all_edges);
    *pays = found_bits < (1 - LEAST_GAIN) * named_bits;
    if (!*pays)
        prg_notice(job,
                   "keeping name order, at about %.1f bits an edge; an order by communities would "
                   "take %.1f with its table, and so not save %.0f%%",
                   named_bits, found_bits, 100 * LEAST_GAIN);
    return PRG_OK;
}

prg_status prg_order_nodes(prg_ordering *self, prg_error *err)
{
    prg_job *job = self->next->job;
    prg_budget *budget = self->next->budget;
    uint64_t nodes = self->counts->nodes;
    PRG_TRY_ALLOC(self->positions, budget, nodes * sizeof(uint32_t), err);
    PRG_TRY_ALLOC(self->scratch, budget, nodes * sizeof(uint32_t), err);
    prg_set_sort_allowance(job, budget, WORKING_BYTES);
    PRG_TRY(prg_find_communities(&self->spool, nodes, self->positions, self->scratch, err));

    bool pays = true;
    if (!job->tuning.any_order_pays)
        PRG_TRY(compare_orders(self, &pays, err));
    if (pays) {
        for (uint64_t node = 0; node < nodes; node++)
            self->scratch[self->positions[node]] = (uint32_t)node;
        PRG_TRY(prg_writer_add_order(self->writer, self->scratch, err));
    }
    prg_free(self->scratch);
    self->scratch = NULL;

    self->by_position = pays;
    prg_phase_begin(job, "sorting", PRG_UNIT_EDGES, self->spool.edges);
    return sort_edges(self, self->next, PRG_TAPE_CONSUME, pass_all, err);
}
