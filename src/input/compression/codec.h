/* codec.h: the interface that a compression format implements: decoding one stream, step by step.
 * decoder.c finds the streams, supplies the input and words the errors.
 *
 * A new one is a file that defines a prg_codec, an entry in the table in decoder.c, and its file
 * suffix in prg_has_extension (source.c). */
#ifndef PRG_INPUT_COMPRESSION_CODEC_H
#define PRG_INPUT_COMPRESSION_CODEC_H

#include "job/progress.h"

/* The bytes at the start of a stream that are enough to identify its codec. */
#define PRG_MAGIC_BYTES 10

/* An allocator for a compression library, which charges the budget. */
typedef struct {
    prg_job *job;
    prg_budget *budget;
    uint64_t used_bytes;
    uint64_t peak_bytes;
    uint64_t refused_bytes; /* the total that was needed when the budget refused, or 0 */
    prg_error failure;
} prg_codec_heap;

/* The context is a prg_codec_heap. The memory is zeroed. */
void *prg_codec_alloc(void *context, size_t bytes);
void prg_codec_free(void *context, void *block);

/* The input and output buffers of a step, which advances both pointers. The input is empty only at
 * the end of the file. Neither count exceeds UINT32_MAX. */
typedef struct {
    uint8_t *in;
    size_t in_left;
    uint8_t *out;
    size_t out_left;
    uint64_t read_ahead_bytes; /* after a failure: input consumed beyond the faulty place */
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
    size_t large_window_bytes; /* the window at the highest usual level; 0 if it is fixed */

    bool (*begins)(const uint8_t magic[PRG_MAGIC_BYTES]);
    /* Gets ready for a stream. The state is zeroed before the first. False if memory ran out. */
    bool (*start)(void *state, prg_codec_heap *heap);
    prg_step (*step)(void *state, prg_flow *flow);
    /* Decodes some input ahead of `step`, in any thread. False if there was none. May be NULL. */
    bool (*decode_ahead)(void *state);
    /* Frees what the library holds, if anything. May be NULL. */
    void (*stop)(void *state);
} prg_codec;

#endif
