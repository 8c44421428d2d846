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

static prg_name copy_name(prg_batch *batch, prg_name name)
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
    batch->edge_names[2 * at] = copy_name(batch, source);
    batch->edge_names[2 * at + 1] = copy_name(batch, destination);
    batch->name_weights[at] = weight;
    return PRG_OK;
}

prg_status prg_batch_add_node(prg_batch *batch, prg_name name, prg_error *err)
{
    uint64_t number;
    if (prg_parse_decimal(name.bytes, name.length, &number)) {
        batch->node_numbers[batch->number_nodes++] = number;
        return batch->number_nodes < PRG_BATCH_NODES ? PRG_OK : prg_batch_flush(batch, err);
    }
    if (batch->name_nodes == PRG_BATCH_NODES ||
        batch->text_bytes + name.length > sizeof batch->text)
        PRG_TRY(prg_batch_flush(batch, err));
    batch->node_names[batch->name_nodes++] = copy_name(batch, name);
    return PRG_OK;
}

uint64_t prg_batches_memory_bytes(const prg_job *job)
{
    return job->threads * sizeof(prg_batch) +
           prg_chunker_memory_bytes(job->threads, PRG_MAX_ROW_BYTES);
}

static prg_status read_and_flush(const prg_file_set *file, prg_batches *batches,
                                 const prg_chunk_plan *plan, prg_error *err)
{
    PRG_TRY(prg_read_chunks(file->job, file->sources[0], plan, err));

    prg_spelling spelling = {0};
    for (unsigned lane = 0; lane < file->job->threads; lane++) {
        prg_batch *batch = &batches->lanes[lane];
        PRG_TRY(prg_batch_flush(batch, err));
        batches->edges += batch->edges_sent;
        batches->nodes += batch->nodes_sent;
        prg_add_spelling(&spelling, batch->name_buffers[0].spelling);
        prg_add_spelling(&spelling, batch->name_buffers[1].spelling);
    }
    prg_tell_spelling(file->job, prg_source_name(file->sources[0]), spelling);
    return PRG_OK;
}

prg_status prg_batches_read(const prg_file_set *file, prg_batches *batches,
                            const prg_chunk_plan *plan, prg_error *err)
{
    PRG_TRY_ALLOC(batches->lanes, file->budget, file->job->threads * sizeof(prg_batch), err);
    for (unsigned lane = 0; lane < file->job->threads; lane++) {
        prg_batch *batch = &batches->lanes[lane];
        batch->consumer = batches->consumer;
        batch->lane = lane;
        batch->weighted = batches->weighted;
        batch->symmetric = batches->symmetric;
    }
    prg_status status = read_and_flush(file, batches, plan, err);
    prg_free(batches->lanes);
    batches->lanes = NULL;
    return status;
}

/* Sends the consumer `count` nodes, numbered from `first`. A header of a few bytes may declare
 * billions, which the input's size does not show, so this checks the disk space and reports
 * progress itself. */
static prg_status add_declared_nodes(prg_job *job, prg_consumer *consumer, uint64_t first,
                                     uint64_t count, prg_error *err)
{
    prg_expect_working_set(job, count * sizeof(uint32_t));
    for (uint64_t done = 0; done < count; done += PRG_BATCH_NODES) {
        if (done % NODES_BETWEEN_REPORTS == 0)
            PRG_TRY(prg_phase_advance(job, 0, err));
        uint64_t numbers[PRG_BATCH_NODES];
        for (size_t i = 0; i < PRG_BATCH_NODES; i++)
            numbers[i] = first + done + i;
        PRG_TRY(consumer->add_nodes(consumer, 0, (prg_labels){.numbers = numbers},
                                    prg_min(count - done, PRG_BATCH_NODES), err));
    }
    return PRG_OK;
}

prg_status prg_batches_finish(const prg_file_set *file, const prg_batches *batches, uint64_t first,
                              uint64_t count, prg_error *err)
{
    PRG_TRY(add_declared_nodes(file->job, batches->consumer, first, count, err));
    if (batches->edges + batches->nodes + count > 0)
        return PRG_OK;
    const char *name = prg_source_name(file->sources[0]);
    if (file->only_input)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: the input is empty: it holds no edges; check the step that made it",
                        name);
    prg_warn(file->job, "%s: it holds no edges", name);
    return PRG_OK;
}
