#include "store/column_writer.h"

#include "base/sum.h"
#include "store/block.h"
#include "store/degrees.h"

#include <inttypes.h>
#include <math.h>

#define MAX_WIDTH ((size_t)1 << PRG_MAX_COLUMN_BITS)
#define MAX_QUEUE_BYTES (256 * PRG_MIB)

/* The header of each packed chunk that waits in a column writer's queue to be written. One with no
 * edges marks a chunk of a column's degrees. */
typedef prg_block_entry queued;

struct prg_column_writer {
    prg_job *job;
    prg_column_consumer *consumer;
    prg_edge_coding coding;
    size_t block_edges;
    prg_packer packer;

    uint64_t task;
    uint8_t *queue;
    size_t queue_bytes;
    size_t queued_bytes;
    uint64_t sinks;
    uint64_t self_loops;

    /* The block that edges are being added to, and its column's out-weights and degrees so far. */
    prg_block_entry block;
    uint32_t last_destination;
    double *weights;
    prg_sum *out_weights;
    prg_block_arrays arrays;
    uint32_t degrees[MAX_WIDTH];
};

/* The most that one chunk takes in the queue. */
static size_t chunk_room(bool weighted)
{
    return sizeof(queued) + PRG_CHUNK_FRAME_BYTES +
           prg_max(prg_block_bound(weighted), prg_degrees_bound(weighted));
}

size_t prg_column_writer_least_bytes(bool weighted)
{
    size_t weight_bytes = PRG_MAX_BLOCK_EDGES * sizeof(double) + MAX_WIDTH * sizeof(prg_sum);
    return sizeof(prg_column_writer) + PRG_PACKER_BYTES + chunk_room(weighted) + 16 * PRG_KIB +
           (weighted ? weight_bytes : 0);
}

prg_status prg_column_writer_open(prg_job *job, prg_budget *budget, prg_column_consumer *consumer,
                                  uint64_t memory_bytes, prg_column_writer **out, prg_error *err)
{
    bool weighted = consumer->counts.flags & PRG_GRAPH_WEIGHTED;
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    prg_column_writer *columns = *out;
    columns->job = job;
    columns->consumer = consumer;
    columns->coding = prg_edge_coding_for(&consumer->counts);
    columns->block_edges = prg_tuned(job->tuning.block_edges, PRG_MAX_BLOCK_EDGES);
    columns->queue_bytes =
        chunk_room(weighted) +
        prg_min(prg_excess(memory_bytes, prg_column_writer_least_bytes(weighted)), MAX_QUEUE_BYTES);

    PRG_TRY(prg_packer_open(budget, &columns->packer, err));
    if (weighted) {
        PRG_TRY_ALLOC(columns->weights, budget, PRG_MAX_BLOCK_EDGES * sizeof(double), err);
        PRG_TRY_ALLOC(columns->out_weights, budget, MAX_WIDTH * sizeof(prg_sum), err);
    }
    PRG_TRY_ALLOC(columns->queue, budget, columns->queue_bytes, err);
    return PRG_OK;
}

void prg_column_writer_close(prg_column_writer *columns)
{
    if (!columns)
        return;
    prg_packer_close(&columns->packer);
    prg_free(columns->weights);
    prg_free(columns->out_weights);
    prg_free(columns->queue);
    prg_free(columns);
}

static prg_status drain_queue(prg_column_writer *columns, prg_error *err)
{
    prg_column_consumer *consumer = columns->consumer;
    prg_counts *counts = &consumer->counts;
    PRG_TRY(prg_await_turn(&columns->job->pool, columns->task, err));
    for (size_t at = 0; at < columns->queued_bytes;) {
        queued entry;
        memcpy(&entry, columns->queue + at, sizeof entry);
        counts->blocks += entry.edges > 0;
        counts->block_bytes += entry.edges > 0 ? entry.bytes + PRG_CHUNK_FRAME_BYTES : 0;
        counts->edges += entry.edges;
        if (consumer->add_chunk)
            PRG_TRY(consumer->add_chunk(consumer, entry, columns->queue + at + sizeof entry, err));
        at += sizeof entry + entry.bytes + PRG_CHUNK_FRAME_BYTES;
    }
    columns->queued_bytes = 0;
    return PRG_OK;
}

static uint8_t *next_payload(const prg_column_writer *columns)
{
    return columns->queue + columns->queued_bytes + sizeof(queued) + PRG_CHUNK_HEAD_BYTES;
}

/* Queues the chunk that was packed at next_payload. If another might not fit, waits for earlier
 * tasks and hands the queued chunks to the consumer. */
static prg_status enqueue(prg_column_writer *columns, queued entry, prg_error *err)
{
    PRG_TRY(prg_packer_status(&columns->packer, err));
    entry.bytes = (uint32_t)(columns->packer.next - next_payload(columns));
    memcpy(columns->queue + columns->queued_bytes, &entry, sizeof entry);
    columns->queued_bytes += sizeof entry + entry.bytes + PRG_CHUNK_FRAME_BYTES;
    if (columns->queue_bytes - columns->queued_bytes < chunk_room(columns->weights))
        PRG_TRY(drain_queue(columns, err));
    columns->packer.next = next_payload(columns);
    return PRG_OK;
}

static prg_status end_block(prg_column_writer *columns, prg_error *err)
{
    prg_block_entry block = columns->block;
    prg_block_arrays *arrays = &columns->arrays;
    if (block.edges == 0)
        return PRG_OK;

    /* Convert `ends` and span_rows to the stored form: a bit on each row's last edge, and each
     * span's count of rows. So far they hold a bit on each row's first edge, and the index of each
     * span's first row. */
    size_t bytes = prg_ceil_div(block.edges, 8);
    for (size_t i = 0; i + 1 < bytes; i++)
        arrays->ends[i] = (uint8_t)(arrays->ends[i] >> 1 | arrays->ends[i + 1] << 7);
    arrays->ends[bytes - 1] = (uint8_t)(arrays->ends[bytes - 1] >> 1 | 1U << (block.edges - 1) % 8);
    for (size_t s = 0; s < block.spans; s++) {
        size_t end = s + 1 < block.spans ? arrays->span_rows[s + 1] : block.rows;
        arrays->span_rows[s] = (uint16_t)(end - arrays->span_rows[s]);
    }
    block.first_range = arrays->span_ranges[0];
    block.last_range = arrays->span_ranges[block.spans - 1];

    prg_block_pack(&columns->packer, &block, arrays, columns->weights);
    columns->block = (prg_block_entry){.column = block.column};
    return enqueue(columns, block, err);
}

/* Fails for a node whose out-weight is too small or too large. The message gives the node's degree
 * and total weight but not its name: the names are already written, perhaps to a pipe, and cannot
 * be read back. */
static prg_status fail_out_weight(double total, uint32_t degree, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT,
                    "the weights of a node with %" PRIu32 " out-edge%s add up to %g, which is %s; "
                    "rescale the weights",
                    degree, degree == 1 ? "" : "s", isnan(total) ? HUGE_VAL : total,
                    total < 1 ? "less than 1e-250" : "more than 1e250");
}

/* Rounds the column's out-weights from prg_sum to double in place, checks and packs them, and
 * zeroes them for the next column. */
static prg_status pack_out_weights(prg_column_writer *columns, size_t nodes, prg_error *err)
{
    uint8_t *totals = (uint8_t *)columns->out_weights;
    for (size_t i = 0; i < nodes; i++) {
        double total = prg_sum_total(columns->out_weights[i]);
        if (!prg_out_weight_is_valid(total))
            return fail_out_weight(total, columns->degrees[i], err);
        columns->sinks += total == 0 && columns->degrees[i] > 0;
        memcpy(totals + i * sizeof total, &total, sizeof total);
    }
    prg_pack_numbers(&columns->packer, totals, nodes, sizeof(double));
    memset(totals, 0, nodes * sizeof(prg_sum));
    return PRG_OK;
}

static prg_status end_column(prg_column_writer *columns, prg_error *err)
{
    PRG_TRY(end_block(columns, err));
    uint32_t column = columns->block.column++;
    size_t width = (size_t)1 << columns->coding.column_bits;
    size_t nodes = prg_min(width, columns->consumer->counts.nodes - column * width);

    for (size_t i = 0; i < nodes; i++)
        columns->sinks += columns->degrees[i] == 0;
    prg_pack_numbers(&columns->packer, columns->degrees, nodes, sizeof(uint32_t));
    if (columns->out_weights)
        PRG_TRY(pack_out_weights(columns, nodes, err));
    memset(columns->degrees, 0, nodes * sizeof(uint32_t));
    return enqueue(columns, (queued){.column = column}, err);
}

void prg_column_writer_begin(prg_column_writer *columns, uint64_t task, uint64_t first_column)
{
    columns->task = task;
    columns->block = (prg_block_entry){.column = (uint32_t)first_column};
    columns->packer.next = next_payload(columns);
}

/* Adds the edges in `keys` (see prg_edge_key) to the current block while they belong to its column,
 * and returns how many. The block must have room for `count`. */
static size_t gather(prg_column_writer *columns, const uint64_t *keys, size_t count)
{
    prg_block_arrays *arrays = &columns->arrays;
    const unsigned bits = columns->coding.column_bits;
    const uint32_t mask = (1U << bits) - 1;
    const uint64_t first_key = (uint64_t)columns->block.column << columns->coding.column_shift;
    const uint64_t key_span = UINT64_C(1) << columns->coding.column_shift;
    const uint32_t first_node = columns->block.column << bits;
    size_t edges = columns->block.edges;
    size_t rows = columns->block.rows;
    size_t self_loops = 0;
    uint64_t last = edges > 0 ? columns->last_destination : UINT64_MAX;

    /* The keys rise, so those of later columns are at the end. */
    size_t taken = count;
    while (keys[taken - 1] - first_key >= key_span)
        taken--;

    uint64_t starts = edges % 64 ? prg_load64(arrays->ends + edges / 64 * 8) : 0;
    for (size_t i = 0; i < taken; i++, edges++) {
        uint32_t source = (uint32_t)keys[i] & mask;
        uint64_t destination = (keys[i] - first_key) >> bits;
        if ((destination ^ last) > mask) {
            arrays->span_ranges[columns->block.spans] = (uint16_t)(destination >> bits);
            arrays->span_rows[columns->block.spans++] = (uint16_t)rows;
        }
        uint64_t new_row = destination != last;
        arrays->row_numbers[rows] = (uint16_t)(destination & mask);
        rows += new_row;
        starts = (edges % 64 ? starts : 0) | new_row << edges % 64;
        prg_store64(arrays->ends + edges / 64 * 8, starts);
        arrays->sources[edges] = (uint16_t)source;
        columns->degrees[source]++;
        self_loops += destination == first_node + source;
        last = destination;
    }
    columns->block.edges = (uint32_t)edges;
    columns->block.rows = (uint32_t)rows;
    columns->last_destination = (uint32_t)last;
    columns->self_loops += self_loops;
    return taken;
}

prg_status prg_column_writer_add(prg_column_writer *columns, const uint64_t *keys,
                                 const double *weights, size_t count, prg_error *err)
{
    for (size_t done = 0; done < count;) {
        while (keys[done] >> columns->coding.column_shift > columns->block.column)
            PRG_TRY(end_column(columns, err));
        size_t first = columns->block.edges;
        size_t taken =
            gather(columns, keys + done, prg_min(count - done, columns->block_edges - first));
        for (size_t i = 0; weights && i < taken; i++) {
            columns->weights[first + i] = weights[done + i];
            prg_sum_add(&columns->out_weights[columns->arrays.sources[first + i]],
                        weights[done + i]);
        }
        done += taken;
        if (columns->block.edges == columns->block_edges)
            PRG_TRY(end_block(columns, err));
    }
    return PRG_OK;
}

prg_status prg_column_writer_end(prg_column_writer *columns, uint64_t end, prg_error *err)
{
    while (columns->block.column < end)
        PRG_TRY(end_column(columns, err));
    PRG_TRY(drain_queue(columns, err));
    columns->consumer->counts.sinks += columns->sinks;
    columns->consumer->counts.self_loops += columns->self_loops;
    columns->sinks = 0;
    columns->self_loops = 0;
    return PRG_OK;
}
