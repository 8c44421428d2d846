#include "support/inject.h"

#include <sched.h>
#include <signal.h>

enum { THREADS = 4, TASKS = 200 };

typedef struct {
    prg_job *job;
    unsigned workers;
    _Atomic unsigned in_task[THREADS];
    _Atomic unsigned runs[TASKS];
    uint64_t failing_index;
    uint64_t order[TASKS];
    size_t turns;
    pthread_barrier_t all_started;
} ledger;

static prg_status count_run(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    ledger *book = context;
    if (worker >= book->workers || book->in_task[worker]++ != 0)
        return prg_fail(e, PRG_ERR_USAGE, "worker %u is out of range or in use", worker);
    book->runs[index]++;
    if (index % 16 == 0)
        sched_yield();
    book->in_task[worker]--;
    return PRG_OK;
}

static bool ran_just_the_first(const ledger *book, uint64_t count)
{
    for (uint64_t index = 0; index < TASKS; index++)
        if (book->runs[index] != (index < count))
            return false;
    return true;
}

Test(threads, each_index_runs_once_on_a_worker_of_its_own)
{
    prg_job *job = test_job(64, THREADS);
    uint64_t random = 1;
    for (int round = 0; round < 100; round++) {
        unsigned asked = (unsigned)random_below(&random, THREADS + 3);
        uint64_t count = random_below(&random, round % 2 ? TASKS : THREADS);
        ledger book = {.workers = (unsigned)prg_clamp(asked, 1, THREADS)};
        if (prg_parallel_for(&job->pool, asked, count, count_run, &book, &err) != PRG_OK ||
            !ran_just_the_first(&book, count))
            cr_assert_fail("%zu tasks on %u workers: %s", (size_t)count, asked, err.message);
    }
    end_job(job);
}

static bool has_failed(prg_job *job)
{
    pthread_mutex_lock(&job->pool.lock);
    bool failed = job->pool.failed_index != UINT64_MAX;
    pthread_mutex_unlock(&job->pool.lock);
    return failed;
}

/* All run at once and all fail, the one at failing_index before any other. */
static prg_status fail_together(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    (void)worker;
    ledger *book = context;
    book->runs[index]++;
    pthread_barrier_wait(&book->all_started);
    while (index != book->failing_index && !has_failed(book->job))
        sched_yield();
    return prg_fail(e, PRG_ERR_INPUT, "task %zu failed", (size_t)index);
}

Test(threads, the_lowest_failure_is_reported_and_nothing_starts_after_one)
{
    prg_job *job = test_job(64, THREADS);
    for (uint64_t first = 0; first < THREADS; first++) {
        ledger book = {.job = job, .failing_index = first};
        pthread_barrier_init(&book.all_started, NULL, THREADS);
        ASSERT_FAILS(prg_parallel_for(&job->pool, THREADS, TASKS, fail_together, &book, &err),
                     PRG_ERR_INPUT, "task 0 failed");
        cr_assert(ran_just_the_first(&book, THREADS));
        pthread_barrier_destroy(&book.all_started);
    }
    end_job(job);
}

/* The first tasks start together, so that they must wait for each other. */
static prg_status write_in_turn(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    (void)worker;
    ledger *book = context;
    if (index < THREADS)
        pthread_barrier_wait(&book->all_started);
    for (uint64_t delay = index % THREADS; delay < THREADS; delay++)
        sched_yield();
    if (index == book->failing_index)
        return prg_fail(e, PRG_ERR_INPUT, "bad line");
    PRG_TRY(prg_await_turn(&book->job->pool, index, e));
    book->order[book->turns++] = index;
    return PRG_OK;
}

Test(threads, turns_come_in_order_and_end_at_a_failure)
{
    static const uint64_t failing_indexes[] = {0, 2, 57, TASKS};
    prg_job *job = test_job(64, THREADS);
    for (size_t c = 0; c < PRG_COUNT_OF(failing_indexes); c++) {
        ledger book = {.job = job, .failing_index = failing_indexes[c]};
        pthread_barrier_init(&book.all_started, NULL, THREADS);
        cr_assert_eq(prg_parallel_for(&job->pool, THREADS, TASKS, write_in_turn, &book, &err),
                     book.failing_index < TASKS ? PRG_ERR_INPUT : PRG_OK);
        size_t in_order = 0;
        while (in_order < book.turns && book.order[in_order] == in_order)
            in_order++;
        cr_assert(in_order == book.turns && book.turns == book.failing_index);
        pthread_barrier_destroy(&book.all_started);
    }
    end_job(job);
}

/* The tasks that run beside the one that ends the loop return only after it has. */
static prg_status end_at_first(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    (void)worker;
    ledger *book = context;
    book->runs[index]++;
    pthread_barrier_wait(&book->all_started);
    if (index == 0)
        prg_end_loop(&book->job->pool);
    return prg_await_turn(&book->job->pool, index, e);
}

Test(threads, a_task_can_end_its_loop_without_a_failure)
{
    ledger book = {.job = test_job(64, THREADS)};
    pthread_barrier_init(&book.all_started, NULL, THREADS);
    ASSERT_OK(prg_parallel_for(&book.job->pool, THREADS, TASKS, end_at_first, &book, &err));
    cr_assert(ran_just_the_first(&book, THREADS));
    pthread_barrier_destroy(&book.all_started);

    ledger next = {.workers = THREADS};
    ASSERT_OK(prg_parallel_for(&book.job->pool, THREADS, TASKS, count_run, &next, &err));
    cr_assert(ran_just_the_first(&next, TASKS));
    end_job(book.job);
}

Test(threads, one_that_cannot_start_is_an_error_and_can_be_tried_again)
{
    ledger book = {.job = test_job(64, THREADS), .workers = THREADS};
    inject(book.job, 0, FAULT(THREAD), 1);
    ASSERT_FAILS(prg_parallel_for(&book.job->pool, THREADS, TASKS, count_run, &book, &err),
                 PRG_ERR_IO,
                 "cannot start thread 3: Resource temporarily unavailable; lower --threads");
    ASSERT_OK(prg_parallel_for(&book.job->pool, THREADS, TASKS, count_run, &book, &err));
    cr_assert(ran_just_the_first(&book, TASKS));
    end_job(book.job);
}

Test(threads, a_cancelled_job_starts_no_task)
{
    ledger book = {.job = test_job(64, THREADS), .workers = THREADS};
    prg_job_cancel(book.job);
    ASSERT_FAILS(prg_parallel_for(&book.job->pool, THREADS, TASKS, count_run, &book, &err),
                 PRG_ERR_CANCELLED, "interrupted");
    cr_assert(ran_just_the_first(&book, 0));
    end_job(book.job);
}

static prg_status check_signal_mask(void *context, unsigned worker, uint64_t index, prg_error *e)
{
    (void)index;
    pthread_barrier_wait(context);
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    if (sigismember(&blocked, SIGTERM) != (worker > 0) || sigismember(&blocked, SIGBUS))
        return prg_fail(e, PRG_ERR_USAGE, "worker %u blocks the wrong signals", worker);
    return PRG_OK;
}

Test(threads, signals_from_outside_go_to_the_caller)
{
    prg_job *job = test_job(64, THREADS);
    pthread_barrier_t all_started;
    pthread_barrier_init(&all_started, NULL, THREADS);
    ASSERT_OK(
        prg_parallel_for(&job->pool, THREADS, THREADS, check_signal_mask, &all_started, &err));
    pthread_barrier_destroy(&all_started);
    end_job(job);
}
