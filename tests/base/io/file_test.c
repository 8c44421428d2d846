#include "base/io/file.h"
#include "support/inject.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

SCRATCH_SUITE(file);

enum { BYTES = 100000 };

Test(file, short_transfers_are_continued)
{
    prg_job *job = test_job(32, 1);
    inject(job, FAULT(SHORT_TRANSFER), 0, 0);
    const uint8_t *data = patterned(BYTES);
    uint8_t *copy = test_alloc(BYTES + 1);
    prg_file file;
    ASSERT_OK(prg_file_open_temporary(&job->io, ".", &file, &err));
    ASSERT_OK(prg_file_write_at(&file, 777, data + 777, BYTES - 777, &err));
    ASSERT_OK(prg_file_write(&file, data, 777, &err));

    ASSERT_OK(prg_file_read_at(&file, 0, copy, 777, &err));
    size_t got;
    ASSERT_OK(prg_file_read(&file, copy + 777, BYTES - 777 + 1, &got, &err));
    cr_assert_eq(got, BYTES - 777);
    cr_assert_eq(memcmp(copy, data, BYTES), 0);
    prg_file_close(&file);
    end_job(job);
}

Test(file, failures_name_the_file_the_cause_and_the_remedy)
{
    prg_job *job = test_job(32, 1);
    prg_file file;
    char buffer[8];
    ASSERT_FAILS(prg_file_open(&job->io, "absent", &file, &err), PRG_ERR_IO,
                 "cannot open absent: No such file or directory");
    ASSERT_FAILS(prg_file_open(&job->io, ".", &file, &err), PRG_ERR_IO,
                 "cannot open .: Is a directory");

    write_text("five", "12345");
    ASSERT_OK(prg_file_open(&job->io, "five", &file, &err));
    cr_assert(file.regular && file.size == 5);
    ASSERT_FAILS(prg_file_read_at(&file, 2, buffer, 4, &err), PRG_ERR_IO,
                 "five: offset 5: the file was cut short");
    prg_file_close(&file);

    ASSERT_OK(prg_file_open_stream(&job->io, "/dev/full", &file, &err));
    ASSERT_FAILS(prg_file_write(&file, "x", 1, &err), PRG_ERR_IO,
                 "cannot write /dev/full: No space left on device; free some space or write it");
    prg_file_close(&file);
    end_job(job);
}

Test(file, the_file_size_limit_is_named)
{
    prg_job *job = test_job(32, 1);
    prg_file file;
    ASSERT_OK(prg_file_open_temporary(&job->io, ".", &file, &err));
    (void)signal(SIGXFSZ, SIG_IGN);
    cr_assert_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 30, 1 << 30}), 0);
    ASSERT_FAILS(prg_file_write_at(&file, (1 << 30) - 1, "xy", 2, &err), PRG_ERR_IO,
                 "raise the file size limit or choose another place with --temp-dir");
    prg_file_close(&file);
    end_job(job);
}

static prg_status copy_to_temporary(prg_job *job, prg_file *from, prg_file *to)
{
    char buffer[64];
    size_t got;
    PRG_TRY(prg_file_open(&job->io, "input", from, &err));
    PRG_TRY(prg_file_open_temporary(&job->io, ".", to, &err));
    PRG_TRY(prg_file_read(from, buffer, sizeof buffer, &got, &err));
    PRG_TRY(prg_file_write(to, buffer, got, &err));
    return prg_file_sync(to, &err);
}

static int lowest_free_descriptor(void)
{
    int fd = open("/dev/null", O_RDONLY);
    close(fd);
    return fd;
}

Test(file, every_fault_is_reported_and_leaves_nothing_behind)
{
    write_text("input", "a few bytes to copy");
    int free_descriptor = lowest_free_descriptor();
    unsigned nth = 0;
    for (bool fired = true; fired; nth++) {
        prg_job *job = test_job(32, 1);
        const injection *faults =
            inject(job, FAULT(SHORT_TRANSFER) | FAULT(NO_TMPFILE),
                   FAULT(ALLOCATE) | FAULT(OPEN) | FAULT(READ) | FAULT(WRITE) | FAULT(SYNC), nth);
        prg_file from = {0};
        prg_file to = {0};
        err = (prg_error){0};
        prg_status status = copy_to_temporary(job, &from, &to);
        fired = has_fired(faults);
        cr_assert(fired == (status != PRG_OK) && err.status == status, "fault %u", nth);
        cr_assert_str_eq(list_directory("."), "input");
        prg_file_close(&from);
        prg_file_close(&to);
        cr_assert_eq(lowest_free_descriptor(), free_descriptor);
        end_job(job);
    }
    cr_assert_gt(nth, 10);
}

Test(file, a_dash_is_standard_input_which_stays_open)
{
    write_text("input", "skip this");
    int fd = open("input", O_RDONLY);
    cr_assert(lseek(fd, 5, SEEK_SET) == 5 && dup2(fd, STDIN_FILENO) == STDIN_FILENO);
    prg_job *job = test_job(32, 1);
    prg_file file;
    ASSERT_OK(prg_file_open(&job->io, "-", &file, &err));
    cr_assert_str_eq(file.name, "standard input");
    cr_assert_not(file.regular);
    char buffer[16] = "";
    size_t got;
    ASSERT_OK(prg_file_read(&file, buffer, sizeof buffer, &got, &err));
    cr_assert_str_eq(buffer, "this");
    prg_file_close(&file);
    cr_assert(prg_same_file("-", "input"));
    end_job(job);
}

typedef struct {
    prg_job *job;
    prg_file reader;
    prg_file writer;
    const uint8_t *sent;
    uint8_t *received;
    size_t got;
} plumbing;

enum { PIPED_BYTES = 3 << 20 };

static plumbing open_pipe(int flags)
{
    plumbing ends = {.job = test_job(32, 2),
                     .sent = patterned(PIPED_BYTES),
                     .received = test_alloc(PIPED_BYTES + 1)};
    int fds[2];
    cr_assert_eq(pipe2(fds, flags), 0);
    ASSERT_OK(prg_file_adopt(&ends.job->io, fds[0], "a pipe", &ends.reader, &err));
    ASSERT_OK(prg_file_adopt(&ends.job->io, fds[1], "a pipe", &ends.writer, &err));
    return ends;
}

static void close_pipe(plumbing *ends)
{
    prg_file_close(&ends->reader);
    prg_file_close(&ends->writer);
    end_job(ends->job);
}

static prg_status write_or_read(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    (void)worker;
    plumbing *ends = context;
    if (index == 0)
        return prg_file_read(&ends->reader, ends->received, PIPED_BYTES + 1, &ends->got, e);
    prg_status status = prg_file_write(&ends->writer, ends->sent, PIPED_BYTES, e);
    prg_file_close(&ends->writer);
    return status;
}

Test(file, pipes_carry_everything_whether_or_not_they_block)
{
    for (int flags = 0; flags <= O_NONBLOCK; flags += O_NONBLOCK) {
        plumbing ends = open_pipe(flags);
        ASSERT_OK(prg_parallel_for(&ends.job->pool, 2, 2, write_or_read, &ends, &err));
        cr_assert_eq(ends.got, PIPED_BYTES);
        cr_assert_eq(memcmp(ends.received, ends.sent, PIPED_BYTES), 0);
        close_pipe(&ends);
    }
}

static void *cancel_soon(void *job)
{
    usleep(20000);
    prg_job_cancel(job);
    return NULL;
}

Test(file, cancelling_ends_the_wait_for_a_silent_or_a_full_pipe)
{
    for (uint64_t side = 0; side < 2; side++) {
        plumbing ends = open_pipe(0);
        pthread_t canceller;
        cr_assert_eq(pthread_create(&canceller, NULL, cancel_soon, ends.job), 0);
        ASSERT_FAILS(write_or_read(&ends, 0, side, &err), PRG_ERR_CANCELLED, "interrupted");
        pthread_join(canceller, NULL);
        close_pipe(&ends);
    }
}
