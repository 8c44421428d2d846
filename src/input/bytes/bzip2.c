/* bzip2 on one thread, through libbz2. */
#include "input/bytes/codec.h"

#include <bzlib.h>

/* "BZh9" could begin a name, so the mark of a first block, or of the end, must follow it. */
static bool begins(const uint8_t magic[PRG_MAGIC_BYTES])
{
    return memcmp(magic, "BZh", 3) == 0 && magic[3] >= '1' && magic[3] <= '9' &&
           (memcmp(magic + 4, "1AY&SY", 6) == 0 || memcmp(magic + 4, "\x17rE8P\x90", 6) == 0);
}

static void *allocate(void *heap, int count, int item_bytes)
{
    return prg_codec_alloc(heap, (size_t)count * (size_t)item_bytes);
}

static void stop(void *state)
{
    bz_stream *stream = state;
    if (stream->state)
        (void)BZ2_bzDecompressEnd(stream);
}

static bool start(void *state, prg_codec_heap *heap)
{
    bz_stream *stream = state;
    stop(stream);
    *stream = (bz_stream){.bzalloc = allocate, .bzfree = prg_codec_free, .opaque = heap};
    return BZ2_bzDecompressInit(stream, 0, 0) == BZ_OK;
}

static prg_step step(void *state, prg_flow *flow)
{
    bz_stream *stream = state;
    stream->next_in = (char *)flow->in;
    stream->avail_in = (unsigned)flow->in_left;
    stream->next_out = (char *)flow->out;
    stream->avail_out = (unsigned)flow->out_left;
    int code = BZ2_bzDecompress(stream);
    prg_flow_advance(flow, stream->avail_in, stream->avail_out);

    switch (code) {
    case BZ_OK:
        return PRG_STEP_GOING;
    case BZ_STREAM_END:
        return PRG_STEP_ENDED;
    case BZ_MEM_ERROR:
        return PRG_STEP_NO_MEMORY;
    default:
        return PRG_STEP_CORRUPT;
    }
}

const prg_codec prg_bzip2_codec = {.name = "bzip2",
                                   .state_bytes = sizeof(bz_stream),
                                   .begins = begins,
                                   .start = start,
                                   .step = step,
                                   .stop = stop};
