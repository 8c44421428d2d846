#include "convert/order/ordering.h"

#include "convert/numbering/numbering.h"
#include "convert/order/communities.h"
#include "job/job.h"
#include "sort/sorter.h"
#include "store/order.h"

/* A trial packs one column in so many, but no fewer than the least. */
#define TRIAL_STRIDE 16
#define LEAST_TRIAL_COLUMNS 8
/* A smaller gain could be the trial's error, and would not pay for restoring name order. */
#define LEAST_GAIN 0.05

typedef struct {
    prg_job *job;
    prg_writer *writer;
    prg_edge_spool *hold;
    prg_edge_rules rules;
    uint32_t *positions; /* by node */
    uint32_t *scratch;

    /* Of the pass over the edges that is under way. */
    bool by_position;
    prg_edge_sort *edges;
    prg_writer *trial;
    unsigned column_bits;
    uint64_t stride;
    uint8_t in_trial[PRG_MAX_COLUMNS / 8]; /* a bit for each column */
} ordering;

/* Where an end stands in the order of this pass. */
static uint32_t place_of(const ordering *self, const prg_segment *segment, size_t end)
{
    if (!self->by_position)
        return segment->ends[end];
    __builtin_prefetch(&self->positions[prg_end_ahead(segment, end)]);
    return self->positions[segment->ends[end]];
}

static prg_status pass_all(void *context, unsigned worker, prg_segment *segment, prg_error *err)
{
    const ordering *self = context;
    for (size_t i = 0, ends = segment->head.ends; i < ends; i++)
        segment->ends[i] = place_of(self, segment, i);
    return prg_pass_segment(self->edges, worker, segment, err);
}

/* Mirrors the edges itself, since an edge and its mirror image are in different columns. */
static prg_status pass_trial(void *context, unsigned worker, prg_segment *segment, prg_error *err)
{
    const ordering *self = context;
    bool mirror = self->rules.undirected || segment->head.flags & PRG_SEGMENT_SYMMETRIC;
    uint32_t ends[2 * PRG_SEGMENT_ENDS];
    size_t kept = 0;
    for (size_t i = 0, count = segment->head.ends; i < count; i += mirror ? 1 : 2) {
        uint32_t source = place_of(self, segment, i);
        uint32_t column = source >> self->column_bits;
        if ((unsigned)self->in_trial[column / 8] >> column % 8 & 1) {
            ends[2 * kept] = source;
            ends[2 * kept++ + 1] = place_of(self, segment, i ^ 1);
        }
    }
    return prg_edge_sort_add(self->edges, worker, ends, NULL, kept, false, err);
}

static prg_status sort_edges(ordering *self, prg_writer *writer, prg_edge_rules rules,
                             prg_tape_use use, prg_segment_fn *pass, prg_error *err)
{
    prg_job *job = self->job;
    uint64_t free_bytes = prg_memory_free(job);
    unsigned workers = (unsigned)prg_clamp(free_bytes / (PRG_SORTER_LANE_BYTES + PRG_PLAYER_BYTES),
                                           1, job->threads);
    PRG_TRY(prg_edge_sort_create(
        job, writer, rules, prg_excess(free_bytes, workers * PRG_PLAYER_BYTES), &self->edges, err));
    return prg_edge_spool_play(self->hold, use, workers, pass, self, err);
}

/* They are spread evenly, since large communities come first and lone nodes last. */
static void choose_trial_columns(ordering *self)
{
    const prg_counts *counts = prg_writer_counts(self->writer);
    uint64_t columns = prg_ceil_div(counts->nodes, UINT64_C(1) << counts->column_bits);
    self->stride = prg_clamp(columns / LEAST_TRIAL_COLUMNS, 1, TRIAL_STRIDE);
    self->column_bits = counts->column_bits;
    for (uint64_t column = self->stride / 2; column < columns; column += self->stride)
        self->in_trial[column / 8] |= (uint8_t)(1U << column % 8);
}

/* Weights are left out: they take much the same room in any order. */
static prg_status run_trial(ordering *self, bool by_position, prg_counts *result, prg_error *err)
{
    prg_edge_rules rules = {.drop_self_loops = self->rules.drop_self_loops};
    self->by_position = by_position;
    PRG_TRY(prg_writer_open_trial(self->writer, &self->trial, err));
    PRG_TRY(sort_edges(self, self->trial, rules, PRG_TAPE_KEEP, pass_trial, err));
    PRG_TRY(prg_edge_sort_write(self->edges, NULL, &(prg_edge_losses){0}, err));
    *result = *prg_writer_counts(self->trial);
    prg_edge_sort_destroy(self->edges);
    self->edges = NULL;
    prg_writer_discard(self->trial);
    self->trial = NULL;
    return PRG_OK;
}

static double bits_per_edge(uint64_t bytes, double edges)
{
    return 8 * (double)bytes / edges;
}

static prg_status judge(ordering *self, bool *pays, prg_error *err)
{
    prg_counts named;
    prg_counts found;
    prg_phase_begin(self->job, "comparing orders", PRG_UNIT_EDGES, 0);
    choose_trial_columns(self);
    PRG_TRY(run_trial(self, false, &named, err));
    PRG_TRY(run_trial(self, true, &found, err));
    *pays = false;
    if (named.edges == 0 || found.edges == 0) {
        prg_notice(self->job, "keeping name order, since there are too few edges to judge another");
        return PRG_OK;
    }

    /* Each column tried stands for `stride` of them. */
    double all_edges = (double)self->stride * (double)(named.edges + found.edges) / 2;
    double named_bits = bits_per_edge(named.block_bytes, (double)named.edges);
    double found_bits = bits_per_edge(found.block_bytes, (double)found.edges) +
                        bits_per_edge(prg_order_section_bytes(&found), all_edges);
    *pays = found_bits < (1 - LEAST_GAIN) * named_bits;
    if (!*pays)
        prg_notice(self->job,
                   "keeping name order, at about %.1f bits an edge; an order by communities would "
                   "take %.1f with its table, and so not save %.0f%%",
                   named_bits, found_bits, 100 * LEAST_GAIN);
    return PRG_OK;
}

static prg_status order(ordering *self, prg_error *err)
{
    prg_job *job = self->job;
    uint64_t nodes = prg_writer_counts(self->writer)->nodes;
    prg_spill_allow(job, 0);
    if (!(self->positions = prg_alloc(job, nodes * sizeof(uint32_t), err)) ||
        !(self->scratch = prg_alloc(job, nodes * sizeof(uint32_t), err)))
        return PRG_ERR_MEMORY;
    prg_spill_allow_spare(job, PRG_ORDERING_BYTES);
    PRG_TRY(prg_find_communities(job, self->hold, nodes, self->positions, self->scratch, err));

    bool pays = true;
    if (!job->tuning.any_order_pays)
        PRG_TRY(judge(self, &pays, err));
    if (pays) {
        for (uint64_t node = 0; node < nodes; node++)
            self->scratch[self->positions[node]] = (uint32_t)node;
        PRG_TRY(prg_writer_add_order(self->writer, self->scratch, err));
    }
    prg_free(self->scratch);
    self->scratch = NULL;

    self->by_position = pays;
    prg_phase_begin(job, "sorting", PRG_UNIT_EDGES, prg_edge_spool_count(self->hold));
    return sort_edges(self, self->writer, self->rules, PRG_TAPE_CONSUME, pass_all, err);
}

prg_status prg_order_nodes(prg_job *job, prg_writer *writer, prg_edge_rules rules,
                           prg_edge_sort **edges, prg_error *err)
{
    ordering self = {.job = job, .writer = writer, .hold = rules.hold, .rules = rules};
    self.rules.hold = NULL;
    prg_status status = order(&self, err);
    prg_free(self.positions);
    prg_free(self.scratch);
    prg_writer_discard(self.trial);
    *edges = self.edges;
    return status;
}
