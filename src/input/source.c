/* Bytes go through up to three stages: stored (as in the file), decoded (decompressed), and text
 * (UTF-8). A "pass" in this file is one reading through those stages, from the first byte. A peek
 * makes a short pass and then rewinds. */
#include "input/source.h"

#include "input/compression/decoder.h"
#include "input/text/ascii.h"
#include "input/text/lines.h"
#include "input/text/utf16.h"

#include <inttypes.h>

#define UTF16_STEP_BYTES (16 * PRG_KIB)
/* How much prg_source_check_damage decompresses in search of a bad checksum. It takes well under a
 * second with any codec. */
#define DAMAGE_SEARCH_BYTES (16 * PRG_MIB)

typedef struct {
    uint8_t in[UTF16_STEP_BYTES];
    size_t in_length;
    uint64_t in_offset;
    uint8_t out[UTF16_STEP_BYTES / 2 * 3];
    size_t out_next;
    size_t out_end;
} transcoder;

/* What a source has only while it is in use. A pipe has it until it has been read. */
typedef struct {
    prg_stored stored;
    char *head;
    size_t head_length;

    /* The state of the peek or full read that is under way. */
    prg_decoder *decoder;
    transcoder *utf16;
    uint64_t reported_bytes;
} workspace;

/* Keep this small: a conversion may have a hundred thousand that wait their turn. */
struct prg_source {
    prg_job *job;
    prg_budget *budget;
    const char *name;
    workspace *work; /* NULL while a file is suspended */
    prg_watch watch;
    const prg_codec *codec;
    uint64_t decoder_bytes;
    prg_encoding encoding;
    uint8_t mark_bytes;
    bool reading; /* the full read has begun, so peeking is over */
    bool failed;
};

static prg_status resume(prg_source *source, prg_error *err)
{
    if (source->work)
        return PRG_OK;
    PRG_TRY_ALLOC(source->work, source->budget, sizeof *source->work, err);
    source->work->stored = (prg_stored){.job = source->job,
                                        .budget = source->budget,
                                        .name = source->name,
                                        .watch = &source->watch};
    return PRG_OK;
}

prg_status prg_source_attach(prg_source *source, const char *path, prg_error *err)
{
    source->name = path;
    PRG_TRY(resume(source, err));
    prg_stored *stored = &source->work->stored;
    PRG_TRY(prg_stored_open(stored, err));
    source->name = stored->name;
    PRG_TRY(prg_stored_fill(stored, PRG_MAGIC_BYTES, err));
    source->codec = prg_codec_of(stored->buffer, prg_stored_ready(stored));
    return PRG_OK;
}

static void drop_head(workspace *work)
{
    prg_free(work->head);
    work->head = NULL;
}

static void end_pass(workspace *work)
{
    prg_decoder_destroy(work->decoder);
    work->decoder = NULL;
    prg_free(work->utf16);
    work->utf16 = NULL;
    prg_stored_rewind(&work->stored);
}

void prg_source_suspend(prg_source *source)
{
    workspace *work = source->work;
    if (!work)
        return;
    drop_head(work);
    end_pass(work);
    if (work->stored.keeping)
        return;
    prg_stored_close(&work->stored);
    prg_free(work);
    source->work = NULL;
}

/* Frees all that the source holds, even the bytes kept from a pipe. */
static void detach(prg_source *source)
{
    if (source->work)
        prg_stored_commit(&source->work->stored);
    prg_source_suspend(source);
}

prg_status prg_source_open(prg_job *job, prg_budget *budget, const char *path, prg_source **out,
                           prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    **out = (prg_source){.job = job, .budget = budget};
    prg_status status = prg_source_attach(*out, path, err);
    if (status != PRG_OK) {
        prg_source_close(*out);
        *out = NULL;
    }
    return status;
}

void prg_source_close(prg_source *source)
{
    if (source)
        detach(source);
    prg_free(source);
}

prg_status prg_sources_create(prg_job *job, prg_budget *budget, size_t count, prg_source ***out,
                              prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, count * (sizeof(prg_source *) + sizeof(prg_source)), err);
    prg_source *sources = (prg_source *)(*out + count);
    for (size_t i = 0; i < count; i++) {
        sources[i] = (prg_source){.job = job, .budget = budget};
        (*out)[i] = &sources[i];
    }
    return PRG_OK;
}

void prg_sources_destroy(prg_source **sources, size_t count)
{
    for (size_t i = 0; sources && i < count; i++)
        detach(sources[i]);
    prg_free(sources);
}

prg_budget *prg_source_budget(const prg_source *source)
{
    return source->budget;
}

const char *prg_source_name(const prg_source *source)
{
    return source->name;
}

bool prg_source_is_pipe(const prg_source *source)
{
    return !source->watch.active;
}

uint64_t prg_source_stored_bytes(const prg_source *source)
{
    return prg_excess(source->watch.state.bytes, source->watch.start);
}

const char *prg_source_compression(const prg_source *source)
{
    return source->codec ? source->codec->name : NULL;
}

uint64_t prg_source_waiting_bytes(const prg_source *source)
{
    /* A pipe's buffer doubles as it grows. */
    uint64_t kept_bytes =
        source->work ? 2 * prg_max(source->work->stored.end, PRG_STORED_BUFFER_BYTES) : 0;
    return sizeof(prg_source *) + sizeof *source + kept_bytes;
}

uint64_t prg_source_memory_bytes(const prg_source *source)
{
    return PRG_HEAD_BYTES + PRG_STORED_BUFFER_BYTES + sizeof(transcoder) + source->decoder_bytes;
}

uint64_t prg_source_growth_bytes(const prg_source *source)
{
    return source->codec ? source->codec->large_window_bytes : 0;
}

bool prg_source_is_utf16(const prg_source *source)
{
    return source->encoding != PRG_UTF8;
}

static prg_status read_decoded(prg_source *source, void *buffer, size_t capacity, size_t *got,
                               prg_error *err)
{
    workspace *work = source->work;
    return work->decoder ? prg_decoder_read(work->decoder, buffer, capacity, got, err)
                         : prg_stored_read(&work->stored, buffer, capacity, got, err);
}

/* Reads more UTF-16, and converts it to UTF-8 in the transcoder's `out`. Leaves that buffer empty
 * at the end of the text. */
static prg_status transcode_more(prg_source *source, prg_error *err)
{
    transcoder *t = source->work->utf16;
    size_t got;
    size_t used;
    PRG_TRY(read_decoded(source, t->in + t->in_length, sizeof t->in - t->in_length, &got, err));
    t->in_length += got;
    t->out_next = 0;
    bool valid =
        prg_utf16_to_utf8(source->encoding, t->in, t->in_length, &used, t->out, &t->out_end);
    t->in_offset += used;
    t->in_length -= used;
    memmove(t->in, t->in + used, t->in_length);
    if (!valid || (used == 0 && t->in_length > 0))
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: offset %" PRIu64 ": half a character in UTF-16 text; "
                        "save the file again, as UTF-8",
                        source->name, source->mark_bytes + t->in_offset);
    return PRG_OK;
}

static prg_status read_text(prg_source *source, char *buffer, size_t capacity, size_t *got,
                            prg_error *err)
{
    transcoder *t = source->work->utf16;
    if (!t)
        return read_decoded(source, buffer, capacity, got, err);
    for (*got = 0; *got < capacity;) {
        if (t->out_next == t->out_end)
            PRG_TRY(transcode_more(source, err));
        size_t bytes = prg_min(t->out_end - t->out_next, capacity - *got);
        if (bytes == 0)
            break;
        memcpy(buffer + *got, t->out + t->out_next, bytes);
        t->out_next += bytes;
        *got += bytes;
    }
    return PRG_OK;
}

static prg_status begin_pass(prg_source *source, prg_error *err)
{
    workspace *work = source->work;
    if (source->codec)
        PRG_TRY(prg_decoder_create(source->codec, &work->stored, &work->decoder, err));
    if (prg_source_is_utf16(source))
        PRG_TRY_ALLOC(work->utf16, source->budget, sizeof *work->utf16, err);
    char mark[4];
    size_t got;
    return read_decoded(source, mark, source->mark_bytes, &got, err);
}

static prg_status fill_head(prg_source *source, prg_error *err)
{
    workspace *work = source->work;
    PRG_TRY_ALLOC(work->head, source->budget, PRG_HEAD_BYTES + 1, err);
    PRG_TRY(begin_pass(source, err));
    PRG_TRY(read_text(source, work->head, PRG_HEAD_BYTES, &work->head_length, err));
    work->head[work->head_length] = '\0'; /* a decoder may scribble past its output */
    return PRG_OK;
}

prg_status prg_source_peek(prg_source *source, prg_head *head, prg_error *err)
{
    PRG_TRY(resume(source, err));
    workspace *work = source->work;
    if (!work->head) {
        prg_status status = fill_head(source, err);
        if (work->decoder)
            source->decoder_bytes = prg_decoder_peak_bytes(work->decoder);
        end_pass(work);
        if (status != PRG_OK) {
            drop_head(work);
            return status;
        }
    }
    *head = (prg_head){.file_name = source->name,
                       .bytes = work->head,
                       .length = work->head_length,
                       .whole = work->head_length < PRG_HEAD_BYTES};
    head->lines_end =
        head->bytes + (head->whole ? head->length : prg_whole_lines(head->bytes, head->length));
    return PRG_OK;
}

static size_t without_suffix(const char *name, size_t length, const char *suffix)
{
    size_t stem = prg_excess(length, strlen(suffix));
    return prg_begins_with(name + stem, name + length, suffix) ? stem : length;
}

bool prg_has_extension(const prg_head *head, const char *extension)
{
    static const char *const compressed[] = {".gz", ".bz2", ".xz", ".zst"};
    size_t length = strlen(head->file_name);
    for (size_t i = 0; i < PRG_COUNT_OF(compressed); i++)
        length = without_suffix(head->file_name, length, compressed[i]);
    return without_suffix(head->file_name, length, extension) < length;
}

prg_status prg_source_expect_text(prg_source *source, prg_error *err)
{
    if (source->encoding != PRG_UTF8 || source->mark_bytes > 0)
        return PRG_OK;
    prg_head head;
    PRG_TRY(prg_source_peek(source, &head, err));
    size_t mark_bytes;
    source->encoding = prg_encoding_of((const uint8_t *)head.bytes, head.length, &mark_bytes);
    source->mark_bytes = (uint8_t)mark_bytes;
    if (source->encoding == PRG_UTF32)
        return prg_fail(err, PRG_ERR_INPUT, "%s: the text is UTF-32; save it as UTF-8",
                        head.file_name);
    if (source->encoding != PRG_UTF8 || source->mark_bytes > 0)
        drop_head(source->work);
    return PRG_OK;
}

/* Prepares to read the whole content, after which no peek is possible. Later calls do nothing. */
static prg_status begin_reading(prg_source *source, prg_error *err)
{
    PRG_TRY(resume(source, err));
    if (source->reading)
        return PRG_OK;
    source->reading = true;
    drop_head(source->work);
    prg_stored_commit(&source->work->stored);
    return begin_pass(source, err);
}

static prg_status report_progress(prg_source *source, prg_error *err)
{
    workspace *work = source->work;
    uint64_t bytes = work->stored.offset - work->reported_bytes;
    work->reported_bytes = work->stored.offset;
    return prg_phase_advance(source->job, bytes, err);
}

prg_status prg_source_read(prg_source *source, void *buffer, size_t capacity, size_t *got,
                           prg_error *err)
{
    prg_status status = begin_reading(source, err);
    if (status == PRG_OK)
        status = read_text(source, buffer, capacity, got, err);
    source->failed = status != PRG_OK;
    return source->failed ? status : report_progress(source, err);
}

void prg_source_decode_ahead(prg_source *source)
{
    for (bool decoded = source->work->decoder; decoded;)
        decoded = prg_decoder_decode_ahead(source->work->decoder);
}

void prg_source_check_damage(prg_source *source, prg_error *err)
{
    if (err->status != PRG_ERR_INPUT || !source->codec || source->failed)
        return;
    prg_error damage;
    prg_status status = begin_reading(source, &damage);
    char discarded[16 * PRG_KIB];
    size_t got = sizeof discarded;
    for (size_t searched = 0; status == PRG_OK && source->work->decoder &&
                              got == sizeof discarded && searched < DAMAGE_SEARCH_BYTES;
         searched += got)
        status = read_decoded(source, discarded, sizeof discarded, &got, &damage);

    source->failed = true;
    if (status == PRG_ERR_INPUT)
        *err = damage;
    else if (status == PRG_OK && got == sizeof discarded)
        prg_error_append(err, " (or the archive is damaged: check it with %s -t)",
                         source->codec->name);
}
