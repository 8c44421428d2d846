/* window.h: a bounded, moving view of a file through mmap.
 *
 * Mapped pages count as resident memory, so a window has a fixed capacity that is charged to the
 * budget in full, and unmaps one range before it maps the next. The thread that calls
 * prg_window_view reads the bytes, and then calls prg_window_check. */
#ifndef PRG_BASE_IO_WINDOW_H
#define PRG_BASE_IO_WINDOW_H

#include "base/io/file.h"

#include <signal.h>

/* A zeroed prg_window is closed. */
typedef struct {
    const prg_file *file;
    prg_budget *budget;
    size_t capacity;
    uint8_t *start;
    uint64_t offset;
    size_t bytes;
    volatile sig_atomic_t faulted;
} prg_window;

prg_status prg_window_open(prg_window *window, const prg_file *file, prg_budget *budget,
                           size_t capacity, prg_error *err);
void prg_window_close(prg_window *window);

/* Points *view to `bytes` (at most the capacity) at offset, valid until the next call. If the
 * window has to move, it also maps as much as fits of what follows, up to `wanted_end`. */
prg_status prg_window_view(prg_window *window, uint64_t offset, size_t bytes, uint64_t wanted_end,
                           const uint8_t **view, prg_error *err);

/* Fails if a page of the view could not be read, and so showed as zeros (see
 * prg_catch_mapping_faults). Otherwise returns `status`, the outcome of using the view. */
prg_status prg_window_check(prg_window *window, prg_status status, prg_error *err);

#endif
