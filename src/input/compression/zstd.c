/* Zstandard, through libzstd. A file may be several frames end to end, and decoder.c starts this
 * codec anew for each. A skippable frame has no output. */
#include "input/compression/codec.h"

/* This macro exposes libzstd's experimental API, needed only for ZSTD_createDCtx_advanced. The
 * stable API takes no allocator, and so cannot charge the decompression window to the budget. */
#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>
#include <zstd_errors.h>

typedef struct {
    ZSTD_DCtx *context;
} zstd_state;

static bool begins(const uint8_t magic[PRG_MAGIC_BYTES])
{
    uint32_t number = prg_load32(magic);
    return number == ZSTD_MAGICNUMBER ||
           (number & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START;
}

static bool start(void *state, prg_codec_heap *heap)
{
    zstd_state *zstd = state;
    if (zstd->context)
        return true;
    zstd->context =
        ZSTD_createDCtx_advanced((ZSTD_customMem){prg_codec_alloc, prg_codec_free, heap});
    if (zstd->context) /* lift libzstd's limit on the window's size; the budget limits it */
        (void)ZSTD_DCtx_setParameter(zstd->context, ZSTD_d_windowLogMax,
                                     ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    return zstd->context != NULL;
}

static prg_step step(void *state, prg_flow *flow)
{
    ZSTD_inBuffer in = {flow->in, flow->in_left, 0};
    ZSTD_outBuffer out = {flow->out, flow->out_left, 0};
    size_t result = ZSTD_decompressStream(((zstd_state *)state)->context, &out, &in);
    prg_flow_advance(flow, in.size - in.pos, out.size - out.pos);

    switch (ZSTD_getErrorCode(result)) {
    case ZSTD_error_no_error:
        return result == 0 ? PRG_STEP_ENDED : PRG_STEP_GOING;
    case ZSTD_error_memory_allocation:
        return PRG_STEP_NO_MEMORY;
    case ZSTD_error_dictionary_wrong:
        return PRG_STEP_UNSUPPORTED;
    default:
        return PRG_STEP_CORRUPT;
    }
}

static void stop(void *state)
{
    (void)ZSTD_freeDCtx(((zstd_state *)state)->context);
}

const prg_codec prg_zstd_codec = {.name = "zstd",
                                  .state_bytes = sizeof(zstd_state),
                                  .large_window_bytes = 129 * PRG_MIB,
                                  .begins = begins,
                                  .start = start,
                                  .step = step,
                                  .stop = stop};
