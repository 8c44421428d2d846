#include "convert/edge_sort.h"

#include "base/sum.h"
#include "job/progress.h"

#define BATCH_EDGES 1024

/* Whether the graph has weights. Summing duplicates gives it some even if the input has none. */
static bool makes_weights(prg_edge_rules rules)
{
    return rules.weighted || rules.sum_duplicates;
}

static prg_status begin(prg_edge_consumer *consumer, uint64_t memory_bytes, prg_error *err)
{
    prg_edge_sort *sort = (prg_edge_sort *)consumer;
    sort->columns->counts.flags |= makes_weights(sort->rules) ? PRG_GRAPH_WEIGHTED : 0;
    sort->coding = prg_edge_coding_for(&sort->columns->counts);
    sort->plan = (prg_sort_plan){.kind = sort->rules.weighted ? PRG_SORT_PAIRS : PRG_SORT_KEYS,
                                 .lanes = sort->job->threads,
                                 .memory_bytes = memory_bytes};
    prg_sort_plan_parts(
        &sort->plan, (prg_count_columns(&sort->columns->counts) - 1) << sort->coding.column_shift,
        sort->coding.column_shift, PRG_MAX_SORT_PARTS);
    return prg_sorter_create(sort->job, sort->budget, &sort->plan, &sort->sorter, err);
}

/* Encodes edges into `words` as sort items: a key, and if `width` is 2 a weight. With `mirror`, it
 * adds each edge's reverse too. Returns how many words it wrote. */
PRG_SPECIALISED size_t encode(prg_edge_sort *sort, const uint32_t *ends, const double *weights,
                              size_t count, bool mirror, size_t width, uint64_t *words)
{
    const prg_edge_coding coding = sort->coding;
    const bool drop_self_loops = sort->rules.drop_self_loops;
    size_t used = 0;
    size_t dropped = 0;
    const uint32_t *sources = ends + sort->rules.reverse;
    const uint32_t *destinations = ends + !sort->rules.reverse;
    for (size_t i = 0; i < count; i++) {
        uint32_t source = sources[2 * i];
        uint32_t destination = destinations[2 * i];
        if (drop_self_loops && source == destination) {
            dropped++;
            continue;
        }
        uint64_t weight = prg_bits_of(weights ? weights[i] + 0.0 : 1.0); /* -0 becomes 0 */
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

static prg_status add(prg_edge_consumer *consumer, unsigned lane, const uint32_t *ends,
                      const double *weights, size_t count, bool symmetric, prg_error *err)
{
    prg_edge_sort *sort = (prg_edge_sort *)consumer;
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

prg_status prg_edge_sort_begin_removals(prg_edge_sort *sort, prg_error *err)
{
    PRG_TRY(prg_sorter_finish(sort->sorter, err));
    prg_sort_plan plan = prg_serial_sort_plan(PRG_SORT_KEYS, prg_budget_left(sort->budget));
    plan.parts = sort->plan.parts;
    plan.part_shift = sort->plan.part_shift;
    return prg_sorter_create(sort->job, sort->budget, &plan, &sort->removals, err);
}

prg_status prg_edge_sort_remove(prg_edge_sort *sort, uint32_t source, uint32_t destination,
                                prg_error *err)
{
    const uint64_t keys[] = {prg_edge_key(sort->coding, source, destination),
                             prg_edge_key(sort->coding, destination, source)};
    return sort->rules.undirected
               ? prg_sorter_add(sort->removals, 0, keys, 2, err)
               : prg_sorter_add(sort->removals, 0, &keys[sort->rules.reverse], 1, err);
}

void prg_edge_sort_init(prg_edge_sort *sort, prg_job *job, prg_budget *budget,
                        prg_column_consumer *columns, prg_edge_rules rules)
{
    *sort = (prg_edge_sort){{begin, add}, job, budget, columns, .rules = rules};
}

void prg_edge_sort_close(prg_edge_sort *sort)
{
    for (unsigned w = 0; w < PRG_MAX_THREADS; w++) {
        prg_merge_close(sort->merges[w]);
        prg_merge_close(sort->removal_merges[w]);
        prg_column_writer_close(sort->writers[w]);
    }
    prg_sorter_destroy(sort->sorter);
    prg_sorter_destroy(sort->removals);
    *sort = (prg_edge_sort){0};
}

/* Reads a part's distinct keys to remove, in order. */
typedef struct {
    prg_merge *merge; /* NULL if there are none */
    const uint64_t *keys;
    size_t left;
    uint64_t next; /* NO_KEY after the last */
    uint64_t passed;
    uint64_t matched;
} removal_cursor;

/* No edge has this key, as it would need a node beyond the limit. */
#define NO_KEY UINT64_MAX

static prg_status next_removal(removal_cursor *cursor, prg_error *err)
{
    cursor->passed += cursor->next != NO_KEY;
    for (;; cursor->keys++, cursor->left--) {
        if (cursor->left == 0)
            PRG_TRY(prg_merge_read(cursor->merge, &cursor->keys, &cursor->left, err));
        if (cursor->left == 0 || *cursor->keys != cursor->next) {
            cursor->next = cursor->left > 0 ? *cursor->keys : NO_KEY;
            return PRG_OK;
        }
    }
}

/* A batch of edges without duplicates, on its way to a column writer. The last edge is held back
 * for the next batch, since duplicates of it may follow. */
typedef struct {
    const prg_edge_sort *sort;
    prg_column_writer *columns;
    removal_cursor removals;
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

/* Appends sorted items to the batch, and merges duplicates. Their weights arrive sorted, so the
 * result does not depend on the input's order. */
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

/* Writes the batch's first `count` edges, but for those to remove. */
static prg_status write_edges(distinct_edges *edges, size_t count, prg_error *err)
{
    removal_cursor *removals = &edges->removals;
    size_t kept = removals->merge ? 0 : count;
    for (size_t i = kept; i < count; i++) {
        while (removals->next < edges->keys[i])
            PRG_TRY(next_removal(removals, err));
        edges->keys[kept] = edges->keys[i];
        edges->weights[kept] = edges->weights[i];
        kept += removals->next != edges->keys[i];
    }
    removals->matched += count - kept;
    return prg_column_writer_add(edges->columns, edges->keys,
                                 makes_weights(edges->sort->rules) ? edges->weights : NULL, kept,
                                 err);
}

static prg_status write_distinct(void *context, const void *sorted, size_t count, prg_error *err)
{
    distinct_edges *edges = context;
    const prg_edge_sort *sort = edges->sort;
    const uint64_t *items = sorted;
    bool has_weights = makes_weights(sort->rules);
    for (size_t done = 0; done < count; done += BATCH_EDGES) {
        size_t taken = prg_min(count - done, BATCH_EDGES);
        if (has_weights)
            add_weighted(edges, items + (sort->rules.weighted ? 2 * done : done), taken,
                         sort->rules);
        else
            add_unweighted(edges, items + done, taken);

        size_t last = edges->count - 1;
        PRG_TRY(write_edges(edges, last, err));
        edges->keys[0] = edges->keys[last];
        edges->weights[0] = edges->weights[last];
        edges->count = 1;
    }
    return prg_phase_advance(sort->job, count, err);
}

static prg_status write_part(void *context, unsigned worker, uint64_t part, prg_error *err)
{
    prg_edge_sort *sort = context;
    unsigned part_bits = sort->plan.part_shift - sort->coding.column_shift;
    distinct_edges edges = {.sort = sort,
                            .columns = sort->writers[worker],
                            .removals = {sort->removal_merges[worker], .next = NO_KEY}};
    if (sort->removals) {
        PRG_TRY(prg_merge_seek(edges.removals.merge, (uint32_t)part, err));
        PRG_TRY(next_removal(&edges.removals, err));
    }
    prg_column_writer_begin(edges.columns, part, part << part_bits);
    PRG_TRY(prg_merge_each(sort->merges[worker], (uint32_t)part, write_distinct, &edges, err));
    PRG_TRY(write_edges(&edges, edges.count, err));
    while (edges.removals.next != NO_KEY)
        PRG_TRY(next_removal(&edges.removals, err));
    sort->removed += edges.removals.matched;
    sort->removals_not_found += edges.removals.passed - edges.removals.matched;
    return prg_column_writer_end(
        edges.columns, prg_min((part + 1) << part_bits, prg_count_columns(&sort->columns->counts)),
        err);
}

prg_status prg_edge_sort_write(prg_edge_sort *sort, const char *phase, prg_error *err)
{
    prg_job *job = sort->job;
    PRG_TRY(prg_sorter_finish(sort->removals ? sort->removals : sort->sorter, err));
    uint64_t items = prg_sorter_count(sort->sorter);

    size_t least_bytes = prg_column_writer_least_bytes(makes_weights(sort->rules));
    size_t merges_bytes = (sort->removals ? 2 : 1) * PRG_MERGE_LEAST_BYTES;
    uint64_t left = prg_budget_left(sort->budget);
    unsigned workers = (unsigned)prg_clamp(left / (least_bytes + merges_bytes), 1,
                                           prg_min(job->threads, sort->plan.parts));
    uint64_t spare = prg_excess(left / workers, least_bytes + merges_bytes);
    /* A column writer queues its output until the earlier parts are written, and need not stall if
     * a whole part fits. Allow twice the size of the mean part's keys, since parts vary. */
    uint64_t queue_bytes = prg_min(spare / 3, 2 * sizeof(uint64_t) * items / sort->plan.parts);
    for (unsigned w = 0; w < workers; w++) {
        PRG_TRY(prg_column_writer_open(job, sort->budget, sort->columns, least_bytes + queue_bytes,
                                       &sort->writers[w], err));
        PRG_TRY(prg_merge_open(sort->sorter, PRG_MERGE_LEAST_BYTES + spare - queue_bytes,
                               &sort->merges[w], err));
        if (sort->removals)
            PRG_TRY(prg_merge_open(sort->removals, PRG_MERGE_LEAST_BYTES, &sort->removal_merges[w],
                                   err));
    }

    if (phase)
        prg_phase_begin(job, phase, PRG_UNIT_EDGES, items);
    PRG_TRY(prg_parallel_for(&job->pool, workers, sort->plan.parts, write_part, sort, err));
    sort->duplicates = items - sort->columns->counts.edges - sort->removed;
    return PRG_OK;
}
