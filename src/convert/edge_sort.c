#include "convert/edge_sort.h"

#include "base/sum.h"
#include "job/job.h"
#include "sort/merge.h"
#include "store/column_writer.h"

#define BATCH_EDGES 1024

/* Merges a part of the sorted edges, and writes its columns. */
typedef struct {
    prg_merge *merge;
    prg_column_writer *columns;
} part_writer;

struct prg_edge_sort {
    prg_job *job;
    prg_writer *writer;
    prg_edge_rules rules;
    prg_edge_coding coding;
    uint64_t columns;
    prg_sort_plan plan;
    prg_sorter *sorter;
    _Atomic uint64_t self_loops_dropped;
    part_writer workers[];
};

prg_status prg_edge_sort_create(prg_job *job, prg_writer *writer, prg_edge_rules rules,
                                uint64_t memory_bytes, prg_edge_sort **out, prg_error *err)
{
    prg_edge_sort *sort = prg_alloc(job, sizeof *sort + job->threads * sizeof(part_writer), err);
    *out = sort;
    if (!sort)
        return PRG_ERR_MEMORY;
    const prg_counts *counts = prg_writer_counts(writer);
    sort->job = job;
    sort->writer = writer;
    sort->rules = rules;
    sort->coding = prg_edge_coding_for(counts);
    sort->columns = prg_ceil_div(counts->nodes, UINT64_C(1) << counts->column_bits);
    sort->plan = (prg_sort_plan){.kind = rules.weighted ? PRG_SORT_PAIRS : PRG_SORT_KEYS,
                                 .lanes = job->threads,
                                 .memory_bytes = memory_bytes};
    prg_sort_plan_parts(&sort->plan, (sort->columns - 1) << sort->coding.column_shift,
                        sort->coding.column_shift, PRG_MAX_SORT_PARTS);

    prg_status status = rules.hold ? prg_edge_spool_begin(rules.hold, counts->nodes, err)
                                   : prg_sorter_create(job, &sort->plan, &sort->sorter, err);
    if (status != PRG_OK) {
        prg_edge_sort_destroy(sort);
        *out = NULL;
    }
    return status;
}

void prg_edge_sort_destroy(prg_edge_sort *sort)
{
    if (!sort)
        return;
    for (unsigned w = 0; w < sort->job->threads; w++) {
        prg_merge_close(sort->workers[w].merge);
        prg_column_writer_close(sort->workers[w].columns);
    }
    prg_sorter_destroy(sort->sorter);
    prg_free(sort);
}

/* Makes the sort's items of some edges, and returns how many words they take. */
PRG_SPECIALISED size_t encode(prg_edge_sort *sort, const uint32_t *ends, const double *weights,
                              size_t count, bool mirror, size_t width, uint64_t *words)
{
    const prg_edge_coding coding = sort->coding;
    const bool drop_self_loops = sort->rules.drop_self_loops;
    size_t used = 0;
    size_t dropped = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t source = ends[2 * i];
        uint32_t destination = ends[2 * i + 1];
        if (drop_self_loops && source == destination) {
            dropped++;
            continue;
        }
        uint64_t weight = prg_bits_of(weights ? weights[i] + 0.0 : 1.0); /* no minus zero */
        words[used++] = prg_edge_key(coding, source, destination);
        if (width == 2)
            words[used++] = weight;
        if (!mirror || source == destination)
            continue;
        words[used++] = prg_edge_key(coding, destination, source);
        if (width == 2)
            words[used++] = weight;
    }
    if (dropped > 0)
        sort->self_loops_dropped += dropped;
    return used;
}

prg_status prg_edge_sort_add(prg_edge_sort *sort, unsigned lane, const uint32_t *ends,
                             const double *weights, size_t count, bool symmetric, prg_error *err)
{
    if (sort->rules.hold)
        return prg_edge_spool_add(sort->rules.hold, lane, ends, weights, count, symmetric, err);
    bool mirror = symmetric || sort->rules.undirected;
    for (size_t done = 0; done < count; done += BATCH_EDGES) {
        uint64_t words[4 * BATCH_EDGES];
        size_t edges = prg_min(count - done, BATCH_EDGES);
        size_t items = sort->rules.weighted
                           ? encode(sort, ends + 2 * done, weights ? weights + done : NULL, edges,
                                    mirror, 2, words) /
                                 2
                           : encode(sort, ends + 2 * done, NULL, edges, mirror, 1, words);
        PRG_TRY(prg_sorter_add(sort->sorter, lane, words, items, err));
    }
    return PRG_OK;
}

/* Distinct edges on their way to a column writer. The last may yet get more duplicates. */
typedef struct {
    size_t count;
    prg_sum last_weight;
    uint64_t keys[BATCH_EDGES + 1];
    double weights[BATCH_EDGES + 1];
} distinct_edges;

static void add_unweighted(distinct_edges *edges, const uint64_t *keys, size_t count)
{
    size_t used = edges->count;
    uint64_t last = used > 0 ? edges->keys[used - 1] : ~keys[0];
    for (size_t i = 0; i < count; i++) {
        edges->keys[used] = keys[i];
        used += keys[i] != last;
        last = keys[i];
    }
    edges->count = used;
}

/* The weights of an edge come in rising order, so their sum does not depend on the input's. */
static void add_weighted(distinct_edges *edges, const uint64_t *items, size_t count,
                         prg_edge_rules rules)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t key = *items++;
        double weight = rules.weighted ? prg_double_of(*items++) : 1;
        bool repeated = edges->count > 0 && key == edges->keys[edges->count - 1];
        if (repeated && rules.sum_duplicates)
            prg_sum_add(&edges->last_weight, weight);
        else
            edges->last_weight = (prg_sum){weight, 0};
        edges->count += !repeated;
        edges->keys[edges->count - 1] = key;
        edges->weights[edges->count - 1] = prg_sum_total(edges->last_weight);
    }
}

static prg_status pass_on(const prg_edge_sort *sort, prg_column_writer *columns,
                          distinct_edges *edges, const uint64_t *items, size_t count,
                          prg_error *err)
{
    bool has_weights = prg_rules_make_weights(sort->rules);
    for (size_t done = 0; done < count; done += BATCH_EDGES) {
        size_t taken = prg_min(count - done, BATCH_EDGES);
        if (has_weights)
            add_weighted(edges, items + (sort->rules.weighted ? 2 * done : done), taken,
                         sort->rules);
        else
            add_unweighted(edges, items + done, taken);

        size_t last = edges->count - 1;
        PRG_TRY(prg_column_writer_add(columns, edges->keys, has_weights ? edges->weights : NULL,
                                      last, err));
        edges->keys[0] = edges->keys[last];
        edges->weights[0] = edges->weights[last];
        edges->count = 1;
    }
    return prg_phase_advance(sort->job, count, err);
}

static prg_status write_part(void *context, unsigned worker, uint64_t part, prg_error *err)
{
    prg_edge_sort *sort = context;
    const part_writer *self = &sort->workers[worker];
    unsigned part_bits = sort->plan.part_shift - sort->coding.column_shift;
    prg_column_writer_begin(self->columns, part, part << part_bits);
    PRG_TRY(prg_merge_seek(self->merge, (uint32_t)part, err));

    distinct_edges edges = {0};
    for (size_t count = 1; count > 0;) {
        const uint64_t *items;
        PRG_TRY(prg_merge_read(self->merge, &items, &count, err));
        PRG_TRY(pass_on(sort, self->columns, &edges, items, count, err));
    }
    PRG_TRY(prg_column_writer_add(self->columns, edges.keys,
                                  prg_rules_make_weights(sort->rules) ? edges.weights : NULL,
                                  edges.count, err));
    return prg_column_writer_end(self->columns, prg_min((part + 1) << part_bits, sort->columns),
                                 err);
}

prg_status prg_edge_sort_write(prg_edge_sort *sort, const char *phase, prg_edge_losses *losses,
                               prg_error *err)
{
    prg_job *job = sort->job;
    PRG_TRY(prg_sorter_finish(sort->sorter, err));
    uint64_t items = prg_sorter_count(sort->sorter);

    size_t least_bytes = prg_column_writer_least_bytes(prg_rules_make_weights(sort->rules));
    uint64_t free_bytes = prg_memory_free(job);
    unsigned workers = (unsigned)prg_clamp(free_bytes / (least_bytes + PRG_MERGE_LEAST_BYTES), 1,
                                           prg_min(job->threads, sort->plan.parts));
    uint64_t spare = prg_excess(free_bytes / workers, least_bytes + PRG_MERGE_LEAST_BYTES);
    /* A queue that holds a whole part is never waited on, and twice the mean allows for skew. */
    uint64_t queue_bytes = prg_min(spare / 3, 2 * sizeof(uint64_t) * items / sort->plan.parts);
    for (unsigned w = 0; w < workers; w++) {
        PRG_TRY(prg_column_writer_open(job, sort->writer, least_bytes + queue_bytes,
                                       &sort->workers[w].columns, err));
        PRG_TRY(prg_merge_open(sort->sorter, PRG_MERGE_LEAST_BYTES + spare - queue_bytes,
                               &sort->workers[w].merge, err));
    }

    if (phase)
        prg_phase_begin(job, phase, PRG_UNIT_EDGES, items);
    PRG_TRY(prg_parallel_for(job, workers, sort->plan.parts, write_part, sort, err));
    *losses =
        (prg_edge_losses){items - prg_writer_counts(sort->writer)->edges, sort->self_loops_dropped};
    return PRG_OK;
}
