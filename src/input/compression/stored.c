#include "input/compression/stored.h"

prg_status prg_stored_open(prg_stored *stored, prg_error *err)
{
    PRG_TRY(prg_file_open(&stored->job->io, stored->name, &stored->file, err));
    stored->keeping = !stored->file.regular;
    if (stored->file.borrowed)
        stored->name = "standard input";
    return prg_watch_begin(stored->watch, &stored->file, err);
}

void prg_stored_close(prg_stored *stored)
{
    prg_file_close(&stored->file);
    prg_free(stored->buffer);
    *stored = (prg_stored){0};
}

void prg_stored_rewind(prg_stored *stored)
{
    stored->next = 0;
    stored->offset = 0;
    if (stored->keeping)
        return;
    prg_file_close(&stored->file);
    prg_free(stored->buffer);
    stored->buffer = NULL;
    stored->end = 0;
    stored->read_bytes = 0;
    stored->ended = false;
}

void prg_stored_commit(prg_stored *stored)
{
    stored->keeping = false;
}

static prg_status read_file(prg_stored *stored, void *buffer, size_t capacity, size_t *got,
                            prg_error *err)
{
    *got = 0;
    if (stored->ended)
        return PRG_OK;
    if (!stored->file.io)
        PRG_TRY(prg_file_open(&stored->job->io, stored->name, &stored->file, err));
    PRG_TRY(prg_file_read(&stored->file, buffer, capacity, got, err));
    stored->ended = *got < capacity;
    prg_piece piece = {buffer, *got, stored->read_bytes, stored->ended};
    stored->read_bytes += *got;
    return prg_watch_check(stored->watch, &stored->file, piece, err);
}

prg_status prg_stored_fill(prg_stored *stored, size_t bytes, prg_error *err)
{
    size_t ready = prg_stored_ready(stored);
    if (ready >= bytes || stored->ended)
        return PRG_OK;
    if (!stored->keeping && stored->next > 0) {
        memmove(stored->buffer, stored->buffer + stored->next, ready);
        stored->next = 0;
        stored->end = ready;
    }
    uint64_t usual = prg_tuned(stored->job->tuning.chunk_bytes, PRG_STORED_BUFFER_BYTES);
    size_t wanted = prg_clamp(usual, bytes, PRG_STORED_BUFFER_BYTES) - ready;
    uint8_t *buffer = prg_grow(stored->budget, stored->buffer, stored->end + wanted, 1, err);
    if (!buffer)
        return PRG_ERR_MEMORY;
    stored->buffer = buffer;

    size_t got;
    PRG_TRY(read_file(stored, buffer + stored->end, wanted, &got, err));
    stored->end += got;
    return PRG_OK;
}

prg_status prg_stored_read(prg_stored *stored, void *buffer, size_t capacity, size_t *got,
                           prg_error *err)
{
    char *out = buffer;
    for (*got = 0; *got < capacity;) {
        if (stored->keeping)
            PRG_TRY(prg_stored_fill(stored, 1, err));
        size_t bytes = prg_min(prg_stored_ready(stored), capacity - *got);
        if (bytes == 0)
            break;
        memcpy(out + *got, stored->buffer + stored->next, bytes);
        prg_stored_skip(stored, bytes);
        *got += bytes;
    }
    if (*got == capacity)
        return PRG_OK;

    size_t direct;
    PRG_TRY(read_file(stored, out + *got, capacity - *got, &direct, err));
    stored->offset += direct;
    *got += direct;
    return PRG_OK;
}
