#include "input/compression/codec.h"

#include "base/memory.h"

/* Each allocation begins with its size, padded to this many bytes to keep the rest aligned. */
#define SIZE_FIELD_BYTES 64

void *prg_codec_alloc(void *context, size_t bytes)
{
    prg_codec_heap *heap = context;
    /* Check a large request against the whole job's budget, and not against heap->budget: a later
     * stream may need a larger decompression window than the first, by which that share was
     * sized. */
    if (bytes >= PRG_MIB && bytes > prg_budget_left(&heap->job->budget)) {
        heap->refused_bytes = heap->used_bytes + bytes;
        return NULL;
    }
    char *block = prg_alloc(heap->budget, SIZE_FIELD_BYTES + bytes, &heap->failure);
    if (!block)
        return NULL;
    prg_store64(block, bytes);
    heap->used_bytes += bytes;
    heap->peak_bytes = prg_max(heap->peak_bytes, heap->used_bytes);
    return block + SIZE_FIELD_BYTES;
}

void prg_codec_free(void *context, void *block)
{
    if (!block)
        return;
    prg_codec_heap *heap = context;
    char *start = (char *)block - SIZE_FIELD_BYTES;
    heap->used_bytes -= prg_load64(start);
    prg_free(start);
}
