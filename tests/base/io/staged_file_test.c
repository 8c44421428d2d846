#include "base/io/staged_file.h"
#include "support/inject.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

SCRATCH_SUITE(staged);

/* The two ways to stage: without a name, and under a hidden one. */
static const unsigned ways[] = {0, FAULT(NO_TMPFILE)};

/* In pieces both smaller and larger than the buffer. */
static prg_status publish(prg_job *job, const char *path, const void *data, size_t bytes)
{
    prg_staged_file *staged;
    PRG_TRY(prg_staged_file_open(&job->io, path, &staged, &err));
    for (size_t at = 0, piece = 1; at < bytes; at += piece) {
        piece = prg_min(3 * piece, bytes - at);
        prg_status status = prg_staged_file_write(staged, (const char *)data + at, piece, &err);
        if (status != PRG_OK) {
            prg_staged_file_discard(staged);
            return status;
        }
    }
    return prg_staged_file_commit(staged, &err);
}

static prg_staged_file *begin_writing(prg_job *job, const char *path)
{
    prg_staged_file *staged;
    ASSERT_OK(prg_staged_file_open(&job->io, path, &staged, &err));
    ASSERT_OK(prg_staged_file_write(staged, "new", 3, &err));
    return staged;
}

Test(staged, the_old_file_stands_until_the_commit)
{
    for (size_t w = 0; w < PRG_COUNT_OF(ways); w++) {
        prg_job *job = test_job(32, 1);
        inject(job, ways[w], 0, 0);
        write_text("out", "the old one");
        cr_assert_eq(chmod("out", 0640), 0);
        prg_staged_file_discard(begin_writing(job, "out"));
        cr_assert_str_eq(list_directory("."), "out");

        prg_staged_file *staged = begin_writing(job, "out");
        cr_assert_str_eq(read_file("out", NULL), "the old one");
        ASSERT_OK(prg_staged_file_commit(staged, &err));
        cr_assert_str_eq(read_file("out", NULL), "new");
        cr_assert_str_eq(list_directory("."), "out");
        struct stat status;
        cr_assert(stat("out", &status) == 0 && (status.st_mode & 0777) == 0640);
        end_job(job);
    }
}

static bool survives_fault(unsigned way, unsigned nth, const uint8_t *data, size_t bytes)
{
    write_text("out", "old");
    prg_job *job = test_job(32, 1);
    const injection *faults = inject(job, way,
                                     FAULT(ALLOCATE) | FAULT(OPEN) | FAULT(WRITE) | FAULT(SYNC) |
                                         FAULT(LINK) | FAULT(RENAME),
                                     nth);
    prg_status status = publish(job, "out", data, bytes);
    end_job(job);

    size_t found_bytes;
    const char *found = read_file("out", &found_bytes);
    cr_assert_str_eq(list_directory("."), "out");
    if (has_fired(faults))
        cr_assert(status != PRG_OK && strcmp(found, "old") == 0, "fault %u", nth);
    else
        cr_assert(status == PRG_OK && prg_compare_bytes(found, found_bytes, data, bytes) == 0);
    return has_fired(faults);
}

Test(staged, every_fault_leaves_the_old_file_and_nothing_else)
{
    const uint8_t *data = patterned(PRG_MIB);
    for (size_t w = 0; w < PRG_COUNT_OF(ways); w++) {
        unsigned nth = 0;
        while (survives_fault(ways[w], nth, data, PRG_MIB))
            nth++;
        cr_assert_geq(nth, 8);
    }
}

Test(staged, a_directory_that_cannot_be_synced_is_a_failure)
{
    prg_job *job = test_job(32, 1);
    inject(job, FAULT(SYNC_DIRECTORY), 0, 0);
    ASSERT_FAILS(publish(job, "out", "new", 3), PRG_ERR_IO,
                 "cannot sync the directory .: Input/output error; out is written, but may not");
    cr_assert_str_eq(list_directory("."), "out");
    end_job(job);
}

Test(staged, no_descriptor_left_for_the_directory_is_a_failure_too)
{
    prg_job *job = test_job(32, 1);
    prg_staged_file *staged = begin_writing(job, "out");
    struct rlimit usual;
    cr_assert(getrlimit(RLIMIT_NOFILE, &usual) == 0 &&
              setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, usual.rlim_max}) == 0);
    prg_status status = prg_staged_file_commit(staged, &err);
    cr_assert_eq(setrlimit(RLIMIT_NOFILE, &usual), 0);
    cr_assert_eq(status, PRG_ERR_IO);
    ASSERT_CONTAINS(err.message, "cannot sync the directory .: Too many open files");
    end_job(job);
}

Test(staged, names_that_could_not_be_removed_are_swept_away_later)
{
    prg_job *job = test_job(32, 1);
    inject(job, FAULT(NO_TMPFILE) | FAULT(REMOVE), 0, 0);
    prg_staged_file_discard(begin_writing(job, "out"));
    ASSERT_CONTAINS(list_directory("."), ".prgraph-staged-");
    prg_file temporary;
    ASSERT_FAILS(prg_file_open_temporary(&job->io, ".", &temporary, &err), PRG_ERR_IO,
                 "cannot create a temporary file in .: Input/output error");

    inject(job, 0, 0, 0);
    ASSERT_OK(publish(job, "out", "new", 3));
    cr_assert_str_eq(list_directory("."), "out");
    end_job(job);
}

Test(staged, a_cancelled_job_publishes_nothing)
{
    prg_job *job = test_job(32, 1);
    prg_staged_file *staged;
    ASSERT_OK(prg_staged_file_open(&job->io, "out", &staged, &err));
    prg_job_cancel(job);
    ASSERT_FAILS(prg_staged_file_commit(staged, &err), PRG_ERR_CANCELLED, "interrupted");
    cr_assert_str_eq(list_directory("."), "");
    end_job(job);
}

static void die_while_writing(prg_job *job)
{
    pid_t child = fork();
    if (child == 0) {
        prg_staged_file *staged;
        if (prg_staged_file_open(&job->io, "out", &staged, &err) == PRG_OK)
            (void)raise(SIGKILL);
        _exit(1);
    }
    int status;
    cr_assert(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
}

Test(staged, a_kill_leaves_nothing_where_files_can_be_nameless)
{
    int fd = open(".", O_TMPFILE | O_WRONLY, 0600);
    if (fd < 0)
        cr_skip_test("this file system lacks O_TMPFILE");
    close(fd);
    prg_job *job = test_job(32, 1);
    die_while_writing(job);
    cr_assert_str_eq(list_directory("."), "");
    end_job(job);
}

Test(staged, the_next_writer_sweeps_away_the_dead_and_spares_the_living)
{
    prg_job *job = test_job(32, 1);
    inject(job, FAULT(NO_TMPFILE), 0, 0);
    write_text(".unrelated", "");
    die_while_writing(job);
    ASSERT_CONTAINS(list_directory("."), ".prgraph-staged-");

    prg_staged_file *living = begin_writing(job, "first");
    ASSERT_OK(publish(job, "second", "2", 1));
    ASSERT_OK(prg_staged_file_commit(living, &err));
    cr_assert_str_eq(list_directory("."), ".unrelated first second");
    end_job(job);
}

Test(staged, a_leftover_that_took_a_read_only_mode_is_swept_away_too)
{
    const uid_t nobody = 65534; /* root could write it anyway */
    bool root = geteuid() == 0;
    cr_assert(!root || (chown(".", nobody, 0) == 0 && seteuid(nobody) == 0));
    write_text(".prgraph-staged-1-a", "");
    cr_assert_eq(chmod(".prgraph-staged-1-a", 0444), 0);
    prg_job *job = test_job(32, 1);
    inject(job, FAULT(NO_TMPFILE), 0, 0);
    ASSERT_OK(publish(job, "out", "1", 1));
    cr_assert_str_eq(list_directory("."), "out");
    end_job(job);
    cr_assert(!root || seteuid(0) == 0);
}

static prg_status open_and_check(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    (void)worker;
    (void)index;
    prg_staged_file *staged;
    PRG_TRY(prg_staged_file_open(context, "out", &staged, e));
    struct stat status;
    bool named = fstat(prg_staged_file_base(staged)->fd, &status) == 0 && status.st_nlink == 1;
    prg_staged_file_discard(staged);
    return named ? PRG_OK : prg_fail(e, PRG_ERR_IO, "a file in use was swept away");
}

Test(staged, writers_that_start_together_do_not_sweep_each_other_away)
{
    prg_job *job = test_job(64, 4);
    inject(job, FAULT(NO_TMPFILE), 0, 0);
    ASSERT_OK(prg_parallel_for(&job->pool, 4, 3000, open_and_check, &job->io, &err));
    cr_assert_str_eq(list_directory("."), "");
    end_job(job);
}

Test(staged, links_are_followed_even_to_a_file_yet_to_be)
{
    prg_job *job = test_job(32, 1);
    cr_assert(mkdir("far", 0700) == 0 && symlink("far/hop", "link") == 0 &&
              symlink("target", "far/hop") == 0);
    ASSERT_OK(publish(job, "link", "first", 5));
    cr_assert_str_eq(list_directory("far"), "hop target");
    ASSERT_OK(publish(job, "link", "second", 6));
    cr_assert_str_eq(read_file("far/target", NULL), "second");
    end_job(job);
}

Test(staged, a_path_that_cannot_be_written_fails_at_the_start)
{
    static const char *const cases[][2] = {
        {"absent/out", "cannot create absent/out: No such file or directory"},
        {"", "No such file or directory"},
        {".", "Is a directory"},
        {"plain/out", "cannot create plain/out: Not a directory"},
        {"loop", "cannot create loop: Too many levels of symbolic links"}};
    prg_job *job = test_job(32, 1);
    write_text("plain", "");
    cr_assert_eq(symlink("loop", "loop"), 0);
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        prg_staged_file *staged;
        ASSERT_FAILS(prg_staged_file_open(&job->io, cases[c][0], &staged, &err), PRG_ERR_IO,
                     cases[c][1]);
        cr_assert_null(staged);
    }
    end_job(job);
}

Test(staged, pipes_and_open_streams_are_written_in_place)
{
    prg_job *job = test_job(32, 1);
    cr_assert_eq(mkfifo("pipe", 0600), 0);
    int fd = open("pipe", O_RDONLY | O_NONBLOCK);
    ASSERT_OK(publish(job, "pipe", "piped", 5));
    char received[8] = "";
    cr_assert(read(fd, received, sizeof received) == 5 && strcmp(received, "piped") == 0);
    close(fd);

    write_text("log", "before ");
    fd = open("log", O_WRONLY | O_APPEND);
    ASSERT_OK(publish(job, test_format("/dev/fd/%d", fd), "after", 5));
    close(fd);
    cr_assert_str_eq(read_file("log", NULL), "before after");
    end_job(job);
}
