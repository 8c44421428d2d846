/* spill.h: bytes that live in memory if there is room, and on disk if there is not.
 *
 * An extent is a fixed number of bytes in either place, behind one interface, so that no caller
 * needs an in-memory and an external version of itself. Extents on disk share a few nameless
 * files, however many there are, and take space only where they are written. Releasing one punches
 * a hole in its file. Where the file system cannot do that, new extents fill the gaps instead, and
 * a file is cut off after its last extent.
 *
 * All calls on extents are safe in several threads, on bytes that do not overlap. */
#ifndef PRG_BASE_IO_SPILL_H
#define PRG_BASE_IO_SPILL_H

#include "base/io/file.h"
#include "base/io/gaps.h"

/* The number of temporary files. There are several, since the kernel lets only one thread at a time
 * write to a file. */
#define PRG_SPILL_FILES 8

typedef struct {
    const prg_io *io;
    pthread_mutex_t lock;
    char *directory;
    bool directory_chosen; /* by the user, so never fall back on $TMPDIR */
    prg_file files[PRG_SPILL_FILES];
    uint64_t file_ends[PRG_SPILL_FILES];
    uint64_t file_extents[PRG_SPILL_FILES];
    prg_gaps file_gaps[PRG_SPILL_FILES]; /* released, but still taking disk space */
    unsigned next_file;

    _Atomic uint64_t written_bytes;
} prg_spill;

prg_status prg_spill_init(prg_spill *spill, const prg_io *io, const char *directory,
                          prg_error *err);
void prg_spill_close(prg_spill *spill);
/* Puts temporary files in the directory of path, unless the user chose one. */
prg_status prg_spill_beside(prg_spill *spill, const char *path, prg_error *err);

/* Opens a further nameless file where the temporary files go, for the caller to own. */
prg_status prg_spill_open_file(const prg_spill *spill, prg_file *file, prg_error *err);

/* As prg_file_drop_cache, for all temporary files. */
void prg_spill_drop_cache(const prg_spill *spill);

/* PRG_ANYWHERE is memory if the budget's allowance has room, and else disk. */
typedef enum { PRG_ANYWHERE, PRG_IN_MEMORY, PRG_ON_DISK } prg_placement;

/* A zeroed prg_extent is empty. */
typedef struct {
    prg_spill *spill;
    prg_budget *allowed_by; /* the budget whose allowance it counts against, if any */
    uint8_t *memory;        /* NULL if on disk */
    uint64_t bytes;
    uint64_t offset;
    uint8_t file;
} prg_extent;

/* Creates *extent with room for `bytes`. Each byte must be written before it is read. */
prg_status prg_extent_reserve(prg_spill *spill, prg_budget *budget, uint64_t bytes,
                              prg_placement placement, prg_extent *extent, prg_error *err);
void prg_extent_release(prg_extent *extent);

/* Where to build the bytes that will be written at offset: in the extent itself if that is in
 * memory, so that prg_extent_write has nothing to copy, and else in buffer. */
static inline void *prg_extent_place(const prg_extent *extent, uint64_t offset, void *buffer)
{
    return extent->memory ? extent->memory + offset : buffer;
}

prg_status prg_extent_write(const prg_extent *extent, uint64_t offset, const void *data,
                            size_t bytes, prg_error *err);
/* Copies nothing if the extent is in memory and buffer came from prg_extent_place. */
prg_status prg_extent_read(const prg_extent *extent, uint64_t offset, void *buffer, size_t bytes,
                           prg_error *err);

#endif
