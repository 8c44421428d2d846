/* codec.h: what a kind of compression provides: the decoding of a single stream, step by step.
 * Finding streams, feeding them and wording their errors is left to decoder.h. */
#ifndef PRG_INPUT_COMPRESSION_CODEC_H
#define PRG_INPUT_COMPRESSION_CODEC_H

#include "job/progress.h"

/* Enough of a stream to tell its kind. */
#define PRG_MAGIC_BYTES 10

/* Where a library gets its memory, so that the budget counts it. */
typedef struct {
    prg_job *job;
    prg_budget *budget;
    uint64_t used_bytes;
    uint64_t peak_bytes;
    uint64_t refused_bytes; /* the total that the budget had no room for, or 0 */
    prg_error failure;
} prg_codec_heap;

/* The context is a prg_codec_heap. The memory is zeroed. */
void *prg_codec_alloc(void *context, size_t bytes);
void prg_codec_free(void *context, void *block);

/* A step moves both pointers on. It gets no input only at the end of the file.
 * Neither count exceeds UINT32_MAX. */
typedef struct {
    uint8_t *in;
    size_t in_left;
    uint8_t *out;
    size_t out_left;
    uint64_t read_ahead_bytes; /* input that was taken, but lies beyond a failure */
} prg_flow;

static inline void prg_flow_advance(prg_flow *flow, size_t in_left, size_t out_left)
{
    flow->in += flow->in_left - in_left;
    flow->in_left = in_left;
    flow->out += flow->out_left - out_left;
    flow->out_left = out_left;
}

typedef enum {
    PRG_STEP_GOING, /* it wants more input or more room */
    PRG_STEP_ENDED, /* the stream is complete and its checksum is right */
    PRG_STEP_CORRUPT,
    PRG_STEP_CUT_OFF,
    PRG_STEP_TRAILING, /* other bytes follow a stream */
    PRG_STEP_UNSUPPORTED,
    PRG_STEP_NO_MEMORY
} prg_step;

typedef struct {
    const char *name;
    bool zero_padded; /* zeros may follow a stream */
    size_t state_bytes;
    size_t large_window_bytes; /* at the highest usual setting, if streams choose their own */

    bool (*begins)(const uint8_t magic[PRG_MAGIC_BYTES]);
    /* Gets ready for a stream. The state is zeroed before the first. False if memory ran out. */
    bool (*start)(void *state, prg_codec_heap *heap);
    prg_step (*step)(void *state, prg_flow *flow);
    /* Does some work ahead, in any thread; false if there was none. May be NULL. */
    bool (*help)(void *state);
    /* Frees what the library holds, if anything. May be NULL. */
    void (*stop)(void *state);
} prg_codec;

#endif
