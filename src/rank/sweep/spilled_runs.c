#include "rank/sweep/spilled_runs.h"

#include "base/memory.h"

#define PIECE_ROWS 1024

#define OUTPUT_BYTES (256 * PRG_KIB)
#define LISTED UINT32_MAX

/* The header of a piece of a run (see spilled_runs.h). `count` sums follow, and then, if first_row
 * is LISTED, their row numbers. The piece is padded to a multiple of 8 bytes. */
typedef struct {
    uint32_t range;
    uint32_t count;
    uint32_t first_row; /* the first sum's row, or LISTED if each sum's row is stored */
    uint32_t bytes;     /* of the whole piece */
} piece_head;

#define MOST_PIECE_BYTES (sizeof(piece_head) + PIECE_ROWS * (sizeof(uint64_t) + sizeof(uint16_t)))

struct prg_combiner {
    size_t width;
    size_t sum_bytes;
    uint8_t *sums;
    /* The numbers of the rows that were added to, with repeats. Once touched_count exceeds
     * most_touched, the list is no longer updated: sums with row numbers might then take more space
     * than a sum for every row. */
    uint16_t *touched;
    size_t touched_count;
    size_t most_touched;

    prg_run_log *log;
    uint64_t run_start;
    size_t output_bytes;
    _Alignas(uint64_t) uint8_t output[OUTPUT_BYTES];
};

struct prg_run_reader {
    const prg_extent *extent;
    uint64_t offset; /* the extent's first byte that is not yet in the buffer */
    uint64_t limit;
    size_t next;
    size_t end;
    _Alignas(uint64_t) uint8_t buffer[PRG_RUN_READER_BYTES - 64];
};

_Static_assert(sizeof(prg_run_reader) <= PRG_RUN_READER_BYTES, "a reader fits its memory");

uint64_t prg_logged_bytes(const prg_block_entry *entry, const prg_arithmetic *arithmetic)
{
    uint64_t pieces = 2 * (entry->spans + entry->rows / PIECE_ROWS);
    return entry->rows * (arithmetic->sum_bytes + sizeof(uint16_t)) +
           pieces * (sizeof(piece_head) + sizeof(uint64_t)) + sizeof(uint64_t);
}

size_t prg_run_combiner_bytes(const prg_layout *layout)
{
    return sizeof(prg_combiner) + prg_range_bytes(layout) +
           prg_column_width(layout->graph) * sizeof(uint16_t);
}

prg_status prg_combiner_open(const prg_layout *layout, prg_combiner **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, layout->budget, sizeof **out, err);
    prg_combiner *combiner = *out;

    combiner->width = prg_column_width(layout->graph);
    combiner->sum_bytes = layout->arithmetic->sum_bytes;
    combiner->most_touched = prg_range_bytes(layout) / (combiner->sum_bytes + sizeof(uint16_t));
    PRG_TRY_ALLOC(combiner->sums, layout->budget, prg_range_bytes(layout), err);
    PRG_TRY_ALLOC(combiner->touched, layout->budget, combiner->width * sizeof(uint16_t), err);
    return PRG_OK;
}

void prg_combiner_close(prg_combiner *combiner)
{
    if (!combiner)
        return;
    prg_free(combiner->sums);
    prg_free(combiner->touched);
    prg_free(combiner);
}

void prg_combiner_add(prg_combiner *combiner, const prg_span *span)
{
    prg_add_span(span, combiner->sum_bytes, combiner->sums);
    if (combiner->touched_count + span->count <= combiner->most_touched)
        memcpy(combiner->touched + combiner->touched_count, span->rows,
               span->count * sizeof(uint16_t));
    combiner->touched_count += span->count;
}

const void *prg_combiner_sums(const prg_combiner *combiner)
{
    return combiner->sums;
}

void prg_combiner_clear(prg_combiner *combiner)
{
    if (combiner->touched_count > 0)
        memset(combiner->sums, 0, combiner->width * combiner->sum_bytes);
    combiner->touched_count = 0;
}

void prg_combiner_begin_run(prg_combiner *combiner, prg_run_log *log)
{
    combiner->log = log;
    combiner->run_start = log->used_bytes;
    log->used_bytes += sizeof(uint64_t);
}

static prg_status flush(prg_combiner *combiner, prg_error *err)
{
    prg_run_log *log = combiner->log;
    size_t bytes = combiner->output_bytes;
    combiner->output_bytes = 0;
    log->used_bytes += bytes;
    return prg_extent_write(&log->extent, log->used_bytes - bytes, combiner->output, bytes, err);
}

static uint8_t *next_sums(prg_combiner *combiner)
{
    return combiner->output + combiner->output_bytes + sizeof(piece_head);
}

/* Completes the piece whose sums the caller wrote at next_sums(), by adding its header and `rows`,
 * unless NULL. Flushes the output buffer if another piece might not fit. */
static prg_status end_piece(prg_combiner *combiner, piece_head head, const uint16_t *rows,
                            prg_error *err)
{
    size_t bytes = head.count * combiner->sum_bytes;
    if (rows) {
        memcpy(next_sums(combiner) + bytes, rows, head.count * sizeof *rows);
        bytes += head.count * sizeof *rows;
    }
    head.bytes = (uint32_t)prg_round_up(sizeof head + bytes, sizeof(uint64_t));
    memcpy(combiner->output + combiner->output_bytes, &head, sizeof head);
    combiner->output_bytes += head.bytes;
    return combiner->output_bytes + MOST_PIECE_BYTES > OUTPUT_BYTES ? flush(combiner, err) : PRG_OK;
}

static prg_status spill_listed(prg_combiner *combiner, uint32_t range, prg_error *err)
{
    for (size_t at = 0; at < combiner->touched_count; at += PIECE_ROWS) {
        const uint16_t *touched = combiner->touched + at;
        size_t taken = prg_min(combiner->touched_count - at, PIECE_ROWS);
        uint8_t *out = next_sums(combiner);
        uint16_t rows[PIECE_ROWS];
        size_t count =
            prg_take_sums(combiner->sums, combiner->sum_bytes, touched, taken, out, rows);
        if (count > 0)
            PRG_TRY(
                end_piece(combiner, (piece_head){range, (uint32_t)count, LISTED, 0}, rows, err));
    }
    combiner->touched_count = 0;
    return PRG_OK;
}

static prg_status spill_full(prg_combiner *combiner, uint32_t range, prg_error *err)
{
    for (uint32_t first = 0; first < combiner->width; first += PIECE_ROWS) {
        uint32_t count = (uint32_t)prg_min(combiner->width - first, PIECE_ROWS);
        memcpy(next_sums(combiner), combiner->sums + first * combiner->sum_bytes,
               count * combiner->sum_bytes);
        PRG_TRY(end_piece(combiner, (piece_head){range, count, first, 0}, NULL, err));
    }
    prg_combiner_clear(combiner);
    return PRG_OK;
}

prg_status prg_combiner_spill(prg_combiner *combiner, uint32_t range, prg_error *err)
{
    if (combiner->touched_count > combiner->most_touched)
        combiner->touched_count = prg_find_nonzero_sums(combiner->sums, combiner->sum_bytes,
                                                        combiner->width, combiner->touched);
    return combiner->touched_count > combiner->most_touched ? spill_full(combiner, range, err)
                                                            : spill_listed(combiner, range, err);
}

prg_status prg_combiner_end_run(prg_combiner *combiner, prg_error *err)
{
    prg_run_log *log = combiner->log;
    PRG_TRY(flush(combiner, err));
    uint64_t bytes = log->used_bytes - combiner->run_start;
    if (bytes == sizeof bytes) {
        log->used_bytes = combiner->run_start;
        return PRG_OK;
    }
    log->runs++;
    return prg_extent_write(&log->extent, combiner->run_start, &bytes, sizeof bytes, err);
}

/* Reads on until the next piece, if there is one, is whole in the buffer. */
static prg_status refill(prg_run_reader *reader, prg_error *err)
{
    size_t left = reader->end - reader->next;
    if (left >= MOST_PIECE_BYTES || reader->offset == reader->limit)
        return PRG_OK;
    memmove(reader->buffer, reader->buffer + reader->next, left);
    size_t bytes = prg_min(sizeof reader->buffer - left, reader->limit - reader->offset);
    reader->next = 0;
    reader->end = left + bytes;
    reader->offset += bytes;
    return prg_extent_read(reader->extent, reader->offset - bytes, reader->buffer + left, bytes,
                           err);
}

prg_status prg_run_reader_start(prg_run_reader *reader, const prg_run_log *log, uint64_t *offset,
                                prg_error *err)
{
    uint64_t bytes;
    PRG_TRY(prg_extent_read(&log->extent, *offset, &bytes, sizeof bytes, err));
    reader->extent = &log->extent;
    reader->offset = *offset + sizeof bytes;
    reader->limit = *offset += bytes;
    reader->next = reader->end = 0;
    return refill(reader, err);
}

static void add_full(prg_combiner *combiner, const piece_head *head, const void *sums)
{
    prg_add_sums(sums, head->count, combiner->sum_bytes,
                 combiner->sums + head->first_row * combiner->sum_bytes);
    combiner->touched_count += combiner->width;
}

prg_status prg_run_reader_add(prg_run_reader *reader, uint32_t range, prg_combiner *combiner,
                              prg_error *err)
{
    while (reader->next < reader->end) {
        piece_head head;
        memcpy(&head, reader->buffer + reader->next, sizeof head);
        if (head.range != range)
            break;
        const uint8_t *sums = reader->buffer + reader->next + sizeof head;
        const uint16_t *rows = (const uint16_t *)(sums + head.count * combiner->sum_bytes);
        if (head.first_row == LISTED)
            prg_combiner_add(combiner, &(prg_span){NULL, rows, sums, head.count});
        else
            add_full(combiner, &head, sums);
        reader->next += head.bytes;
        PRG_TRY(refill(reader, err));
    }
    return PRG_OK;
}
