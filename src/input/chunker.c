#include "input/chunker.h"

#include <inttypes.h>
#include <sched.h>
#include <time.h>

/* Small enough to stay in a core's cache between being read and being parsed. */
#define CHUNK_BYTES (256 * PRG_KIB)
#define CRLF_BYTES 2
#define YIELDS_BEFORE_SLEEP 800
#define CANCEL_POLL_NANOSECONDS 100000000L

typedef struct {
    prg_job *job;
    prg_source *source;
    const prg_chunk_plan *plan;
    size_t chunk_bytes;
    size_t capacity;
    char *buffers[PRG_MAX_THREADS];

    pthread_mutex_t lock;
    pthread_cond_t turn_passed;
    _Atomic uint64_t turn; /* the index of the parallel loop's task that may read the source now */

    /* Only the task whose turn it is may use the members below. */
    char *rest; /* the bytes read past the end of the previous chunk, which begin the next */
    size_t rest_length;
    uint64_t offset;
    uint64_t line;
    bool after_cr;
    bool ended;
    bool read_failed;
    prg_error read_failure;
} chunker;

static size_t buffer_bytes(size_t capacity)
{
    return capacity + 2 * (size_t)PRG_CHUNK_PADDING_BYTES;
}

uint64_t prg_chunker_memory_bytes(unsigned workers, size_t max_record_bytes)
{
    return (workers + 1) * buffer_bytes(max_record_bytes + CRLF_BYTES);
}

prg_status prg_chunk_locate(const prg_chunk *chunk, const char *place, prg_error *err)
{
    if (err->status != PRG_ERR_INPUT)
        return err->status;
    uint64_t line = chunk->line + prg_count_line_ends(chunk->bytes, (size_t)(place - chunk->bytes));
    prg_error_prepend(err, "%s: line %" PRIu64 ": ", chunk->file_name, line);
    return err->status;
}

/* Waits for the turn of task `index` to read the source. A cancelled job may skip the previous
 * task, and then the turn never comes, so the wait also polls for cancellation. */
static prg_status await_reading_turn(chunker *c, uint64_t index, prg_error *err)
{
    for (int i = 0; i < YIELDS_BEFORE_SLEEP && c->turn != index; i++)
        sched_yield();
    prg_status status = PRG_OK;
    pthread_mutex_lock(&c->lock);
    while (c->turn != index && (status = prg_check_cancelled(&c->job->interrupts, err)) == PRG_OK) {
        struct timespec until;
        (void)clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += CANCEL_POLL_NANOSECONDS;
        until.tv_sec += until.tv_nsec / 1000000000L;
        until.tv_nsec %= 1000000000L;
        (void)pthread_cond_timedwait(&c->turn_passed, &c->lock, &until);
    }
    pthread_mutex_unlock(&c->lock);
    return status;
}

static void pass_reading_turn(chunker *c)
{
    pthread_mutex_lock(&c->lock);
    c->turn++;
    pthread_cond_broadcast(&c->turn_passed);
    pthread_mutex_unlock(&c->lock);
}

static prg_status fail_too_long(const chunker *c, const prg_chunk *chunk, prg_error *err)
{
    prg_set_error(err, PRG_ERR_INPUT,
                  "this %s is longer than the limit of %zu bytes, and begins %s; check that the "
                  "file is of the kind meant, and that its quotes close",
                  c->plan->record_noun ? c->plan->record_noun : "line", c->capacity - CRLF_BYTES,
                  prg_quote(chunk->bytes, prg_min(c->capacity, 40)).text);
    return prg_chunk_locate(chunk, chunk->bytes, err);
}

/* Reads into chunk->bytes until a chunk can be cut from them, and sets chunk->length. *filled is
 * the number of bytes in the buffer, on entry and on return. */
static prg_status read_and_cut(chunker *c, unsigned worker, prg_chunk *chunk, size_t *filled,
                               prg_error *err)
{
    do {
        if (*filled == c->capacity)
            return fail_too_long(c, chunk, err);
        size_t wanted = prg_min(prg_max(c->chunk_bytes, *filled), c->capacity - *filled);
        size_t got;
        if (prg_source_read(c->source, chunk->bytes + *filled, wanted, &got, err) != PRG_OK) {
            c->read_failed = true;
            c->read_failure = *err;
            return err->status;
        }
        *filled += got;
        memset(chunk->bytes + *filled, 0, PRG_CHUNK_PADDING_BYTES);
        chunk->length = *filled;
        chunk->last = got < wanted;
        if (c->plan->cut)
            PRG_TRY(c->plan->cut(c->plan->context, worker, chunk, err));
        else if (!chunk->last)
            chunk->length = prg_whole_rows(&c->plan->dialect, chunk->bytes, chunk->length);
    } while (chunk->length == 0 && !chunk->last);
    return PRG_OK;
}

static prg_status next_chunk(chunker *c, unsigned worker, prg_chunk *chunk, prg_error *err)
{
    chunk->offset = c->offset;
    chunk->line = c->line;
    memcpy(chunk->bytes, c->rest, c->rest_length);
    size_t filled = c->rest_length;
    PRG_TRY(read_and_cut(c, worker, chunk, &filled, err));

    c->rest_length = filled - chunk->length;
    memcpy(c->rest, chunk->bytes + chunk->length, c->rest_length);
    memset(chunk->bytes + chunk->length, 0, PRG_CHUNK_PADDING_BYTES);
    /* A custom cut may fall inside a CRLF, whose CR was already counted as a line end. */
    chunk->line -= c->after_cr && chunk->bytes[0] == '\n';
    c->after_cr = chunk->length > 0 && chunk->bytes[chunk->length - 1] == '\r';
    c->offset += chunk->length;
    if (!c->plan->binary)
        c->line = chunk->line + prg_count_line_ends(chunk->bytes, chunk->length);
    return PRG_OK;
}

static prg_status skip_start(chunker *c, prg_error *err)
{
    size_t got;
    PRG_TRY(
        prg_source_read(c->source, c->rest, prg_min(c->plan->skip_bytes, c->capacity), &got, err));
    c->offset = got;
    c->line += prg_count_line_ends(c->rest, got);
    return PRG_OK;
}

/* One task of the parallel loop: reads the next chunk and parses it. The number of chunks is
 * unknown, so the task that reads the last one ends the loop. Later tasks may have started by then,
 * and find nothing to do. */
static prg_status take_chunk(void *context, unsigned worker, uint64_t index, prg_error *err)
{
    chunker *c = context;
    prg_chunk chunk = {.bytes = c->buffers[worker] + PRG_CHUNK_PADDING_BYTES,
                       .file_name = prg_source_name(c->source)};
    PRG_TRY(await_reading_turn(c, index, err));
    bool too_late = c->ended;
    prg_status status = too_late ? PRG_OK : next_chunk(c, worker, &chunk, err);
    c->ended = too_late || status != PRG_OK || chunk.last;
    if (c->ended)
        prg_end_loop(&c->job->pool);
    pass_reading_turn(c);
    if (too_late || status != PRG_OK)
        return status;
    PRG_TRY(c->plan->parse(c->plan->context, worker, &chunk, err));
    /* Help with decompression only now: at the start of this task, it would delay the tasks that
     * are waiting to read after it. */
    prg_source_decode_ahead(c->source);
    return PRG_OK;
}

static prg_status run(chunker *c, prg_error *err)
{
    unsigned workers =
        (unsigned)prg_min(c->plan->workers ? c->plan->workers : PRG_MAX_THREADS, c->job->threads);
    PRG_TRY_ALLOC(c->rest, prg_source_budget(c->source), c->capacity, err);
    for (unsigned w = 0; w < workers; w++)
        PRG_TRY_ALLOC(c->buffers[w], prg_source_budget(c->source), buffer_bytes(c->capacity), err);

    PRG_TRY(skip_start(c, err));
    prg_status status = prg_parallel_for(&c->job->pool, workers, UINT64_MAX, take_chunk, c, err);
    if (status == PRG_OK)
        return PRG_OK;
    /* If the compressed file is damaged, report the damage in place of the malformed line that it
     * caused, whether or not another thread has reached the damage yet. */
    if (status == PRG_ERR_INPUT && c->read_failed && c->read_failure.status == PRG_ERR_INPUT)
        *err = c->read_failure;
    else
        prg_source_check_damage(c->source, err);
    return status;
}

prg_status prg_read_chunks(prg_job *job, prg_source *source, const prg_chunk_plan *plan,
                           prg_error *err)
{
    size_t max_record_bytes = plan->max_record_bytes ? plan->max_record_bytes : PRG_MAX_ROW_BYTES;
    chunker c = {.job = job,
                 .source = source,
                 .plan = plan,
                 .chunk_bytes = prg_tuned(job->tuning.chunk_bytes, CHUNK_BYTES),
                 .capacity = max_record_bytes + CRLF_BYTES,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .turn_passed = PTHREAD_COND_INITIALIZER,
                 .line = 1};
    prg_status status = run(&c, err);
    for (unsigned w = 0; w < PRG_MAX_THREADS; w++)
        prg_free(c.buffers[w]);
    prg_free(c.rest);
    prg_source_suspend(source);
    return status;
}
