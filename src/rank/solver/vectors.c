#include "rank/solver/vectors.h"

#include "base/avx2.h"
#include "lookup/node_weights.h"
#include "store/degrees.h"

#include <math.h>

static size_t bytes_per_node(const prg_vectors *vectors)
{
    size_t bytes = 0;
    for (prg_vector_kind kind = 0; kind < PRG_VECTOR_KINDS; kind++)
        bytes += vectors->node_bytes[kind];
    return bytes;
}

/* Without --start, PRG_START has only its buffers until prg_vectors_restart needs more. */
static size_t reserved_per_node(const prg_vectors *vectors, const prg_problem *problem,
                                prg_vector_kind kind)
{
    return kind == PRG_START && !problem->start ? 0 : vectors->node_bytes[kind];
}

prg_solver_needs prg_vectors_init(prg_vectors *vectors, const prg_layout *layout,
                                  const prg_problem *problem)
{
    const prg_arithmetic *arithmetic = layout->arithmetic;
    size_t history_bytes = problem->plain ? 0 : PRG_ANDERSON_DEPTH * sizeof(uint16_t);
    bool may_start = problem->start || problem->checkpoint_dir;
    *vectors = (prg_vectors){
        .layout = layout,
        .graph = layout->graph,
        .partition = layout->partition,
        .arithmetic = arithmetic,
        .solved_return = problem->solved_return,
        .node_bytes = {[PRG_CONTRIBUTIONS] = arithmetic->sum_bytes,
                       [PRG_RESIDUAL] = sizeof(double),
                       [PRG_SCORES] = sizeof(double),
                       [PRG_DIVISORS] =
                           prg_divisors_are_doubles(arithmetic) ? sizeof(double) : sizeof(uint32_t),
                       [PRG_HEAVIEST] = arithmetic == &prg_fixed32_whole ? sizeof(uint16_t) : 0,
                       [PRG_JUMP] = problem->seeds ? sizeof(double) : 0,
                       [PRG_CHANGES] = history_bytes,
                       [PRG_INFLOWS] = history_bytes,
                       [PRG_START] = may_start ? sizeof(double) : 0}};
    size_t reserved_bytes = 0;
    for (prg_vector_kind kind = 0; kind < PRG_VECTOR_KINDS; kind++)
        reserved_bytes += reserved_per_node(vectors, problem, kind);
    uint64_t rounding_bytes = 8 * PRG_KIB + prg_page_waste(layout->budget->cap->page_bytes);
    return (prg_solver_needs){.worker_bytes = PRG_SLICE_NODES * bytes_per_node(vectors),
                              .vector_bytes = layout->partition->nodes * reserved_bytes +
                                              rounding_bytes * PRG_VECTOR_KINDS};
}

void prg_vectors_close(prg_vectors *vectors)
{
    for (prg_vector_kind kind = 0; kind < PRG_VECTOR_KINDS; kind++)
        prg_extent_release(&vectors->extents[kind]);
    prg_free(vectors->buffers);
    vectors->buffers = NULL;
}

prg_slice prg_slice_at(const prg_vectors *vectors, unsigned worker, uint64_t range, size_t within)
{
    const prg_graph *graph = vectors->graph;
    size_t range_nodes = prg_column_nodes(graph, vectors->partition->ranges.first + range);
    prg_slice slice = {.vectors = vectors,
                       .first_node = range * prg_column_width(graph) + within,
                       .nodes = prg_min(prg_excess(range_nodes, within), PRG_SLICE_NODES)};
    uint8_t *buffer = vectors->buffers + worker * bytes_per_node(vectors) * PRG_SLICE_NODES;
    for (prg_vector_kind kind = 0; slice.nodes > 0 && kind < PRG_VECTOR_KINDS; kind++) {
        size_t bytes = vectors->node_bytes[kind];
        if (bytes > 0)
            slice.of[kind] =
                prg_extent_place(&vectors->extents[kind], slice.first_node * bytes, buffer);
        buffer += bytes * PRG_SLICE_NODES;
    }
    return slice;
}

prg_slice prg_slice_from(const prg_vectors *vectors, uint64_t node)
{
    size_t width = prg_column_width(vectors->graph);
    return prg_slice_at(vectors, 0, node / width, node % width);
}

prg_status prg_slice_read_part(const prg_slice *slice, prg_vector_kind kind, size_t bytes,
                               prg_error *err)
{
    const prg_vectors *vectors = slice->vectors;
    if (bytes == 0)
        return PRG_OK;
    return prg_extent_read(&vectors->extents[kind], slice->first_node * vectors->node_bytes[kind],
                           slice->of[kind], bytes, err);
}

prg_status prg_slice_write_part(const prg_slice *slice, prg_vector_kind kind, size_t at,
                                size_t bytes, prg_error *err)
{
    const prg_vectors *vectors = slice->vectors;
    if (bytes == 0)
        return PRG_OK;
    return prg_extent_write(&vectors->extents[kind],
                            slice->first_node * vectors->node_bytes[kind] + at,
                            (uint8_t *)slice->of[kind] + at, bytes, err);
}

prg_status prg_slice_read(const prg_slice *slice, unsigned kinds, prg_error *err)
{
    for (prg_vector_kind kind = 0; kind < PRG_VECTOR_KINDS; kind++)
        if (kinds & PRG_ONLY(kind))
            PRG_TRY(prg_slice_read_part(slice, kind,
                                        slice->nodes * slice->vectors->node_bytes[kind], err));
    return PRG_OK;
}

prg_status prg_slice_write(const prg_slice *slice, unsigned kinds, prg_error *err)
{
    for (prg_vector_kind kind = 0; kind < PRG_VECTOR_KINDS; kind++)
        if (kinds & PRG_ONLY(kind))
            PRG_TRY(prg_slice_write_part(slice, kind, 0,
                                         slice->nodes * slice->vectors->node_bytes[kind], err));
    return PRG_OK;
}

typedef struct {
    const prg_vectors *vectors;
    const prg_problem *problem;
    prg_degree_reader *readers; /* by worker */
} divisor_loading;

/* The file allows an out-weight to be off by a rounding. If it is wrong by more, the first pass
 * finds that the units sent and received differ. */
static void make_whole(double *out_weights, size_t nodes, uint64_t total_weight)
{
    const double most = (double)total_weight;
    for (size_t i = 0; i < nodes; i++)
        out_weights[i] = nearbyint(out_weights[i] < most ? out_weights[i] : most);
}

/* To save buffers, puts the out-weights in the place of the reader's degrees, and the entries of
 * PRG_HEAVIEST in the place of its out-weights. An edge is at its heaviest if all the node's others
 * weigh 1. */
static void narrow_out_weights(prg_degree_reader *reader, size_t nodes, uint64_t largest_weight)
{
    for (size_t i = 0; i < nodes; i++) {
        uint32_t out_weight = (uint32_t)reader->weights[i];
        uint16_t heaviest =
            (uint16_t)prg_min(prg_excess(out_weight, reader->degrees[i]) + 1, largest_weight);
        reader->degrees[i] = out_weight;
        memcpy((uint8_t *)reader->weights + i * sizeof heaviest, &heaviest, sizeof heaviest);
    }
}

static prg_status write_column(const prg_vectors *vectors, prg_vector_kind kind, uint64_t index,
                               const void *entries, size_t nodes, prg_error *err)
{
    size_t bytes = vectors->node_bytes[kind];
    return prg_extent_write(&vectors->extents[kind],
                            index * prg_column_width(vectors->graph) * bytes, entries,
                            nodes * bytes, err);
}

static prg_status load_column_divisors(void *context, unsigned worker, uint64_t index,
                                       prg_error *err)
{
    const divisor_loading *self = context;
    const prg_vectors *vectors = self->vectors;
    uint64_t column = vectors->partition->ranges.first + index;
    prg_degree_reader *reader = &self->readers[worker];
    if (!reader->graph)
        PRG_TRY(prg_degree_reader_open(vectors->graph, vectors->layout->budget, reader, err));
    PRG_TRY(prg_read_degrees(reader, column, err));

    size_t nodes = prg_column_nodes(vectors->graph, column);
    if (vectors->arithmetic->weights == PRG_WHOLE_WEIGHTS)
        make_whole(reader->weights, nodes, self->problem->total_weight);
    if (vectors->node_bytes[PRG_HEAVIEST] > 0) {
        narrow_out_weights(reader, nodes, self->problem->largest_weight);
        PRG_TRY(write_column(vectors, PRG_HEAVIEST, index, reader->weights, nodes, err));
    }
    const void *divisors = prg_divisors_are_doubles(vectors->arithmetic)
                               ? (const void *)reader->weights
                               : reader->degrees;
    return write_column(vectors, PRG_DIVISORS, index, divisors, nodes, err);
}

/* Fills PRG_DIVISORS with the out-degrees or out-weights from the graph file. The degree readers
 * use memory that is set aside for the sweep, which is not yet open. */
static prg_status load_divisors(const prg_vectors *vectors, const prg_problem *problem,
                                prg_error *err)
{
    prg_job *job = vectors->graph->job;
    unsigned workers = vectors->layout->workers;
    divisor_loading self = {.vectors = vectors, .problem = problem};
    PRG_TRY_ALLOC(self.readers, vectors->layout->budget, workers * sizeof *self.readers, err);
    prg_status status =
        prg_parallel_for(&job->pool, workers, prg_range_count(vectors->partition->ranges),
                         load_column_divisors, &self, err);
    for (unsigned w = 0; w < workers; w++)
        prg_degree_reader_close(&self.readers[w]);
    prg_free(self.readers);
    return status;
}

/* Fills vector `kind` so that it sums to 1 over the graph. Each node that `weights` does not list
 * gets `unlisted`, and the listed nodes share the rest in proportion to their weights. */
static prg_status load_weights(const prg_vectors *vectors, prg_vector_kind kind,
                               const prg_node_weights *weights, double unlisted, prg_error *err)
{
    uint64_t nodes = vectors->graph->info.nodes;
    PRG_TRY(prg_tape_rewind(weights->entries, PRG_TAPE_KEEP, err));
    uint64_t listed = prg_tape_left(weights->entries) / sizeof(prg_node_weight);
    double rest = 1 - unlisted * (double)(nodes - listed);
    const prg_partition *partition = vectors->partition;
    prg_node_weight entry;
    PRG_TRY(prg_seek_weight(weights, partition->first_node, &entry, err));

    for (uint64_t node = 0; node < partition->nodes;) {
        prg_slice slice = prg_slice_from(vectors, node);
        double *values = slice.of[kind];
        for (size_t i = 0; i < slice.nodes; i++, node++) {
            bool has_weight = entry.node == partition->first_node + node;
            values[i] = has_weight ? entry.weight / weights->total * rest : unlisted;
            if (has_weight)
                PRG_TRY(prg_next_weight(weights->entries, &entry, err));
        }
        PRG_TRY(prg_slice_write(&slice, PRG_ONLY(kind), err));
    }
    return PRG_OK;
}

static prg_status reserve(prg_vectors *vectors, const prg_problem *problem, prg_error *err)
{
    prg_job *job = vectors->graph->job;
    for (prg_vector_kind kind = 0; kind < PRG_VECTOR_KINDS; kind++) {
        uint64_t bytes = vectors->partition->nodes * reserved_per_node(vectors, problem, kind);
        /* Scores that take much memory go to disk: they outlive the solver, and sorting them needs
         * memory too. */
        bool crowds = kind == PRG_SCORES && bytes > job->cap.bytes / 3;
        if (bytes > 0)
            PRG_TRY(prg_extent_reserve(&job->spill, vectors->layout->budget, bytes,
                                       crowds ? PRG_ON_DISK : PRG_ANYWHERE, &vectors->extents[kind],
                                       err));
    }
    return PRG_OK;
}

prg_status prg_vectors_open(prg_vectors *vectors, const prg_problem *problem, prg_error *err)
{
    const prg_layout *layout = vectors->layout;
    vectors->use_avx2 = layout->kernel != &prg_kernel_portable && prg_has_avx2();
    prg_set_allowance(vectors->graph->job, layout->budget, layout->vector_bytes);
    PRG_TRY(reserve(vectors, problem, err));
    prg_budget_allow(layout->budget, 0);

    PRG_TRY_ALLOC(vectors->buffers, vectors->layout->budget,
                  layout->workers * bytes_per_node(vectors) * PRG_SLICE_NODES, err);
    PRG_TRY(load_divisors(vectors, problem, err));
    if (problem->seeds)
        PRG_TRY(load_weights(vectors, PRG_JUMP, problem->seeds, 0, err));
    /* A node that --start does not list is taken to be new, with few in-links. So it starts with
     * just what uniform jumps give it, or with 0 if there are seeds. */
    double new_node =
        problem->seeds ? 0 : (1 - problem->damping) / (double)vectors->graph->info.nodes;
    return problem->start ? load_weights(vectors, PRG_START, problem->start, new_node, err)
                          : PRG_OK;
}

prg_status prg_vectors_restart(prg_vectors *vectors, prg_error *err)
{
    uint64_t nodes = vectors->partition->nodes;
    prg_extent *extent = &vectors->extents[PRG_START];
    if (extent->bytes == 0 && nodes > 0)
        PRG_TRY(prg_extent_reserve(&vectors->graph->job->spill, vectors->layout->budget,
                                   nodes * sizeof(double), PRG_ON_DISK, extent, err));
    for (uint64_t node = 0; node < nodes;) {
        prg_slice slice = prg_slice_from(vectors, node);
        PRG_TRY(prg_slice_read(&slice, PRG_ONLY(PRG_SCORES) | PRG_ONLY(PRG_RESIDUAL), err));
        const double *estimate = slice.of[PRG_SCORES];
        const double *residual = slice.of[PRG_RESIDUAL];
        double *start = slice.of[PRG_START];
        for (size_t i = 0; i < slice.nodes; i++)
            start[i] = estimate[i] + residual[i];
        PRG_TRY(prg_slice_write(&slice, PRG_ONLY(PRG_START), err));
        node += slice.nodes;
    }
    return PRG_OK;
}
