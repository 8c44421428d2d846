/* xz, through liblzma. */
#include "input/compression/codec.h"

#include <lzma.h>

typedef struct {
    lzma_stream stream;
    lzma_allocator allocator;
} xz_state;

static bool begins(const uint8_t magic[PRG_MAGIC_BYTES])
{
    return memcmp(magic, "\3757zXZ\0", 6) == 0;
}

static void *allocate(void *heap, size_t count, size_t item_bytes)
{
    return prg_codec_alloc(heap, count * item_bytes);
}

static bool start(void *state, prg_codec_heap *heap)
{
    xz_state *xz = state;
    xz->allocator = (lzma_allocator){.alloc = allocate, .free = prg_codec_free, .opaque = heap};
    xz->stream.allocator = &xz->allocator;
    return lzma_stream_decoder(&xz->stream, UINT64_MAX, LZMA_TELL_UNSUPPORTED_CHECK) == LZMA_OK;
}

static prg_step step(void *state, prg_flow *flow)
{
    lzma_stream *stream = &((xz_state *)state)->stream;
    stream->next_in = flow->in;
    stream->avail_in = flow->in_left;
    stream->next_out = flow->out;
    stream->avail_out = flow->out_left;
    lzma_ret code = lzma_code(stream, LZMA_RUN);
    prg_flow_advance(flow, stream->avail_in, stream->avail_out);

    switch (code) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
        return PRG_STEP_GOING;
    case LZMA_STREAM_END:
        return PRG_STEP_ENDED;
    case LZMA_MEM_ERROR:
        return PRG_STEP_NO_MEMORY;
    case LZMA_OPTIONS_ERROR:
    case LZMA_UNSUPPORTED_CHECK:
        return PRG_STEP_UNSUPPORTED;
    default:
        return PRG_STEP_CORRUPT;
    }
}

static void stop(void *state)
{
    lzma_end(&((xz_state *)state)->stream);
}

const prg_codec prg_xz_codec = {.name = "xz",
                                .zeros_between = true,
                                .state_bytes = sizeof(xz_state),
                                .large_window_bytes = 65 * PRG_MIB,
                                .begins = begins,
                                .start = start,
                                .step = step,
                                .stop = stop};
