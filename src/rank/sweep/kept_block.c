#include "rank/sweep/kept_block.h"

#include "base/avx2.h"

/* The list of heavy edges has room for one in so many. */
#define EDGES_PER_HEAVY 64

/* An edge whose weight does not fit a byte. */
typedef struct {
    uint16_t edge;
    uint16_t weight;
} heavy_edge;

/* The arrays that it points to follow it in memory. */
struct prg_kept_block {
    _Alignas(PRG_LINE_BYTES) prg_block block;
    const uint8_t *byte_weights; /* NULL unless they stand for block.whole_weights */
    const heavy_edge *heavy;
    size_t heavy_count;
};

bool prg_weights_suit_bytes(uint64_t edges, uint64_t total_weight, uint64_t largest_weight)
{
    /* Each heavy edge adds at least UINT8_MAX to the total, so in the second case they are too few
     * to fill the lists of all blocks. */
    return largest_weight <= UINT8_MAX ||
           total_weight - edges <= edges / EDGES_PER_HEAVY * UINT8_MAX;
}

size_t prg_kept_bytes(const prg_layout *layout, const prg_block_entry *entry)
{
    size_t weight_bytes = layout->byte_weights
                              ? entry->edges + entry->edges / EDGES_PER_HEAVY * sizeof(heavy_edge)
                              : entry->edges * prg_weight_bytes(layout->arithmetic->weights);
    size_t numbers = entry->edges + entry->rows + 2 * (size_t)entry->spans;
    return prg_round_up(sizeof(prg_kept_block) + weight_bytes + numbers * sizeof(uint16_t) +
                            prg_ceil_div(entry->edges, 8),
                        PRG_LINE_BYTES);
}

static const void *keep_array(uint8_t **to, const void *array, size_t bytes)
{
    *to += bytes;
    return memcpy(*to - bytes, array, bytes);
}

/* Returns false if there are too many. */
static bool list_heavy_edges(const prg_block *block, heavy_edge *heavy, size_t *count)
{
    *count = 0;
    for (size_t e = 0; e < block->edges; e++) {
        if (block->whole_weights[e] <= UINT8_MAX)
            continue;
        if (*count == block->edges / EDGES_PER_HEAVY)
            return false;
        heavy[(*count)++] = (heavy_edge){(uint16_t)e, block->whole_weights[e]};
    }
    return true;
}

static void narrow(const uint16_t *weights, size_t count, uint8_t *restrict bytes)
{
    for (size_t e = 0; e < count; e++)
        bytes[e] = (uint8_t)weights[e];
}

static inline void widen(const uint8_t *bytes, size_t count, uint16_t *restrict weights)
{
    for (size_t e = 0; e < count; e++)
        weights[e] = bytes[e];
}

PRG_FOR_AVX2 static void widen_avx2(const uint8_t *bytes, size_t count, uint16_t *restrict weights)
{
    widen(bytes, count, weights);
}

void prg_keep_block(const prg_layout *layout, const prg_block *block, prg_kept_block *kept)
{
    prg_block copy = *block;
    uint8_t *to = (uint8_t *)(kept + 1);
    if (layout->byte_weights) {
        if (!list_heavy_edges(block, (heavy_edge *)to, &kept->heavy_count))
            return;
        kept->heavy = (const heavy_edge *)to;
        to += kept->heavy_count * sizeof(heavy_edge);
    } else if (block->whole_weights) {
        copy.whole_weights = keep_array(&to, block->whole_weights, block->edges * sizeof(uint16_t));
    } else if (block->weights) {
        copy.weights = keep_array(&to, block->weights, block->edges * sizeof(double));
    }
    copy.sources = keep_array(&to, block->sources, block->edges * sizeof(uint16_t));
    copy.row_numbers = keep_array(&to, block->row_numbers, block->rows * sizeof(uint16_t));
    copy.span_ranges = keep_array(&to, block->span_ranges, block->spans * sizeof(uint16_t));
    copy.span_rows = keep_array(&to, block->span_rows, block->spans * sizeof(uint16_t));
    copy.ends = keep_array(&to, block->ends, prg_ceil_div(block->edges, 8));
    if (layout->byte_weights) {
        narrow(block->whole_weights, block->edges, to);
        kept->byte_weights = to;
    }
    kept->block = copy;
}

bool prg_recall_block(const prg_kept_block *kept, prg_block_decoder *decoder, prg_block *block)
{
    *block = kept->block;
    if (kept->byte_weights) {
        uint16_t *weights = decoder->weights;
        (prg_has_avx2() ? widen_avx2 : widen)(kept->byte_weights, block->edges, weights);
        for (size_t h = 0; h < kept->heavy_count; h++)
            weights[kept->heavy[h].edge] = kept->heavy[h].weight;
        block->whole_weights = weights;
    }
    return block->edges > 0;
}
