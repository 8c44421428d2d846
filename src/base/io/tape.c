#include "base/io/tape.h"

#include <assert.h>

#define BUFFER_BYTES (64 * PRG_KIB)
/* Each extent is at least an eighth as long as all earlier ones together, so MAX_EXTENTS of them
 * exceed any disk. */
#define MAX_EXTENTS 256

struct prg_tape {
    prg_spill *spill;
    prg_budget *budget;
    bool reading;
    prg_tape_use use; /* PRG_TAPE_KEEP while writing */
    uint64_t total_bytes;
    uint64_t read_bytes;

    prg_extent extents[MAX_EXTENTS];
    size_t current;        /* the extent being read or written */
    uint64_t offset;       /* within that extent */
    uint64_t passed_bytes; /* the same point, counted from the tape's start */

    size_t buffer_start;
    size_t buffer_end;
    uint8_t buffer[BUFFER_BYTES];
};

_Static_assert(sizeof(prg_tape) < PRG_TAPE_BYTES, "callers plan with PRG_TAPE_BYTES");

prg_status prg_tape_create(prg_spill *spill, prg_budget *budget, prg_tape **out, prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    (*out)->spill = spill;
    (*out)->budget = budget;
    return PRG_OK;
}

void prg_tape_destroy(prg_tape *tape)
{
    if (!tape)
        return;
    for (size_t e = 0; e < MAX_EXTENTS; e++)
        prg_extent_release(&tape->extents[e]);
    prg_free(tape);
}

static void advance(prg_tape *tape, size_t bytes)
{
    tape->passed_bytes += bytes;
    tape->offset += bytes;
    if (tape->offset < tape->extents[tape->current].bytes)
        return;
    if (tape->use == PRG_TAPE_CONSUME)
        prg_extent_release(&tape->extents[tape->current]);
    tape->current++;
    tape->offset = 0;
}

static prg_status store(prg_tape *tape, const uint8_t *data, size_t bytes, prg_error *err)
{
    while (bytes > 0) {
        prg_extent *extent = &tape->extents[tape->current];
        if (tape->offset == 0) {
            uint64_t size = prg_round_up(prg_max(bytes, tape->passed_bytes / 8), BUFFER_BYTES);
            PRG_TRY(prg_extent_reserve(tape->spill, tape->budget, size, PRG_ANYWHERE, extent, err));
        }
        size_t piece = prg_min(bytes, extent->bytes - tape->offset);
        PRG_TRY(prg_extent_write(extent, tape->offset, data, piece, err));
        advance(tape, piece);
        data += piece;
        bytes -= piece;
    }
    return PRG_OK;
}

static prg_status load(prg_tape *tape, uint8_t *data, size_t bytes, prg_error *err)
{
    while (bytes > 0) {
        const prg_extent *extent = &tape->extents[tape->current];
        size_t piece = prg_min(bytes, extent->bytes - tape->offset);
        PRG_TRY(prg_extent_read(extent, tape->offset, data, piece, err));
        advance(tape, piece);
        data += piece;
        bytes -= piece;
    }
    return PRG_OK;
}

static prg_status flush(prg_tape *tape, prg_error *err)
{
    size_t bytes = tape->buffer_end;
    tape->buffer_end = 0;
    return store(tape, tape->buffer, bytes, err);
}

prg_status prg_tape_write(prg_tape *tape, const void *data, size_t bytes, prg_error *err)
{
    tape->total_bytes += bytes;
    if (bytes > BUFFER_BYTES - tape->buffer_end)
        PRG_TRY(flush(tape, err));
    if (bytes >= BUFFER_BYTES)
        return store(tape, data, bytes, err);
    memcpy(tape->buffer + tape->buffer_end, data, bytes);
    tape->buffer_end += bytes;
    return PRG_OK;
}

prg_status prg_tape_rewind(prg_tape *tape, prg_tape_use use, prg_error *err)
{
    /* A tape that fits in its buffer is never written to an extent. */
    bool in_buffer = tape->total_bytes < BUFFER_BYTES;
    if (!tape->reading && !in_buffer)
        PRG_TRY(flush(tape, err));
    tape->reading = true;
    tape->use = use;
    tape->read_bytes = 0;
    tape->current = 0;
    tape->offset = 0;
    tape->passed_bytes = 0;
    tape->buffer_start = 0;
    tape->buffer_end = in_buffer ? tape->total_bytes : 0;
    return PRG_OK;
}

uint64_t prg_tape_left(const prg_tape *tape)
{
    return tape->total_bytes - tape->read_bytes;
}

prg_status prg_tape_read(prg_tape *tape, void *data, size_t bytes, prg_error *err)
{
    assert(bytes <= prg_tape_left(tape));
    tape->read_bytes += bytes;
    size_t ready = prg_min(bytes, tape->buffer_end - tape->buffer_start);
    memcpy(data, tape->buffer + tape->buffer_start, ready);
    tape->buffer_start += ready;
    if (ready == bytes)
        return PRG_OK;

    uint8_t *rest = (uint8_t *)data + ready;
    size_t missing = bytes - ready;
    if (missing >= BUFFER_BYTES)
        return load(tape, rest, missing, err);
    tape->buffer_end = prg_min(BUFFER_BYTES, tape->total_bytes - tape->passed_bytes);
    PRG_TRY(load(tape, tape->buffer, tape->buffer_end, err));
    memcpy(rest, tape->buffer, missing);
    tape->buffer_start = missing;
    return PRG_OK;
}

prg_status prg_tape_write_record(prg_tape *tape, const void *data, size_t bytes, prg_error *err)
{
    assert(bytes <= UINT16_MAX);
    uint16_t length = (uint16_t)bytes;
    PRG_TRY(prg_tape_write(tape, &length, sizeof length, err));
    return prg_tape_write(tape, data, bytes, err);
}

prg_status prg_tape_read_record(prg_tape *tape, void *data, size_t *bytes, prg_error *err)
{
    uint16_t length;
    PRG_TRY(prg_tape_read(tape, &length, sizeof length, err));
    *bytes = length;
    return prg_tape_read(tape, data, length, err);
}
