/* window.h: a bounded, moving view of a file through mmap.
 *
 * Mapped pages count as resident memory, so a window has a fixed capacity that is charged to the
 * budget in full, and unmaps one stretch of the file before it maps the next. One and the same
 * thread must call prg_window_view, read the bytes, and then call prg_window_check, which fails if
 * the file shrank or could not be read meanwhile.
 *
 * Some files cannot be mapped, such as those of a FUSE mount with direct I/O. A window then reads
 * each stretch into a buffer, which takes the mapping's place in the budget. */
#ifndef PRG_BASE_IO_WINDOW_H
#define PRG_BASE_IO_WINDOW_H

#include "base/io/file.h"

#include <signal.h>

/* A zeroed prg_window is closed. */
typedef struct {
    const prg_file *file;
    prg_budget *budget;
    size_t capacity;
    size_t charged_bytes; /* for mappings; 0 once it has given up on them */
    uint8_t *buffer;      /* NULL unless it has */
    uint8_t *start;
    uint64_t offset;
    size_t bytes;
    volatile sig_atomic_t faulted;
} prg_window;

prg_status prg_window_open(prg_window *window, const prg_file *file, prg_budget *budget,
                           size_t capacity, prg_error *err);
void prg_window_close(prg_window *window);

/* Points *view at the file's `bytes` bytes at offset, valid until the next call; `bytes` must not
 * exceed the window's capacity. If the window has to move, it also maps as much as fits of what
 * follows, up to the file offset `wanted_end`, which must not be past the file's end. */
prg_status prg_window_view(prg_window *window, uint64_t offset, size_t bytes, uint64_t wanted_end,
                           const uint8_t **view, prg_error *err);

/* Call it after reading a view, with the `status` of that work. Fails if a page of the view could
 * not be read, and so showed as zeros (see prg_catch_mapping_faults); otherwise returns
 * `status`. */
prg_status prg_window_check(prg_window *window, prg_status status, prg_error *err);

#endif
