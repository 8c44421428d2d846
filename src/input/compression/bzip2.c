/* bzip2, decoded on all threads, whether the file is one stream or many.
 *
 * `step` cuts the file into segments (bzip2_segment.h), queues them in a ring, and outputs their
 * content in order. Threads that call decode_ahead decode the queued segments; so does `step`, when
 * the segment that it needs is not ready. Nothing is read ahead until some thread has called
 * decode_ahead. To decoder.c, the whole file is one stream. */
#include "input/compression/bzip2_segment.h"
#include "job/job.h"

#define SEGMENTS_PER_THREAD 2
#define THREAD_BYTES (sizeof(prg_bzip2_block) + SEGMENTS_PER_THREAD * sizeof(prg_bzip2_segment))
/* The most false marks (bits that merely look like the magic number that begins a block) accepted
 * in one block. By chance, one block in ten million has one; a block with many can only have been
 * crafted, to waste time. */
#define MAX_FALSE_MARKS 32

typedef struct {
    prg_bzip2_segment *segment;
    bool decoded;
} ring_slot;

typedef struct {
    prg_codec_heap *heap;
    unsigned threads;
    unsigned ring_size;

    /* Only the thread that calls `step` uses these. */
    prg_bzip2_scanner scanner;
    bool input_ended;
    uint64_t head; /* the index of the segment to output next */
    unsigned false_marks;
    uint32_t stream_crc;
    unsigned workspace_count;
    atomic_bool helped; /* some thread has called decode_ahead */

    pthread_mutex_t lock; /* guards all below; `step` may read `gathered` without it */
    pthread_cond_t segment_decoded;
    uint64_t gathered;
    uint64_t claimed;
    unsigned idle_count;
    prg_bzip2_block *idle_workspaces[PRG_MAX_THREADS];
    ring_slot ring[SEGMENTS_PER_THREAD * PRG_MAX_THREADS];
} bzip2_state;

/* Whether the bytes begin a bzip2 stream. Plain text could begin with "BZh9" too, as a node's name,
 * so the magic number of a block or of the stream's end must follow. */
static bool begins(const uint8_t magic[PRG_MAGIC_BYTES])
{
    return memcmp(magic, "BZh", 3) == 0 && magic[3] >= '1' && magic[3] <= '9' &&
           (memcmp(magic + 4, "1AY&SY", 6) == 0 || memcmp(magic + 4, "\x17rE8P\x90", 6) == 0);
}

static void stop(void *state)
{
    bzip2_state *z = state;
    for (unsigned i = 0; i < z->ring_size; i++)
        prg_codec_free(z->heap, z->ring[i].segment);
    for (unsigned i = 0; i < z->idle_count; i++)
        prg_codec_free(z->heap, z->idle_workspaces[i]);
}

/* Segments and workspaces are allocated later, on demand, but heap->peak_bytes is set now to the
 * most that they may take, so that prg_source_memory_bytes is right after only a peek. */
static bool start(void *state, prg_codec_heap *heap)
{
    bzip2_state *z = state;
    const prg_job *job = heap->job;
    stop(z);
    *z = (bzip2_state){.heap = heap};
    z->threads = (unsigned)prg_clamp(job->cap.memory_bytes / 4 / THREAD_BYTES, 1, job->threads);
    z->ring_size = SEGMENTS_PER_THREAD * z->threads;
    heap->peak_bytes = z->threads * (THREAD_BYTES + 16 * PRG_KIB);
    pthread_mutex_init(&z->lock, NULL);
    pthread_cond_init(&z->segment_decoded, NULL);
    return true;
}

static ring_slot *slot_of(bzip2_state *z, uint64_t index)
{
    return &z->ring[index % z->ring_size];
}

/* Decodes the oldest segment that no thread has claimed. Call it with the lock held; it unlocks
 * while it decodes. False if there is no such segment, or no idle workspace to decode it in. */
static bool decode_next(bzip2_state *z)
{
    if (z->claimed == z->gathered || z->idle_count == 0)
        return false;
    ring_slot *slot = slot_of(z, z->claimed++);
    prg_bzip2_block *workspace = z->idle_workspaces[--z->idle_count];
    pthread_mutex_unlock(&z->lock);
    prg_bzip2_decode(slot->segment, workspace);
    pthread_mutex_lock(&z->lock);
    z->idle_workspaces[z->idle_count++] = workspace;
    slot->decoded = true;
    pthread_cond_signal(&z->segment_decoded);
    return true;
}

static bool decode_ahead(void *state)
{
    bzip2_state *z = state;
    z->helped = true;
    pthread_mutex_lock(&z->lock);
    bool decoded = decode_next(z);
    pthread_mutex_unlock(&z->lock);
    return decoded;
}

static prg_bzip2_segment *await_segment(bzip2_state *z, uint64_t index)
{
    ring_slot *slot = slot_of(z, index);
    pthread_mutex_lock(&z->lock);
    while (!slot->decoded)
        if (!decode_next(z))
            pthread_cond_wait(&z->segment_decoded, &z->lock);
    pthread_mutex_unlock(&z->lock);
    return slot->segment;
}

/* Moves input into the next segment of the ring, and queues the segment for decoding once it is
 * complete. False if memory ran out. */
static bool gather(bzip2_state *z, prg_flow *flow)
{
    ring_slot *slot = slot_of(z, z->gathered);
    if (!slot->segment && !(slot->segment = prg_codec_alloc(z->heap, sizeof *slot->segment)))
        return false;
    if (!prg_bzip2_gather(&z->scanner, slot->segment, flow))
        return true;
    z->input_ended = slot->segment->last;

    prg_bzip2_block *workspace = NULL;
    if (z->workspace_count < z->threads && z->workspace_count <= z->gathered - z->head) {
        if (!(workspace = prg_codec_alloc(z->heap, sizeof *workspace)))
            return false;
        z->workspace_count++;
    }
    pthread_mutex_lock(&z->lock);
    if (workspace)
        z->idle_workspaces[z->idle_count++] = workspace;
    slot->decoded = false;
    z->gathered++;
    pthread_mutex_unlock(&z->lock);
    return true;
}

/* The file is cut into segments at each block's magic number. Call this if segment z->head was cut
 * at bits that only looked like one: it joins that segment to the next and decodes them, leaving
 * the outcome in the joined segment. False if they cannot be one block, or after too many joins. */
static bool join_head_to_next(bzip2_state *z)
{
    prg_bzip2_segment *next = await_segment(z, z->head + 1);
    if (++z->false_marks > MAX_FALSE_MARKS || !prg_bzip2_join(slot_of(z, z->head)->segment, next))
        return false;
    z->head++;

    /* Wait for an idle workspace: other threads may be decoding in all of them. */
    pthread_mutex_lock(&z->lock);
    while (z->idle_count == 0)
        pthread_cond_wait(&z->segment_decoded, &z->lock);
    prg_bzip2_decode(next, z->idle_workspaces[0]);
    pthread_mutex_unlock(&z->lock);
    return true;
}

static prg_step end_head(bzip2_state *z, const prg_bzip2_segment *head)
{
    z->stream_crc = (z->stream_crc << 1 | z->stream_crc >> 31) ^ head->crc;
    if (head->crc != head->block_crc || (head->ends_stream && head->stream_crc != z->stream_crc))
        return PRG_STEP_CORRUPT;
    if (head->ends_stream)
        z->stream_crc = 0;
    z->false_marks = 0;
    z->head++;
    if (!head->last)
        return PRG_STEP_GOING;
    return head->padded ? PRG_STEP_PADDED : PRG_STEP_ENDED;
}

/* How many segments to queue in the ring before the oldest, z->head, is output. */
static uint64_t segments_wanted(bzip2_state *z)
{
    if (z->helped)
        return z->ring_size;
    bool needs_next =
        z->head < z->gathered && await_segment(z, z->head)->verdict == PRG_SEGMENT_SHORT;
    return needs_next ? 2 : 1;
}

static prg_step use_head(bzip2_state *z, prg_flow *flow)
{
    prg_bzip2_segment *head = await_segment(z, z->head);
    flow->read_ahead_bytes = z->scanner.offset - head->end_offset;
    switch (head->verdict) {
    case PRG_SEGMENT_GOOD:
        return prg_bzip2_expand(head, flow) ? end_head(z, head) : PRG_STEP_GOING;
    case PRG_SEGMENT_SHORT:
        if (head->last)
            return PRG_STEP_CUT_OFF;
        return join_head_to_next(z) ? PRG_STEP_GOING : PRG_STEP_CORRUPT;
    case PRG_SEGMENT_TRAILING:
        flow->read_ahead_bytes += head->trailing_bytes;
        return PRG_STEP_TRAILING;
    case PRG_SEGMENT_UNSUPPORTED:
        return PRG_STEP_UNSUPPORTED;
    default:
        return PRG_STEP_CORRUPT;
    }
}

static prg_step step(void *state, prg_flow *flow)
{
    bzip2_state *z = state;
    bool file_ended = flow->in_left == 0;
    prg_step outcome = PRG_STEP_GOING;
    while (outcome == PRG_STEP_GOING && flow->out_left > 0) {
        if (z->input_ended || z->gathered - z->head >= segments_wanted(z))
            outcome = use_head(z, flow);
        else if (flow->in_left == 0 && !file_ended)
            break;
        else if (!gather(z, flow))
            outcome = PRG_STEP_NO_MEMORY;
    }
    return outcome;
}

const prg_codec prg_bzip2_codec = {.name = "bzip2",
                                   .state_bytes = sizeof(bzip2_state),
                                   .begins = begins,
                                   .start = start,
                                   .step = step,
                                   .decode_ahead = decode_ahead,
                                   .stop = stop};
