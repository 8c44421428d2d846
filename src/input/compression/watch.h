/* watch.h: making sure that an input file stays as it was when it was first opened.
 *
 * A file that is cut while it is read simply ends early, and one that is rewritten gives a mix of
 * old and new. Either can pass for a whole input. So after each read, and before any parser sees
 * the bytes, the file's state is compared with the first:
 *
 *     another size or time of modification     the file has changed
 *     another time of status change, or inode  it may have
 *
 * The second happens when a writer sets the time back, but also when a file is only renamed,
 * unlinked or given to another owner, and some file systems renumber the inode of a closed file.
 * To settle it, the bytes read so far are read again and compared with their checksum. If they
 * agree, all that was read belongs to the file as it is now. */
#ifndef PRG_INPUT_COMPRESSION_WATCH_H
#define PRG_INPUT_COMPRESSION_WATCH_H

#include "base/io/file_state.h"

/* It stays valid while the file is closed and opened again. */
typedef struct {
    prg_file_state state;
    uint64_t start;      /* where reading began: standard input may begin in mid-file */
    uint64_t seen_bytes; /* the most that has been read from there */
    uint32_t seen_crc;
    bool active;          /* false for a pipe or a device, which cannot be watched */
    bool size_is_nominal; /* the file's stated size says nothing of where it ends */
} prg_watch;

/* Call it before the first read. */
prg_status prg_watch_begin(prg_watch *watch, const prg_file *file, prg_error *err);

/* What one read gave. */
typedef struct {
    const uint8_t *bytes;
    size_t length;
    uint64_t offset; /* the bytes read before these, since the file was last opened */
    bool last;       /* the file ended */
} prg_piece;

/* Call it after each read. Fails with PRG_ERR_IO if the file has changed. */
prg_status prg_watch_check(prg_watch *watch, const prg_file *file, prg_piece piece, prg_error *err);

#endif
