/* verify.c: checking a whole graph file: first every checksum, then that its sections are
 * consistent. */
#include "base/sum.h"
#include "job/progress.h"
#include "store/by_node.h"
#include "store/degrees.h"
#include "store/edges.h"
#include "store/fields/verify_fields.h"
#include "store/names/name_order.h"
#include "store/names/names.h"

#include <float.h>
#include <math.h>

typedef struct {
    const prg_graph *graph;
    prg_budget budget;
    uint8_t *buffer; /* a chunk, or the previous name */
    prg_name_reader *names;
    prg_degree_reader degrees;

    /* Totals of the edges seen so far. The arrays are by node, for the current column. */
    uint64_t column;
    uint32_t *out_degrees;
    prg_sum *out_weights;
    uint64_t least_next_edge; /* the next edge's destination << 32 | source is at least this */
    prg_counts totals;
} verifier;

static prg_status check_chunks(verifier *self, prg_error *err)
{
    const prg_graph *graph = self->graph;
    uint64_t footer_offset = graph->file.size - sizeof(prg_file_footer) - PRG_CHUNK_FRAME_BYTES;
    uint64_t identity = 0;
    prg_phase_begin(graph->job, "checking bytes", PRG_UNIT_BYTES, footer_offset);
    for (uint64_t offset = sizeof(prg_file_header); offset < footer_offset;) {
        uint32_t bytes;
        PRG_TRY(prg_file_read_at(&graph->file, offset, &bytes, sizeof bytes, err));
        if (bytes > PRG_MAX_PAYLOAD_BYTES || bytes + PRG_CHUNK_FRAME_BYTES > footer_offset - offset)
            return prg_damaged(graph, offset, "impossible length", err);
        PRG_TRY(prg_chunk_read(graph, offset, self->buffer, bytes, err));
        identity =
            prg_extend_identity(identity, prg_load64(self->buffer + PRG_CHUNK_HEAD_BYTES + bytes));
        offset += bytes + PRG_CHUNK_FRAME_BYTES;
        PRG_TRY(prg_phase_advance(graph->job, bytes + PRG_CHUNK_FRAME_BYTES, err));
    }
    if (identity != graph->info.identity)
        return prg_damaged(graph, footer_offset, "its parts come from different files", err);
    return PRG_OK;
}

static prg_status check_names(verifier *self, prg_error *err)
{
    const prg_graph *graph = self->graph;
    bool by_value = graph->info.integer_names;
    prg_name before = {(const char *)self->buffer, 0};
    for (uint32_t node = 0; node < graph->info.nodes; node++) {
        prg_name name;
        PRG_TRY(prg_name_of(self->names, node, &name, err));
        if ((by_value && !prg_name_is_integer(name)) ||
            (node > 0 && prg_compare_names(before, name, by_value) >= 0))
            return prg_damaged(graph, graph->sections[PRG_SECTION_NAMES].offset,
                               "names are out of order", err);
        memcpy(self->buffer, name.bytes, name.length);
        before.length = name.length;
    }
    return PRG_OK;
}

static prg_status check_order(const prg_graph *graph, prg_budget *budget, prg_error *err)
{
    prg_job *job = graph->job;
    PRG_TRY(prg_require_memory(budget, PRG_BY_NODE_BYTES, "checking the order", err));
    prg_set_sort_allowance(job, budget, PRG_BY_NODE_BYTES);
    prg_phase_begin(job, "checking the order", PRG_UNIT_NODES, graph->info.nodes);
    prg_by_node sort = {.graph = graph, .budget = budget, .end = graph->info.nodes};
    prg_status status = prg_by_node_add_all(&sort, err);
    if (status == PRG_OK)
        status = prg_by_node_visit(&sort, job->threads, prg_budget_left(budget), NULL, NULL, err);
    prg_sorter_destroy(sort.sorter);
    return status;
}

static prg_status fail_edges(const verifier *self, const char *cause, prg_error *err)
{
    return prg_damaged(self->graph, self->graph->sections[PRG_SECTION_EDGES].offset, cause, err);
}

static prg_status close_column(verifier *self, prg_error *err)
{
    const prg_degree_reader *stored = &self->degrees;
    uint64_t edges = 0;
    PRG_TRY(prg_read_degrees(&self->degrees, self->column, err));
    for (size_t i = 0; i < prg_column_nodes(self->graph, self->column); i++) {
        double weight = prg_sum_total(self->out_weights[i]);
        if (stored->degrees[i] != self->out_degrees[i] ||
            (stored->weights && !(fabs(stored->weights[i] - weight) <= DBL_EPSILON * weight)))
            return fail_edges(self, "degrees do not match the edges", err);
        self->totals.sinks += weight == 0;
        edges += self->out_degrees[i];
        self->out_degrees[i] = 0;
        self->out_weights[i] = (prg_sum){0};
    }
    self->column++;
    self->least_next_edge = 0;
    self->totals.edges += edges;
    return prg_phase_advance(self->graph->job, edges, err);
}

static prg_status check_edge(void *context, prg_edge edge, prg_error *err)
{
    verifier *self = context;
    uint64_t column = edge.source >> self->graph->counts.column_bits;
    while (self->column < column)
        PRG_TRY(close_column(self, err));
    uint64_t place = (uint64_t)edge.destination << 32 | edge.source;
    if (column < self->column || place < self->least_next_edge)
        return fail_edges(self, "edges are out of order", err);
    self->least_next_edge = place + 1;

    size_t source = edge.source & (prg_column_width(self->graph) - 1);
    self->out_degrees[source]++;
    prg_sum_add(&self->out_weights[source], edge.weight);
    self->totals.self_loops += edge.source == edge.destination;
    return PRG_OK;
}

static prg_status check_edges(verifier *self, prg_error *err)
{
    const prg_graph *graph = self->graph;
    prg_phase_begin(graph->job, "checking edges", PRG_UNIT_EDGES, graph->info.edges);
    PRG_TRY(prg_graph_scan_edges(graph, &self->budget, check_edge, self, err));
    while (self->column < graph->info.columns)
        PRG_TRY(close_column(self, err));
    if (self->totals.edges != graph->info.edges || self->totals.sinks != graph->info.sinks ||
        self->totals.self_loops != graph->info.self_loops)
        return fail_edges(self, "counts do not match the edges", err);
    return PRG_OK;
}

static prg_status check_all(verifier *self, prg_error *err)
{
    const prg_graph *graph = self->graph;
    prg_budget *budget = &self->budget;
    size_t width = prg_column_width(graph);
    PRG_TRY_ALLOC(self->buffer, budget, PRG_MAX_PAYLOAD_BYTES + PRG_CHUNK_FRAME_BYTES, err);
    PRG_TRY_ALLOC(self->out_degrees, budget, width * sizeof *self->out_degrees, err);
    PRG_TRY_ALLOC(self->out_weights, budget, width * sizeof *self->out_weights, err);
    PRG_TRY(prg_name_reader_open(graph, budget, &self->names, err));
    PRG_TRY(prg_degree_reader_open(graph, budget, &self->degrees, err));
    PRG_TRY(check_chunks(self, err));
    PRG_TRY(check_names(self, err));
    if (graph->info.reordered)
        PRG_TRY(check_order(graph, budget, err));
    PRG_TRY(check_edges(self, err));
    PRG_TRY(prg_verify_fields(graph, budget, err));
    prg_phase_end(graph->job);
    return PRG_OK;
}

prg_status prg_graph_verify(prg_graph *graph, prg_error *err)
{
    verifier self = {.graph = graph, .budget = prg_budget_share(&graph->job->budget, PRG_NO_LIMIT)};
    prg_status status = check_all(&self, err);
    prg_free(self.buffer);
    prg_free(self.out_degrees);
    prg_free(self.out_weights);
    prg_name_reader_close(self.names);
    prg_degree_reader_close(&self.degrees);
    prg_budget_close(&self.budget);
    return status;
}
