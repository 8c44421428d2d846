/* gzip, through ISA-L. */
#include "input/compression/codec.h"
#include "input/compression/vector_state.h"

#include <isa-l/igzip_lib.h>

typedef struct {
    struct inflate_state inflate;
    /* The gzip header is parsed into this by isal_read_gzip_header, since isal_inflate loses its
     * place in a header that is split between two calls. */
    struct isal_gzip_header header;
    bool in_body;
} gzip_state;

static bool begins(const uint8_t magic[PRG_MAGIC_BYTES])
{
    return memcmp(magic, "\x1F\x8B\x08", 3) == 0;
}

static bool start(void *state, prg_codec_heap *heap)
{
    (void)heap;
    gzip_state *gzip = state;
    isal_inflate_init(&gzip->inflate);
    gzip->inflate.crc_flag = ISAL_GZIP_NO_HDR_VER;
    memset(&gzip->header, 0, sizeof gzip->header);
    isal_gzip_header_init(&gzip->header);
    gzip->in_body = false;
    return true;
}

static prg_step step(void *state, prg_flow *flow)
{
    gzip_state *gzip = state;
    struct inflate_state *inflate = &gzip->inflate;
    inflate->next_in = flow->in;
    inflate->avail_in = (uint32_t)flow->in_left;
    inflate->next_out = flow->out;
    inflate->avail_out = (uint32_t)flow->out_left;

    int code = ISAL_DECOMP_OK;
    if (!gzip->in_body) {
        code = isal_read_gzip_header(inflate, &gzip->header);
        gzip->in_body = code == ISAL_DECOMP_OK;
    }
    if (gzip->in_body)
        code = isal_inflate(inflate);
    prg_clear_vector_state();
    /* On corrupt data ISA-L may count on past the end of its input, so that avail_in wraps. */
    bool overran = inflate->avail_in > flow->in_left;
    prg_flow_advance(flow, overran ? 0 : inflate->avail_in, inflate->avail_out);

    if (code < 0 || overran)
        return PRG_STEP_CORRUPT;
    return inflate->block_state == ISAL_BLOCK_FINISH ? PRG_STEP_ENDED : PRG_STEP_GOING;
}

const prg_codec prg_gzip_codec = {.name = "gzip",
                                  .state_bytes = sizeof(gzip_state),
                                  .begins = begins,
                                  .start = start,
                                  .step = step};
