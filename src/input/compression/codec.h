/* codec.h: the interface that a compression format implements: decoding one compressed stream, a
 * buffer at a time. decoder.c finds the streams, supplies the input and writes the error messages.
 *
 * To add a format, write a file that defines a prg_codec, list it in the table in decoder.c, and
 * add its file suffix to prg_has_extension (source.c). */
#ifndef PRG_INPUT_COMPRESSION_CODEC_H
#define PRG_INPUT_COMPRESSION_CODEC_H

#include "job/progress.h"

/* The bytes at the start of a stream that are enough to identify its codec. */
#define PRG_MAGIC_BYTES 10

/* The state of an allocator that is given to a compression library, so that the library's memory is
 * charged to the budget. */
typedef struct {
    prg_job *job;
    prg_budget *budget;
    uint64_t used_bytes;
    uint64_t peak_bytes;
    uint64_t refused_bytes; /* used_bytes plus the request that did not fit the budget; else 0 */
    prg_error failure;
} prg_codec_heap;

/* Allocates zeroed memory, or returns NULL. `context` is a prg_codec_heap. */
void *prg_codec_alloc(void *context, size_t bytes);
void prg_codec_free(void *context, void *block);

/* The input and output buffers for one call of a codec's `step`, which advances both pointers. The
 * input is empty only at the end of the file. Neither in_left nor out_left exceeds UINT32_MAX. */
typedef struct {
    uint8_t *in;
    size_t in_left;
    uint8_t *out;
    size_t out_left;
    uint64_t read_ahead_bytes; /* after a failure: the bytes of input consumed past the fault */
} prg_flow;

static inline void prg_flow_advance(prg_flow *flow, size_t in_left, size_t out_left)
{
    flow->in += flow->in_left - in_left;
    flow->in_left = in_left;
    flow->out += flow->out_left - out_left;
    flow->out_left = out_left;
}

/* How many of the bytes are zero, before the first that is not. */
static inline size_t prg_count_zero_bytes(const uint8_t *bytes, size_t length)
{
    size_t count = 0;
    while (count < length && bytes[count] == 0)
        count++;
    return count;
}

typedef enum {
    PRG_STEP_GOING,  /* the codec needs more input, or more room for output */
    PRG_STEP_ENDED,  /* the stream is complete and its checksum is right */
    PRG_STEP_PADDED, /* the same, and the codec has also consumed zeros after the stream */
    PRG_STEP_CORRUPT,
    PRG_STEP_CUT_OFF,
    PRG_STEP_TRAILING, /* the bytes after a stream do not begin another */
    PRG_STEP_UNSUPPORTED,
    PRG_STEP_NO_MEMORY
} prg_step;

typedef struct {
    const char *name;
    bool zeros_between; /* zeros may lie between streams, and not only after the last */
    size_t state_bytes;
    /* The memory for the decompression window at the highest usual compression level; 0 if the
     * window's size is fixed. */
    size_t large_window_bytes;

    bool (*begins)(const uint8_t magic[PRG_MAGIC_BYTES]);
    /* Prepares to decode a stream. `state` is zeroed before the file's first stream only. False if
     * memory ran out. */
    bool (*start)(void *state, prg_codec_heap *heap);
    prg_step (*step)(void *state, prg_flow *flow);
    /* Decodes some buffered input before `step` needs it; any thread may call it. Returns false if
     * there was nothing to decode. May be NULL. */
    bool (*decode_ahead)(void *state);
    /* Frees what the compression library allocated, if anything. May be NULL. */
    void (*stop)(void *state);
} prg_codec;

#endif
