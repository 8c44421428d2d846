#include "base/io/spill.h"

#include <stdlib.h>

/* Extents on disk start at a multiple of the file system's block size, so that punching a hole
 * frees all of an extent's space. */
#define DISK_ALIGNMENT (4 * PRG_KIB)

/* If the user chose a directory, creates a trial file there at once, so that a bad directory does
 * not fail an hour into the work. */
prg_status prg_spill_init(prg_spill *spill, const prg_io *io, const char *directory, prg_error *err)
{
    *spill = (prg_spill){.io = io, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!directory)
        return PRG_OK;
    spill->directory_chosen = true;
    spill->directory = prg_copy_string(io->budget, directory, err);
    if (!spill->directory)
        return PRG_ERR_MEMORY;
    prg_file trial;
    PRG_TRY(prg_file_open_temporary(spill->io, directory, &trial, err));
    prg_file_close(&trial);
    return PRG_OK;
}

void prg_spill_close(prg_spill *spill)
{
    for (unsigned f = 0; f < PRG_SPILL_FILES; f++)
        prg_file_close(&spill->files[f]);
    prg_free(spill->directory);
}

prg_status prg_spill_beside(prg_spill *spill, const char *path, prg_error *err)
{
    if (spill->directory_chosen)
        return PRG_OK;
    prg_free(spill->directory);
    spill->directory = prg_directory_of(spill->io->budget, path, err);
    return spill->directory ? PRG_OK : PRG_ERR_MEMORY;
}

void prg_spill_drop_cache(const prg_spill *spill)
{
    for (unsigned f = 0; f < PRG_SPILL_FILES; f++)
        prg_file_drop_cache(&spill->files[f], 0, 0);
}

/* What an extent of `bytes` counts against an allowance: its size, plus room for prg_alloc's header
 * and rounding. */
static uint64_t cost_of(uint64_t bytes)
{
    return bytes + prg_min(bytes / 4, 4 * PRG_KIB) + 128;
}

prg_status prg_spill_open_file(const prg_spill *spill, prg_file *file, prg_error *err)
{
    if (spill->directory) {
        prg_status status = prg_file_open_temporary(spill->io, spill->directory, file, err);
        if (status != PRG_ERR_IO || spill->directory_chosen)
            return status;
    }
    const char *fallback = getenv("TMPDIR");
    return prg_file_open_temporary(spill->io, fallback && fallback[0] ? fallback : "/tmp", file,
                                   err);
}

/* Places the extent in the tightest gap of any file. Returns false if it fits none. */
static bool place_in_gap(prg_spill *spill, prg_extent *extent, uint64_t bytes)
{
    prg_gap *best = NULL;
    for (uint8_t f = 0; f < PRG_SPILL_FILES; f++) {
        prg_gap *gap = prg_gaps_best_fit(&spill->file_gaps[f], bytes);
        if (gap && (!best || gap->bytes < best->bytes)) {
            best = gap;
            extent->file = f;
        }
    }
    if (best)
        extent->offset = prg_gaps_fill(&spill->file_gaps[extent->file], best, bytes);
    return best != NULL;
}

static prg_status reserve_on_disk(prg_spill *spill, prg_extent *extent, prg_error *err)
{
    uint64_t bytes = prg_round_up(extent->bytes, DISK_ALIGNMENT);
    if (!place_in_gap(spill, extent, bytes)) {
        unsigned f = spill->next_file++ % PRG_SPILL_FILES;
        if (!spill->files[f].io)
            PRG_TRY(prg_spill_open_file(spill, &spill->files[f], err));
        extent->file = (uint8_t)f;
        extent->offset = spill->file_ends[f];
        spill->file_ends[f] += bytes;
    }
    spill->file_extents[extent->file]++;
    return PRG_OK;
}

prg_status prg_extent_reserve(prg_spill *spill, prg_budget *budget, uint64_t bytes,
                              prg_placement placement, prg_extent *extent, prg_error *err)
{
    bool allowed = placement == PRG_ANYWHERE && prg_allowance_take(budget, cost_of(bytes));
    *extent = (prg_extent){.spill = spill, .allowed_by = allowed ? budget : NULL, .bytes = bytes};

    prg_status status;
    if (allowed || placement == PRG_IN_MEMORY) {
        extent->memory = prg_alloc(budget, bytes, err);
        status = extent->memory ? PRG_OK : PRG_ERR_MEMORY;
    } else {
        pthread_mutex_lock(&spill->lock);
        status = reserve_on_disk(spill, extent, err);
        pthread_mutex_unlock(&spill->lock);
    }
    if (status != PRG_OK && allowed)
        prg_allowance_return(budget, cost_of(bytes));
    if (status != PRG_OK)
        *extent = (prg_extent){0};
    return status;
}

static void release_on_disk(prg_spill *spill, const prg_extent *extent)
{
    unsigned f = extent->file;
    prg_gap gap = {extent->offset, prg_round_up(extent->bytes, DISK_ALIGNMENT)};
    bool freed = gap.bytes == 0 || prg_file_punch_hole(&spill->files[f], gap.offset, gap.bytes);

    pthread_mutex_lock(&spill->lock);
    if (--spill->file_extents[f] == 0) {
        spill->file_ends[f] = 0;
        spill->file_gaps[f].count = 0;
    } else if (!freed) {
        spill->file_ends[f] = prg_gaps_add(&spill->file_gaps[f], gap, spill->file_ends[f]);
    }
    if (!freed) /* under the lock, or it could cut off an extent that is just being placed */
        prg_file_trim(&spill->files[f], spill->file_ends[f]);
    pthread_mutex_unlock(&spill->lock);
}

void prg_extent_release(prg_extent *extent)
{
    if (!extent->spill)
        return;
    if (extent->memory)
        prg_free(extent->memory);
    else
        release_on_disk(extent->spill, extent);
    if (extent->allowed_by)
        prg_allowance_return(extent->allowed_by, cost_of(extent->bytes));
    *extent = (prg_extent){0};
}

prg_status prg_extent_write(const prg_extent *extent, uint64_t offset, const void *data,
                            size_t bytes, prg_error *err)
{
    if (extent->memory) {
        if (data != extent->memory + offset)
            memcpy(extent->memory + offset, data, bytes);
        return PRG_OK;
    }
    prg_spill *spill = extent->spill;
    spill->written_bytes += bytes;
    return prg_file_write_at(&spill->files[extent->file], extent->offset + offset, data, bytes,
                             err);
}

prg_status prg_extent_read(const prg_extent *extent, uint64_t offset, void *buffer, size_t bytes,
                           prg_error *err)
{
    if (extent->memory) {
        if (buffer != extent->memory + offset)
            memcpy(buffer, extent->memory + offset, bytes);
        return PRG_OK;
    }
    return prg_file_read_at(&extent->spill->files[extent->file], extent->offset + offset, buffer,
                            bytes, err);
}
