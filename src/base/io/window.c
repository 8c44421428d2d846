#include "base/io/window.h"

#include <prgraph/job.h>

#include <inttypes.h>
#include <sys/mman.h>

/* Added in Linux 5.14. Older kernels refuse this advice, and fault pages in as usual. */
#ifndef MADV_POPULATE_READ
#define MADV_POPULATE_READ 22
#endif

/* The window that this thread is reading, if any, so that the SIGBUS handler can find it. */
static _Thread_local __attribute__((tls_model("initial-exec"))) prg_window *volatile viewed;

static void forget_stretch(prg_window *window)
{
    if (!window->start)
        return;
    if (window->start != window->buffer)
        (void)munmap(window->start, window->bytes);
    prg_file_drop_cache(window->file, window->offset, window->bytes);
    window->start = NULL;
    window->bytes = 0;
}

prg_status prg_window_open(prg_window *window, const prg_file *file, prg_budget *budget,
                           size_t capacity, prg_error *err)
{
    /* A mapping is whole pages, so it may need an extra page at each end. */
    size_t charged_bytes = capacity + 2 * budget->cap->page_bytes;
    PRG_TRY(prg_charge(budget, charged_bytes, err));
    *window = (prg_window){
        .file = file, .budget = budget, .capacity = capacity, .charged_bytes = charged_bytes};
    return PRG_OK;
}

void prg_window_close(prg_window *window)
{
    if (!window->file)
        return;
    forget_stretch(window);
    prg_free(window->buffer);
    prg_refund(window->budget, window->charged_bytes);
    window->file = NULL;
}

static bool map_stretch(prg_window *window, uint64_t offset, uint64_t end)
{
    const prg_file *file = window->file;
    if (window->charged_bytes == 0 || prg_fault_fires(file->io->interrupts, PRG_FAULT_MAP))
        return false;
    uint64_t first = offset - offset % window->budget->cap->page_bytes;
    size_t bytes = prg_max(end - first, 1); /* the kernel maps no empty range */
    void *start = mmap(NULL, bytes, PROT_READ, MAP_SHARED, file->fd, (off_t)first);
    if (start == MAP_FAILED)
        return false;
    /* Two hints. The first makes the kernel read ahead, in large pages, while we compute; the
     * second maps the whole window in one call. */
    (void)madvise(start, bytes, MADV_HUGEPAGE);
    (void)madvise(start, bytes, MADV_POPULATE_READ);
    window->start = start;
    window->offset = first;
    window->bytes = bytes;
    return true;
}

static prg_status read_stretch(prg_window *window, uint64_t offset, uint64_t end, prg_error *err)
{
    if (!window->buffer) {
        prg_refund(window->budget, window->charged_bytes);
        window->charged_bytes = 0;
        PRG_TRY_ALLOC(window->buffer, window->budget, window->capacity, err);
    }
    PRG_TRY(prg_file_read_at(window->file, offset, window->buffer, end - offset, err));
    window->start = window->buffer;
    window->offset = offset;
    window->bytes = end - offset;
    return PRG_OK;
}

prg_status prg_window_view(prg_window *window, uint64_t offset, size_t bytes, uint64_t wanted_end,
                           const uint8_t **view, prg_error *err)
{
    if (!window->start || offset < window->offset ||
        offset + bytes > window->offset + window->bytes) {
        uint64_t end = prg_clamp(wanted_end, offset + bytes, offset + window->capacity);
        forget_stretch(window);
        /* File systems refuse a mapping with many different errors. If the cause is a real fault,
         * reading meets it too. */
        if (!map_stretch(window, offset, end))
            PRG_TRY(read_stretch(window, offset, end, err));
    }
    viewed = window;
    *view = window->start + (offset - window->offset);
    return PRG_OK;
}

prg_status prg_window_check(prg_window *window, prg_status status, prg_error *err)
{
    viewed = NULL;
    if (!window->faulted)
        return status;
    return prg_fail(err, PRG_ERR_IO,
                    "%s: near offset %" PRIu64 ": the file was cut short while in use, or its disk "
                    "failed; replace a graph by renaming, never by writing over it",
                    window->file->name, window->offset);
}

/* The SIGBUS handler. If the fault is in this thread's window, it maps zeros over the window, sets
 * `faulted`, and lets the faulting code resume. That is safer than a longjmp out of whatever
 * library was running, and decoders must survive arbitrary bytes anyway. */
static void on_bus_error(int signal_number, siginfo_t *info, void *unused)
{
    (void)unused;
    prg_window *window = viewed;
    if (window && (uintptr_t)info->si_addr - (uintptr_t)window->start < window->bytes &&
        mmap(window->start, window->bytes, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1,
             0) != MAP_FAILED) {
        window->faulted = 1;
        return;
    }
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

void prg_catch_mapping_faults(void)
{
    struct sigaction action = {.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO};
    (void)sigaction(SIGBUS, &action, NULL);
}
