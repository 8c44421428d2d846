/* Pairs of little-endian ids, source first, with no header. */
#include "input/batch.h"

#include <inttypes.h>

extern const prg_format prg_binary32_format;

typedef struct {
    size_t pair_bytes;
    prg_batches batches;
} pair_reader;

static prg_status fail_partial(const char *name, uint64_t bytes, size_t pair_bytes, prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT,
                    "%s: offset %" PRIu64 ": the file ends within a pair of %zu-bit ids; it is "
                    "cut off, or needs another --format",
                    name, bytes - bytes % pair_bytes, pair_bytes * 4);
}

static prg_status cut_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    (void)worker;
    size_t pair_bytes = ((const pair_reader *)context)->pair_bytes;
    if (chunk->last && chunk->length % pair_bytes != 0)
        return fail_partial(chunk->file_name, chunk->offset + chunk->length, pair_bytes, err);
    chunk->length -= chunk->length % pair_bytes;
    return PRG_OK;
}

static prg_status parse_chunk(void *context, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    pair_reader *reader = context;
    prg_batch *batch = &reader->batches.lanes[worker];
    const char *at = chunk->bytes;
    for (size_t left = chunk->length / reader->pair_bytes; left > 0;) {
        size_t pairs = batch->number_edges = prg_min(left, PRG_BATCH_EDGES);
        if (reader->pair_bytes == 2 * sizeof(uint64_t))
            memcpy(batch->edge_numbers, at, pairs * reader->pair_bytes);
        else
            for (size_t i = 0; i < 2 * pairs; i++)
                batch->edge_numbers[i] = prg_load32(at + i * sizeof(uint32_t));
        PRG_TRY(prg_batch_flush(batch, err));
        at += pairs * reader->pair_bytes;
        left -= pairs;
    }
    return PRG_OK;
}

static size_t pair_bytes_of(const prg_file_set *file)
{
    return file->format == &prg_binary32_format ? 2 * sizeof(uint32_t) : 2 * sizeof(uint64_t);
}

static prg_status open_pairs(prg_file_set *file, prg_input_needs *needs, prg_error *err)
{
    const prg_source *source = file->sources[0];
    if (needs->weighted)
        return prg_fail_unweighted(file, err);
    uint64_t bytes = prg_source_stored_bytes(source);
    if (!prg_source_compression(source) && bytes % pair_bytes_of(file) != 0)
        return fail_partial(prg_source_name(source), bytes, pair_bytes_of(file), err);
    needs->least_bytes = prg_batches_memory_bytes(file->job);
    return PRG_OK;
}

static prg_status read_pairs(prg_file_set *file, prg_consumer *consumer, prg_error *err)
{
    pair_reader reader = {pair_bytes_of(file), {.consumer = consumer}};
    prg_chunk_plan plan = {
        .cut = cut_chunk, .parse = parse_chunk, .context = &reader, .binary = true};
    PRG_TRY(prg_batches_read(file, &reader.batches, &plan, err));
    return prg_batches_finish(file, &reader.batches, 0, 0, err);
}

const prg_format prg_binary32_format = {
    .name = "binary32", .binary = true, .open = open_pairs, .read = read_pairs};
const prg_format prg_binary64_format = {
    .name = "binary64", .binary = true, .open = open_pairs, .read = read_pairs};
