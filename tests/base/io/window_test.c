#include "base/io/window.h"
#include "support/inject.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FILE_BYTES = (1 << 20) + 123, CAPACITY = 200000 };

static prg_job *job;
static const uint8_t *data;
static prg_file file;
static prg_window window;

static void open_window(void)
{
    enter_scratch();
    job = test_job(32, 2);
    data = patterned(FILE_BYTES);
    write_bytes("graph", data, FILE_BYTES);
    ASSERT_OK(prg_file_open(&job->io, "graph", &file, &err));
    ASSERT_OK(prg_window_open(&window, &file, &job->budget, CAPACITY, &err));
}

static void close_window(void)
{
    prg_window_close(&window);
    prg_file_close(&file);
    end_job(job);
}

TestSuite(window, .init = open_window, .fini = leave_scratch);

static void view_random_stretches(void)
{
    uint64_t random = 1;
    uint64_t page_bytes = (uint64_t)sysconf(_SC_PAGESIZE);
    for (int i = 0; i < 1000; i++) {
        size_t bytes = i % 4 == 0 ? CAPACITY : random_below(&random, CAPACITY >> i % 16);
        uint64_t offset = random_below(&random, FILE_BYTES - bytes + 1);
        const uint8_t *view;
        if (prg_window_view(&window, offset, bytes, random_below(&random, FILE_BYTES), &view,
                            &err) != PRG_OK ||
            memcmp(view, data + offset, bytes) != 0 ||
            prg_window_check(&window, PRG_OK, &err) != PRG_OK ||
            prg_round_up(window.bytes, page_bytes) > job->budget.used_bytes)
            cr_assert_fail("%zu bytes at %zu: %s", bytes, (size_t)offset, err.message);
    }
}

Test(window, shows_any_stretch_and_maps_no_more_than_it_is_charged)
{
    view_random_stretches();
    close_window();
}

Test(window, reads_a_file_that_cannot_be_mapped_in_no_more_memory)
{
    uint64_t charged = job->budget.used_bytes;
    inject(job, 0, FAULT(MAP), 3);
    job->cap.bytes = charged;
    view_random_stretches();
    cr_assert_leq(job->budget.used_bytes, charged);

    const uint8_t *view;
    ASSERT_OK(prg_window_view(&window, 0, CAPACITY, 0, &view, &err));
    cr_assert_eq(truncate("graph", CAPACITY), 0);
    ASSERT_FAILS(prg_window_view(&window, 9, CAPACITY, 0, &view, &err), PRG_ERR_IO,
                 "cut short while in use");
    ASSERT_OK(prg_window_view(&window, 0, 9, 0, &view, &err));
    cr_assert_eq(memcmp(view, data, 9), 0);
    close_window();
}

Test(window, an_empty_stretch_can_be_shown_anywhere)
{
    for (uint64_t offset = 0; offset < FILE_BYTES; offset += 1 << 16) {
        const uint8_t *view = NULL;
        ASSERT_OK(prg_window_view(&window, offset, 0, offset, &view, &err));
        cr_assert_not_null(view);
    }
    close_window();
}

Test(window, moves_only_when_it_must)
{
    const injection *mappings = inject(job, 0, FAULT(MAP), UINT32_MAX);
    const uint8_t *view;
    for (uint64_t offset = 0; offset < 3 * CAPACITY; offset += CAPACITY / 10)
        ASSERT_OK(prg_window_view(&window, offset, CAPACITY / 10, FILE_BYTES, &view, &err));
    cr_assert_eq(mappings->calls, 3);
    close_window();
}

Test(window, failures_are_reported_and_leave_it_usable)
{
    prg_window large = {0};
    ASSERT_FAILS(prg_window_open(&large, &file, &job->budget, 32 * PRG_MIB, &err), PRG_ERR_MEMORY,
                 "32M");
    prg_window_close(&large);

    const uint8_t *view;
    ASSERT_OK(prg_window_view(&window, 0, 9, 0, &view, &err));
    inject(job, FAULT(MAP), FAULT(ALLOCATE), 0);
    ASSERT_FAILS(prg_window_view(&window, 500000, 9, 0, &view, &err), PRG_ERR_MEMORY,
                 "out of memory");
    ASSERT_OK(prg_window_view(&window, 0, 9, 0, &view, &err));
    cr_assert_eq(memcmp(view, data, 9), 0);
    cr_assert_eq(prg_window_check(&window, PRG_ERR_CORRUPT, &err), PRG_ERR_CORRUPT);
    close_window();
}

/* Both tasks hold a view before the file is cut, so one of them is in a worker thread. */
static prg_status read_while_cut(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    (void)worker;
    prg_window own;
    const uint8_t *view;
    if (prg_window_open(&own, &file, &job->budget, CAPACITY, e) != PRG_OK ||
        prg_window_view(&own, index * CAPACITY, CAPACITY, 0, &view, e) != PRG_OK)
        abort();
    pthread_barrier_wait(context);
    if (truncate("graph", 0) != 0 || ((const volatile uint8_t *)view)[CAPACITY / 2] != 0)
        abort();
    prg_status status = prg_window_check(&own, PRG_ERR_CORRUPT, e);
    prg_window_close(&own);
    return status;
}

Test(window, a_file_cut_short_while_mapped_gives_an_error_in_any_thread)
{
    prg_catch_mapping_faults();
    pthread_barrier_t both_mapped;
    pthread_barrier_init(&both_mapped, NULL, 2);
    ASSERT_FAILS(prg_parallel_for(&job->pool, 2, 2, read_while_cut, &both_mapped, &err), PRG_ERR_IO,
                 "graph: near offset 0: the file was cut short while in use");
    pthread_barrier_destroy(&both_mapped);
    close_window();
}

Test(window, a_bus_error_elsewhere_still_ends_the_process)
{
    const uint8_t *view;
    ASSERT_OK(prg_window_view(&window, 0, 9, 0, &view, &err));
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        prg_catch_mapping_faults();
        const volatile uint8_t *past_end = mmap(NULL, 1, PROT_READ, MAP_SHARED, file.fd, 1 << 30);
        _exit(*past_end);
    }
    int status;
    cr_assert_eq(waitpid(child, &status, 0), child);
    cr_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGBUS);
    close_window();
}
