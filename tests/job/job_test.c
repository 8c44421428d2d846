#include "base/io/machine.h"
#include "job/progress.h"
#include "support/support.h"

SCRATCH_SUITE(job);

Test(job, defaults_come_from_the_machine)
{
    prg_job *job;
    ASSERT_OK(prg_job_create(NULL, &job, &err));
    cr_assert_eq(prg_job_memory_bytes(job), prg_machine_memory_bytes("") / 2);
    cr_assert(prg_job_threads(job) >= 1 && prg_job_threads(job) <= prg_machine_cpus(""));
    end_job(job);
}

Test(job, what_cannot_work_is_refused_at_once)
{
    prg_job *job;
    prg_job_options options = {.size = sizeof options, .memory_bytes = PRG_MIN_MEMORY_BYTES - 1};
    ASSERT_FAILS(prg_job_create(&options, &job, &err), PRG_ERR_MEMORY, "--memory 20M");
    cr_assert_null(job);

    options = (prg_job_options){.size = sizeof options, .temp_dir = "absent"};
    ASSERT_FAILS(prg_job_create(&options, &job, &err), PRG_ERR_IO,
                 "cannot create a temporary file in absent: No such file or directory");
    cr_assert_null(job);
}

Test(job, the_budget_limits_the_threads)
{
    static const unsigned cases[][3] = {{20, 8, 1}, {64, 3, 3}, {64, 99, 7}, {8192, 999, 256}};
    for (size_t c = 0; c < PRG_COUNT_OF(cases); c++) {
        prg_job *job = test_job(cases[c][0], cases[c][1]);
        cr_assert_eq(prg_job_threads(job), cases[c][2]);
        end_job(job);
    }
}

Test(job, fields_beyond_the_size_of_a_callers_struct_are_left_alone)
{
    prg_job_options options = {.size = offsetof(prg_job_options, temp_dir), .temp_dir = "absent"};
    prg_job *job;
    ASSERT_OK(prg_job_create(&options, &job, &err));
    end_job(job);

    const size_t ours[3] = {sizeof ours, 7, 8};
    size_t theirs[3] = {2 * sizeof(size_t), 1, 2};
    prg_struct_export(theirs, ours, sizeof ours);
    cr_assert(theirs[0] == 2 * sizeof(size_t) && theirs[1] == 7 && theirs[2] == 2);
}

static void log_progress(void *user, const prg_progress *progress)
{
    char **log = user;
    *log = test_format("%s%s %zu/%zu%s; ", *log, progress->phase, (size_t)progress->done,
                       (size_t)progress->total, progress->finished ? " finished" : "");
}

Test(job, each_phase_begins_and_finishes_once)
{
    char *log = "";
    prg_job_options options = {.size = sizeof options, .on_progress = log_progress, .user = &log};
    prg_job *job;
    ASSERT_OK(prg_job_create(&options, &job, &err));
    prg_phase_begin(job, "reading", PRG_UNIT_BYTES, 9);
    cr_assert_str_eq(log, "reading 0/9; ");
    ASSERT_OK(prg_phase_advance(job, 4, &err));
    ASSERT_OK(prg_phase_advance(job, 5, &err));

    log = "";
    prg_phase_begin(job, "ranking", PRG_UNIT_PASSES, 0);
    prg_phase_pass(job, 1, 3, 0.5);
    prg_phase_end(job);
    prg_phase_end(job);
    cr_assert_str_eq(log, "reading 9/9 finished; ranking 0/0; ranking 1/3; ranking 1/3 finished; ");

    prg_job_cancel(job);
    ASSERT_FAILS(prg_phase_advance(job, 1, &err), PRG_ERR_CANCELLED, "interrupted");
    end_job(job);
}

Test(job, a_notice_is_one_harmless_line)
{
    prg_job *job = test_job(32, 1);
    prg_notice(job, "skipped %s", "a\nb\033[2J");
    cr_assert_str_eq(test_notices(), "skipped a?b?[2J\n");
    end_job(job);
}
