#include "input/compression/decoder.h"

#include "job/job.h"

#include <inttypes.h>

extern const prg_codec prg_gzip_codec, prg_bzip2_codec, prg_xz_codec, prg_zstd_codec;

static const prg_codec *const codecs[] = {&prg_gzip_codec, &prg_bzip2_codec, &prg_xz_codec,
                                          &prg_zstd_codec};

const prg_codec *prg_codec_of(const uint8_t *bytes, size_t length)
{
    uint8_t magic[PRG_MAGIC_BYTES];
    memset(magic, 0xFF, sizeof magic);
    memcpy(magic, bytes, prg_min(length, sizeof magic));
    for (size_t i = 0; i < PRG_COUNT_OF(codecs); i++)
        if (codecs[i]->begins(magic))
            return codecs[i];
    return NULL;
}

struct prg_decoder {
    const prg_codec *codec;
    prg_stored *stored;
    prg_codec_heap heap;
    uint64_t streams; /* the number of streams begun so far */
    bool in_stream;
    bool padded;                           /* zeros have followed a stream */
    _Alignas(PRG_LINE_BYTES) char state[]; /* the codec's own state, of codec->state_bytes */
};

prg_status prg_decoder_create(const prg_codec *codec, prg_stored *stored, prg_decoder **out,
                              prg_error *err)
{
    PRG_TRY_ALLOC(*out, stored->budget, sizeof **out + codec->state_bytes, err);
    **out = (prg_decoder){codec, stored, .heap = {.job = stored->job, .budget = stored->budget}};
    return PRG_OK;
}

void prg_decoder_destroy(prg_decoder *decoder)
{
    if (!decoder)
        return;
    if (decoder->codec->stop)
        decoder->codec->stop(decoder->state);
    prg_free(decoder);
}

uint64_t prg_decoder_peak_bytes(const prg_decoder *decoder)
{
    return sizeof *decoder + decoder->codec->state_bytes +
           prg_max(decoder->heap.peak_bytes, decoder->heap.refused_bytes);
}

bool prg_decoder_decode_ahead(prg_decoder *decoder)
{
    return decoder->codec->decode_ahead && decoder->codec->decode_ahead(decoder->state);
}

static const char *complaint_about(prg_step step)
{
    switch (step) {
    case PRG_STEP_CUT_OFF:
        return "is cut off; fetch it again";
    case PRG_STEP_TRAILING:
        return "is followed by other bytes; fetch it again, or give each of the files that were "
               "joined by itself";
    case PRG_STEP_UNSUPPORTED:
        return "uses a rare feature that prgraph lacks; decompress it into a pipe";
    default:
        return "is corrupt here or earlier; fetch it again";
    }
}

static prg_status fail_archive(const prg_decoder *decoder, uint64_t offset, prg_step step,
                               prg_error *err)
{
    return prg_fail(err, PRG_ERR_INPUT, "%s: offset %" PRIu64 ": the %s archive %s",
                    decoder->stored->name, offset, decoder->codec->name, complaint_about(step));
}

static prg_status fail_for_memory(const prg_decoder *decoder, prg_error *err)
{
    const prg_codec_heap *heap = &decoder->heap;
    if (heap->refused_bytes == 0) {
        *err = heap->failure;
        return PRG_ERR_MEMORY;
    }
    uint64_t budget = heap->job->cap.memory_bytes;
    /* The --memory to suggest. The budget for reading includes all of the first stream's
     * decompression window; a third more is for the threads that a larger budget may bring. A
     * later, larger window must fit in the third of the spare memory that convert.c gives to
     * reading; hence the factor of 3. */
    uint64_t enough = decoder->streams > 1 || heap->peak_bytes > PRG_MIB
                          ? budget + 3 * heap->refused_bytes
                          : prg_min(budget, 32 * PRG_MIB) + heap->refused_bytes / 3 * 4;
    enough = prg_max(enough, budget + 8 * PRG_MIB);
    return prg_fail(err, PRG_ERR_MEMORY,
                    "%s: offset %" PRIu64 ": the %s window needs %s, more than is left of %s; "
                    "use --memory %s or more, or decompress the file into a pipe",
                    decoder->stored->name, decoder->stored->offset, decoder->codec->name,
                    prg_size_text(heap->refused_bytes).text, prg_size_text(budget).text,
                    prg_size_text(enough).text);
}

/* Tapes and some object stores pad a file with zeros, to a whole number of blocks. */
static prg_status skip_padding(prg_decoder *decoder, prg_error *err)
{
    prg_stored *stored = decoder->stored;
    size_t zeros;
    do {
        PRG_TRY(prg_stored_fill(stored, 1, err));
        zeros = prg_count_zero_bytes(stored->buffer + stored->next, prg_stored_ready(stored));
        prg_stored_skip(stored, zeros);
        decoder->padded |= zeros > 0;
    } while (zeros > 0);
    return PRG_OK;
}

/* Starts the codec on the next compressed stream, and sets decoder->in_stream. Leaves that false at
 * the end of the file. */
static prg_status begin_stream(prg_decoder *decoder, prg_error *err)
{
    prg_stored *stored = decoder->stored;
    PRG_TRY(skip_padding(decoder, err));
    PRG_TRY(prg_stored_fill(stored, PRG_MAGIC_BYTES, err));
    if (prg_stored_ready(stored) == 0)
        return PRG_OK;
    /* Zeros in mid-file may be a hole where streams were lost. */
    if ((decoder->padded && !decoder->codec->zeros_between) ||
        prg_codec_of(stored->buffer + stored->next, prg_stored_ready(stored)) != decoder->codec)
        return fail_archive(decoder, stored->offset, PRG_STEP_TRAILING, err);
    decoder->in_stream = true;
    decoder->streams++;
    return decoder->codec->start(decoder->state, &decoder->heap) ? PRG_OK
                                                                 : fail_for_memory(decoder, err);
}

static prg_status take_step(prg_decoder *decoder, void *out, size_t room, size_t *made,
                            prg_error *err)
{
    prg_stored *stored = decoder->stored;
    PRG_TRY(prg_stored_fill(stored, 1, err));
    size_t ready = prg_min(prg_stored_ready(stored), UINT32_MAX);
    prg_flow flow = {stored->buffer + stored->next, ready, out, prg_min(room, UINT32_MAX), 0};
    prg_step step = decoder->codec->step(decoder->state, &flow);
    prg_stored_skip(stored, ready - flow.in_left);
    *made = (size_t)(flow.out - (uint8_t *)out);

    switch (step) {
    case PRG_STEP_GOING:
        if (ready == 0 && *made == 0)
            return fail_archive(decoder, stored->offset, PRG_STEP_CUT_OFF, err);
        return PRG_OK;
    case PRG_STEP_ENDED:
    case PRG_STEP_PADDED:
        decoder->in_stream = false;
        decoder->padded = step == PRG_STEP_PADDED;
        return PRG_OK;
    case PRG_STEP_NO_MEMORY:
        return fail_for_memory(decoder, err);
    default:
        return fail_archive(decoder, stored->offset - flow.read_ahead_bytes, step, err);
    }
}

prg_status prg_decoder_read(prg_decoder *decoder, void *buffer, size_t capacity, size_t *got,
                            prg_error *err)
{
    for (*got = 0; *got < capacity;) {
        if (!decoder->in_stream)
            PRG_TRY(begin_stream(decoder, err));
        if (!decoder->in_stream)
            break;
        size_t made;
        PRG_TRY(take_step(decoder, (uint8_t *)buffer + *got, capacity - *got, &made, err));
        *got += made;
    }
    return PRG_OK;
}
