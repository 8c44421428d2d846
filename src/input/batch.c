#include "input/batch.h"

#include "base/text.h"
#include "job/disk.h"
#include "job/progress.h"

#define NODES_BETWEEN_REPORTS 65536

static prg_status send_edges(prg_batch *batch, prg_labels ends, const double *weights,
                             size_t *count, prg_error *err)
{
    prg_edge_batch edges = {.count = *count,
                            .ends = ends,
                            .weights = batch->weighted ? weights : NULL,
                            .symmetric = batch->symmetric};
    batch->edges_sent += *count;
    *count = 0;
    return edges.count ? batch->consumer->add_edges(batch->consumer, batch->lane, &edges, err)
                       : PRG_OK;
}

static prg_status send_nodes(prg_batch *batch, prg_labels nodes, size_t *count, prg_error *err)
{
    size_t sent = *count;
    batch->nodes_sent += sent;
    *count = 0;
    return sent ? batch->consumer->add_nodes(batch->consumer, batch->lane, nodes, sent, err)
                : PRG_OK;
}

prg_status prg_batch_flush(prg_batch *batch, prg_error *err)
{
    batch->text_bytes = 0;
    PRG_TRY(send_edges(batch, (prg_labels){.numbers = batch->edge_numbers}, batch->number_weights,
                       &batch->number_edges, err));
    PRG_TRY(send_edges(batch, (prg_labels){.names = batch->edge_names}, batch->name_weights,
                       &batch->name_edges, err));
    PRG_TRY(
        send_nodes(batch, (prg_labels){.numbers = batch->node_numbers}, &batch->number_nodes, err));
    return send_nodes(batch, (prg_labels){.names = batch->node_names}, &batch->name_nodes, err);
}

static prg_name keep(prg_batch *batch, prg_name name)
{
    char *copy = memcpy(batch->text + batch->text_bytes, name.bytes, name.length);
    batch->text_bytes += name.length;
    return (prg_name){copy, name.length};
}

prg_status prg_batch_add_edge(prg_batch *batch, prg_name source, prg_name destination,
                              double weight, prg_error *err)
{
    uint64_t from;
    uint64_t to;
    if (prg_parse_decimal(source.bytes, source.length, &from) &&
        prg_parse_decimal(destination.bytes, destination.length, &to))
        return prg_batch_add_numbers(batch, from, to, weight, err);

    if (batch->name_edges == PRG_BATCH_EDGES ||
        batch->text_bytes + source.length + destination.length > sizeof batch->text)
        PRG_TRY(prg_batch_flush(batch, err));
    size_t at = batch->name_edges++;
    batch->edge_names[2 * at] = keep(batch, source);
    batch->edge_names[2 * at + 1] = keep(batch, destination);
    batch->name_weights[at] = weight;
    return PRG_OK;
}

static prg_status add_node_number(prg_batch *batch, uint64_t number, prg_error *err)
{
    batch->node_numbers[batch->number_nodes++] = number;
    return batch->number_nodes < PRG_BATCH_NODES ? PRG_OK : prg_batch_flush(batch, err);
}

prg_status prg_batch_add_node(prg_batch *batch, prg_name name, prg_error *err)
{
    uint64_t number;
    if (prg_parse_decimal(name.bytes, name.length, &number))
        return add_node_number(batch, number, err);
    if (batch->name_nodes == PRG_BATCH_NODES ||
        batch->text_bytes + name.length > sizeof batch->text)
        PRG_TRY(prg_batch_flush(batch, err));
    batch->node_names[batch->name_nodes++] = keep(batch, name);
    return PRG_OK;
}

uint64_t prg_batches_memory_bytes(const prg_job *job)
{
    return job->threads * sizeof(prg_batch) +
           prg_chunker_memory_bytes(job->threads, PRG_MAX_ROW_BYTES);
}

prg_status prg_batches_open(const prg_file_set *file, prg_consumer *consumer, bool weighted,
                            bool symmetric, prg_batches *batches, prg_error *err)
{
    prg_job *job = file->job;
    *batches =
        (prg_batches){.job = job, .source = file->sources[0], .only_input = file->only_input};
    PRG_TRY_ALLOC(batches->lanes, file->budget, job->threads * sizeof(prg_batch), err);
    for (unsigned lane = 0; lane < job->threads; lane++) {
        prg_batch *batch = &batches->lanes[lane];
        batch->consumer = consumer;
        batch->lane = lane;
        batch->weighted = weighted;
        batch->symmetric = symmetric;
    }
    return PRG_OK;
}

void prg_batches_close(prg_batches *batches)
{
    prg_free(batches->lanes);
    batches->lanes = NULL;
}

prg_status prg_batches_read(prg_batches *batches, prg_chunk_plan plan, prg_error *err)
{
    if (plan.workers == 0)
        plan.workers = batches->job->threads;
    if (plan.max_record_bytes == 0)
        plan.max_record_bytes = PRG_MAX_ROW_BYTES;
    plan.record_noun = "line";
    PRG_TRY(prg_read_chunks(batches->job, batches->source, &plan, err));

    prg_spelling spelling = {0};
    for (unsigned lane = 0; lane < plan.workers; lane++) {
        prg_batch *batch = &batches->lanes[lane];
        PRG_TRY(prg_batch_flush(batch, err));
        batches->edges += batch->edges_sent;
        prg_add_spelling(&spelling, batch->rooms[0].spelling);
        prg_add_spelling(&spelling, batch->rooms[1].spelling);
    }
    prg_tell_spelling(batches->job, prg_source_name(batches->source), spelling);
    return PRG_OK;
}

/* A header of a few bytes may declare billions, so neither the size of the input nor the progress
 * of reading it tells of this work. */
static prg_status add_declared_nodes(prg_batches *batches, uint64_t first, uint64_t count,
                                     prg_error *err)
{
    prg_expect_working_set(batches->job, count * sizeof(uint32_t));
    for (uint64_t i = 0; i < count; i++) {
        if (i % NODES_BETWEEN_REPORTS == 0)
            PRG_TRY(prg_phase_advance(batches->job, 0, err));
        PRG_TRY(add_node_number(batches->lanes, first + i, err));
    }
    return prg_batch_flush(batches->lanes, err);
}

prg_status prg_batches_finish(prg_batches *batches, uint64_t first, uint64_t count, prg_error *err)
{
    PRG_TRY(add_declared_nodes(batches, first, count, err));

    uint64_t found = batches->edges;
    for (unsigned lane = 0; lane < batches->job->threads; lane++)
        found += batches->lanes[lane].nodes_sent;
    const char *name = prg_source_name(batches->source);
    if (found == 0 && batches->only_input)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the input is empty: it holds no edges; check the step that made it",
                        name);
    if (found == 0)
        prg_notice(batches->job, "%s: it holds no edges", name);
    return PRG_OK;
}
