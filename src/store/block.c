#include "store/block.h"

#include "store/codec/weights.h"

enum { ROWS_RICE, ROWS_DIFFERENCES };
enum { SOURCES_PLAIN, SOURCES_DIFFERENCES };

static void take_differences(uint16_t *numbers, size_t count)
{
    for (size_t i = count; i-- > 1;)
        numbers[i] = (uint16_t)(numbers[i] - numbers[i - 1]);
}

/* Whether to store a block's sources as differences. Plain sources need no decoding, so differences
 * are chosen only if they should compress well: over a quarter are within 512 of zero, as where
 * neighbours have close numbers, or all sources are below 2^13. */
static bool differences_pay(const uint16_t *sources, size_t count)
{
    size_t small = 0;
    uint16_t all_bits = sources[0];
    for (size_t i = 1; i < count; i++) {
        small += (uint16_t)(sources[i] - sources[i - 1] + 512) < 1024;
        all_bits |= sources[i];
    }
    return small > count / 4 || all_bits < 1 << 13;
}

/* Packs a block's row numbers, given as differences. It uses the Rice code, which decodes much
 * faster, unless byte planes are clearly shorter. Planes win only where rows come in clumps or
 * patterns, so they are tried only if many rows are consecutive, or if the Rice code would take
 * over 2 bytes a row. */
static void pack_rows(prg_packer *packer, const uint16_t *differences, size_t count)
{
    size_t rice_bytes = prg_rice_bytes(differences, count);
    uint32_t adjacent = 0;
    for (size_t i = 0; i < count; i++)
        adjacent += differences[i] == 1;

    uint8_t *start = packer->next;
    if (adjacent > count / 3 || rice_bytes > count * sizeof *differences) {
        *packer->next++ = ROWS_DIFFERENCES;
        prg_pack_numbers(packer, differences, count, 2);
        if ((size_t)(packer->next - start) < rice_bytes - rice_bytes / 8 ||
            rice_bytes > count * sizeof *differences)
            return;
    }
    *start = ROWS_RICE;
    packer->next = start + 1;
    prg_pack_rice(packer, differences, count);
}

void prg_block_pack(prg_packer *packer, const prg_block_entry *entry, prg_block_arrays *arrays,
                    const double *weights)
{
    take_differences(arrays->span_ranges, entry->spans);
    prg_pack_numbers(packer, arrays->span_ranges, entry->spans, 2);
    prg_pack_numbers(packer, arrays->span_rows, entry->spans, 2);
    take_differences(arrays->row_numbers, entry->rows);
    pack_rows(packer, arrays->row_numbers, entry->rows);
    prg_pack_numbers(packer, arrays->ends, prg_ceil_div(entry->edges, 8), 1);

    if (differences_pay(arrays->sources, entry->edges)) {
        *packer->next++ = SOURCES_DIFFERENCES;
        take_differences(arrays->sources, entry->edges);
        prg_pack_numbers(packer, arrays->sources, entry->edges, 2);
    } else {
        *packer->next++ = SOURCES_PLAIN;
        packer->next = mempcpy(packer->next, arrays->sources, entry->edges * sizeof(uint16_t));
    }
    if (weights)
        prg_pack_weights(packer, weights, entry->edges);
}

prg_status prg_block_decoder_open(const prg_graph *graph, prg_budget *budget,
                                  prg_weight_form weights, prg_block_decoder *decoder,
                                  prg_error *err)
{
    *decoder = (prg_block_decoder){.graph = graph,
                                   .weight_form = graph->info.weighted ? weights : PRG_NO_WEIGHTS};
    PRG_TRY(prg_unpacker_open(budget, &decoder->unpacker, err));
    if (decoder->weight_form != PRG_NO_WEIGHTS)
        PRG_TRY_ALLOC(decoder->weights, budget, PRG_MAX_BLOCK_EDGES * prg_weight_bytes(weights),
                      err);
    PRG_TRY_ALLOC(decoder->arrays, budget, sizeof *decoder->arrays, err);
    PRG_TRY_ALLOC(decoder->rice, budget, sizeof *decoder->rice, err);
    prg_rice_table_init(decoder->rice);
    return PRG_OK;
}

void prg_block_decoder_close(prg_block_decoder *decoder)
{
    prg_unpacker_close(&decoder->unpacker);
    prg_free(decoder->arrays);
    prg_free(decoder->rice);
    prg_free(decoder->weights);
    *decoder = (prg_block_decoder){0};
}

static bool spans_agree(const prg_block *block, const prg_block_entry *entry)
{
    size_t rows = 0;
    for (size_t s = 0; s < block->spans; s++) {
        if (block->span_rows[s] == 0 ||
            (s > 0 && block->span_ranges[s] <= block->span_ranges[s - 1]))
            return false;
        rows += block->span_rows[s];
    }
    return rows == block->rows && block->span_ranges[0] == entry->first_range &&
           block->span_ranges[block->spans - 1] == entry->last_range;
}

static bool ends_agree(const prg_block *block)
{
    size_t bytes = prg_ceil_div(block->edges, 8);
    uint16_t count = 0;
    for (size_t i = 0; i < bytes; i++) { /* a population count that compilers vectorise */
        uint8_t bits = block->ends[i];
        bits = (uint8_t)(bits - (bits >> 1 & 0x55));
        bits = (uint8_t)((bits & 0x33) + (bits >> 2 & 0x33));
        count = (uint16_t)(count + ((bits + (bits >> 4)) & 0x0F));
    }
    return count == block->rows && block->ends[bytes - 1] >> (block->edges - 1) % 8 == 1;
}

static bool all_below(const void *numbers, size_t count, size_t limit)
{
    for (size_t i = 0; limit <= UINT16_MAX && i < count; i++)
        if (prg_source_at(numbers, i) >= limit)
            return false;
    return true;
}

static void unpack_rows(prg_block_decoder *decoder, uint16_t *row_numbers, size_t rows)
{
    prg_unpacker *unpacker = &decoder->unpacker;
    uint8_t form = *prg_unpack_plain(unpacker, 1);
    unpacker->failed |= form > ROWS_DIFFERENCES;
    if (form == ROWS_RICE)
        prg_unpack_rice(unpacker, decoder->rice, row_numbers, rows);
    else
        prg_unpack_differences(unpacker, row_numbers, rows);
}

static const uint8_t *unpack_sources(prg_block_decoder *decoder, size_t edges)
{
    prg_unpacker *unpacker = &decoder->unpacker;
    uint8_t *room = (uint8_t *)decoder->arrays->sources;
    uint8_t form = *prg_unpack_plain(unpacker, 1);
    if (form == SOURCES_DIFFERENCES) {
        prg_unpack_differences(unpacker, decoder->arrays->sources, edges);
        return room;
    }
    unpacker->failed |= form != SOURCES_PLAIN;
    const uint8_t *plain = prg_unpack_plain(unpacker, 2 * edges);
    /* Copy the sources out of the chunk, since a mapped file can change after it is checked. With
     * full-width columns that is needless: every 16-bit value is then a valid source. */
    bool any_is_safe = decoder->graph->counts.column_bits == PRG_MAX_COLUMN_BITS;
    return any_is_safe ? plain : memcpy(room, plain, 2 * edges);
}

static void unpack_weights(prg_block_decoder *decoder, prg_block *block)
{
    switch (decoder->weight_form) {
    case PRG_NO_WEIGHTS:
        break;
    case PRG_REAL_WEIGHTS:
        prg_unpack_weights(&decoder->unpacker, decoder->weights, block->edges);
        block->weights = decoder->weights;
        break;
    case PRG_WHOLE_WEIGHTS:
        prg_unpack_whole_weights(&decoder->unpacker, decoder->weights, block->edges);
        block->whole_weights = decoder->weights;
        break;
    case PRG_WEIGHTS_IF_WHOLE:
        if (prg_unpack_weights_if_whole(&decoder->unpacker, decoder->weights, block->edges))
            block->whole_weights = decoder->weights;
        break;
    }
}

prg_status prg_block_decode(prg_block_decoder *decoder, const prg_block_entry *entry,
                            const uint8_t *chunk, uint16_t *row_numbers, prg_block *block,
                            prg_error *err)
{
    const prg_graph *graph = decoder->graph;
    prg_block_arrays *arrays = decoder->arrays;
    prg_unpacker *unpacker = &decoder->unpacker;
    PRG_TRY(prg_chunk_check(graph, entry->offset, chunk, entry->bytes, err));

    if (!row_numbers)
        row_numbers = arrays->row_numbers;
    prg_unpack_begin(unpacker, chunk + PRG_CHUNK_HEAD_BYTES, entry->bytes);
    prg_unpack_differences(unpacker, arrays->span_ranges, entry->spans);
    prg_unpack_numbers(unpacker, arrays->span_rows, entry->spans, 2);
    unpack_rows(decoder, row_numbers, entry->rows);
    prg_unpack_numbers(unpacker, arrays->ends, prg_ceil_div(entry->edges, 8), 1);
    *block = (prg_block){.edges = entry->edges,
                         .rows = entry->rows,
                         .spans = entry->spans,
                         .sources = unpack_sources(decoder, entry->edges),
                         .ends = arrays->ends,
                         .row_numbers = row_numbers,
                         .span_ranges = arrays->span_ranges,
                         .span_rows = arrays->span_rows};
    unpack_weights(decoder, block);

    bool weights_skipped = graph->info.weighted && !block->weights && !block->whole_weights;
    if ((weights_skipped ? unpacker->failed : !prg_unpack_end(unpacker)) ||
        !spans_agree(block, entry) || !ends_agree(block) ||
        !all_below(block->sources, block->edges, prg_column_width(graph)) ||
        !all_below(block->row_numbers, block->rows, prg_column_width(graph)))
        return prg_damaged(graph, entry->offset, "impossible block", err);
    return PRG_OK;
}
