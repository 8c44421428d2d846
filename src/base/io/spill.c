#include "base/io/spill.h"

#include "job/job.h"

#include <stdlib.h>

/* Extents start on a block of the file system, so that releasing one frees all of it. */
#define DISK_ALIGNMENT (4 * PRG_KIB)
/* Working memory beyond this speeds nothing up, so the rest may as well spare the disk. */
#define AMPLE_BYTES_PER_THREAD (64 * PRG_MIB)

/* Fails now, and not an hour into the work, if the directory will not do. */
prg_status prg_spill_init(prg_job *job, const char *directory, prg_error *err)
{
    prg_spill *spill = &job->spill;
    pthread_mutex_init(&spill->lock, NULL);
    if (!directory)
        return PRG_OK;
    spill->directory_chosen = true;
    spill->directory = prg_copy_string(job, directory, err);
    if (!spill->directory)
        return PRG_ERR_MEMORY;
    prg_file trial;
    PRG_TRY(prg_file_open_temporary(job, directory, &trial, err));
    prg_file_close(&trial);
    return PRG_OK;
}

void prg_spill_close(prg_job *job)
{
    for (unsigned f = 0; f < PRG_SPILL_FILES; f++)
        prg_file_close(&job->spill.files[f]);
    prg_free(job->spill.directory);
}

prg_status prg_spill_beside(prg_job *job, const char *path, prg_error *err)
{
    prg_spill *spill = &job->spill;
    if (spill->directory_chosen)
        return PRG_OK;
    prg_free(spill->directory);
    spill->directory = prg_directory_of(job, path, err);
    return spill->directory ? PRG_OK : PRG_ERR_MEMORY;
}

void prg_spill_drop_cache(const prg_job *job)
{
    for (unsigned f = 0; f < PRG_SPILL_FILES; f++)
        prg_file_drop_cache(&job->spill.files[f], 0, 0);
}

void prg_spill_allow(prg_job *job, uint64_t bytes)
{
    job->spill.allowed_bytes = bytes > 0 ? job->spill.kept_bytes + bytes : 0;
}

void prg_spill_allow_spare(prg_job *job, uint64_t working_bytes)
{
    prg_spill_allow(job, 0);
    uint64_t spare = prg_excess(prg_memory_free(job), working_bytes);
    uint64_t beyond_ample = prg_excess(spare, job->threads * AMPLE_BYTES_PER_THREAD);
    prg_spill_allow(job, spare / 8 + beyond_ample / 2);
}

uint64_t prg_spill_promised_bytes(const prg_job *job)
{
    return prg_excess(job->spill.allowed_bytes, job->spill.kept_bytes);
}

/* What an extent takes of the promise, with the allocator's rounding. */
static uint64_t cost_of(uint64_t bytes)
{
    return bytes + prg_min(bytes / 4, 4 * PRG_KIB) + 128;
}

static bool take_promised(prg_spill *spill, uint64_t bytes)
{
    uint64_t kept = spill->kept_bytes;
    do {
        if (kept + cost_of(bytes) > spill->allowed_bytes)
            return false;
    } while (!atomic_compare_exchange_weak(&spill->kept_bytes, &kept, kept + cost_of(bytes)));
    return true;
}

static prg_status open_file(prg_job *job, prg_file *file, prg_error *err)
{
    const prg_spill *spill = &job->spill;
    if (spill->directory) {
        prg_status status = prg_file_open_temporary(job, spill->directory, file, err);
        if (status != PRG_ERR_IO || spill->directory_chosen)
            return status;
    }
    const char *fallback = getenv("TMPDIR");
    return prg_file_open_temporary(job, fallback && fallback[0] ? fallback : "/tmp", file, err);
}

static prg_status reserve_on_disk(prg_job *job, prg_extent *extent, prg_error *err)
{
    prg_spill *spill = &job->spill;
    unsigned f = spill->next_file++ % PRG_SPILL_FILES;
    if (!spill->files[f].job)
        PRG_TRY(open_file(job, &spill->files[f], err));
    extent->file = (uint8_t)f;
    extent->offset = spill->file_ends[f];
    spill->file_ends[f] += prg_round_up(extent->bytes, DISK_ALIGNMENT);
    spill->file_extents[f]++;
    return PRG_OK;
}

prg_status prg_extent_reserve(prg_job *job, uint64_t bytes, prg_placement placement,
                              prg_extent *extent, prg_error *err)
{
    prg_spill *spill = &job->spill;
    *extent = (prg_extent){.job = job, .bytes = bytes};
    extent->promised =
        placement == PRG_ANYWHERE && !job->tuning.spill_all && take_promised(spill, bytes);

    prg_status status;
    if (extent->promised || placement == PRG_IN_MEMORY) {
        extent->memory = prg_alloc(job, bytes, err);
        status = extent->memory ? PRG_OK : PRG_ERR_MEMORY;
    } else {
        pthread_mutex_lock(&spill->lock);
        status = reserve_on_disk(job, extent, err);
        pthread_mutex_unlock(&spill->lock);
    }
    if (status != PRG_OK) {
        spill->kept_bytes -= extent->promised ? cost_of(bytes) : 0;
        *extent = (prg_extent){0};
    }
    return status;
}

static void release_on_disk(prg_spill *spill, const prg_extent *extent)
{
    unsigned f = extent->file;
    prg_file_release_space(&spill->files[f], extent->offset,
                           prg_round_up(extent->bytes, DISK_ALIGNMENT));
    pthread_mutex_lock(&spill->lock);
    if (--spill->file_extents[f] == 0)
        spill->file_ends[f] = 0;
    pthread_mutex_unlock(&spill->lock);
}

void prg_extent_release(prg_extent *extent)
{
    if (!extent->job)
        return;
    prg_spill *spill = &extent->job->spill;
    if (extent->memory)
        prg_free(extent->memory);
    else
        release_on_disk(spill, extent);
    if (extent->promised)
        spill->kept_bytes -= cost_of(extent->bytes);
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
    prg_spill *spill = &extent->job->spill;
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
    return prg_file_read_at(&extent->job->spill.files[extent->file], extent->offset + offset,
                            buffer, bytes, err);
}
