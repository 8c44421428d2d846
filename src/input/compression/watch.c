#include "input/compression/watch.h"

#include "input/compression/vector_state.h"

#include <inttypes.h>
#include <isa-l/crc.h>

#define REREAD_STEP_BYTES (16 * PRG_KIB)

prg_status prg_watch_begin(prg_watch *watch, const prg_file *file, prg_error *err)
{
    *watch = (prg_watch){0};
    watch->active = prg_file_position(file, &watch->start);
    return watch->active ? prg_file_get_state(file, &watch->state, err) : PRG_OK;
}

static uint32_t extend_crc(uint32_t crc, const uint8_t *bytes, size_t count)
{
    crc = crc32_gzip_refl(crc, bytes, count);
    prg_clear_vector_state();
    return crc;
}

/* Extends the checksum over those bytes of the piece that no earlier read has reached. */
static void note_piece(prg_watch *watch, prg_piece piece)
{
    size_t fresh = prg_excess(piece.offset + piece.length, watch->seen_bytes);
    watch->seen_crc = extend_crc(watch->seen_crc, piece.bytes + piece.length - fresh, fresh);
    watch->seen_bytes += fresh;
}

static prg_status reread(const prg_watch *watch, const prg_file *file, uint32_t *crc,
                         prg_error *err)
{
    uint8_t buffer[REREAD_STEP_BYTES];
    *crc = 0;
    for (uint64_t done = 0; done < watch->seen_bytes; done += sizeof buffer) {
        size_t bytes = prg_min(watch->seen_bytes - done, sizeof buffer);
        PRG_TRY(prg_file_read_at(file, watch->start + done, buffer, bytes, err));
        *crc = extend_crc(*crc, buffer, bytes);
    }
    return PRG_OK;
}

static prg_status fail_changed(const prg_file *file, const prg_file_state *before,
                               const prg_file_state *now, prg_error *err)
{
    prg_set_error(err, PRG_ERR_IO, "%s: the file changed while it was being read: ", file->name);
    if (now->inode != before->inode)
        prg_error_append(err, "another took its place");
    else if (now->bytes == before->bytes)
        prg_error_append(err, "it was written to, or touched");
    else
        prg_error_append(err, "it %s from %" PRIu64 " to %" PRIu64 " bytes",
                         now->bytes < before->bytes ? "was cut" : "grew", before->bytes,
                         now->bytes);
    prg_error_append(err, "; try again when nothing is writing it");
    return PRG_ERR_IO;
}

prg_status prg_watch_check(prg_watch *watch, const prg_file *file, prg_piece piece, prg_error *err)
{
    if (!watch->active)
        return PRG_OK;
    prg_file_state *before = &watch->state;
    prg_file_state now;
    PRG_TRY(prg_file_get_state(file, &now, err));
    /* A network file system may still give the size from before a cut. But a file that ends early
     * at the very first read, as those in /sys do, never had the size that it gives. */
    watch->size_is_nominal |= piece.last && watch->seen_bytes == 0;
    if (piece.last && !watch->size_is_nominal)
        now.bytes = prg_min(now.bytes, watch->start + piece.offset + piece.length);
    if (now.bytes != before->bytes || now.modified_nanoseconds != before->modified_nanoseconds)
        return fail_changed(file, before, &now, err);

    note_piece(watch, piece);
    if (now.status_nanoseconds == before->status_nanoseconds && now.inode == before->inode)
        return PRG_OK;
    uint32_t crc;
    PRG_TRY(reread(watch, file, &crc, err));
    if (crc != watch->seen_crc)
        return fail_changed(file, before, &now, err);
    *before = now;
    return PRG_OK;
}
