#include "base/parallel/pool.h"

#include "base/clock.h"

#include <errno.h>
#include <signal.h>

#define NONE UINT64_MAX
#define STACK_BYTES PRG_MIB
/* How long a thread spins before it sleeps. Loops follow each other closely, and waking a sleeping
 * core is slow. Yielding instead would give the core to any other busy process for a whole time
 * slice. */
#define SPIN_SECONDS 100e-6

/* Runs tasks of the current loop until none is left or one has failed. Called, and returns, with
 * the lock held. */
static void run_tasks(prg_pool *pool, unsigned worker)
{
    while (worker < pool->invited && pool->next < pool->count && pool->failed_index == NONE) {
        uint64_t index = pool->next++;
        pool->workers[worker].running = index;
        pool->busy++;
        pthread_mutex_unlock(&pool->lock);

        prg_error err;
        prg_status status = prg_check_cancelled(pool->interrupts, &err);
        if (status == PRG_OK)
            status = pool->task(pool->context, worker, index, &err);

        pthread_mutex_lock(&pool->lock);
        if (status != PRG_OK && index < pool->failed_index) {
            pool->failed_index = index;
            pool->failure = err;
        }
        pool->workers[worker].running = NONE;
        pool->busy--;
        pthread_cond_broadcast(&pool->task_ended);
    }
}

static void *serve(void *argument)
{
    prg_worker *self = argument;
    prg_pool *pool = self->pool;
    uint64_t round = self->rounds_before;

    for (bool stopping = false; !stopping;) {
        double until = prg_seconds() + SPIN_SECONDS;
        while (pool->round == round && prg_seconds() < until)
            continue;
        pthread_mutex_lock(&pool->lock);
        while (pool->round == round)
            pthread_cond_wait(&pool->round_began, &pool->lock);
        round = pool->round;
        stopping = pool->stopping;
        run_tasks(pool, (unsigned)(self - pool->workers));
        pthread_mutex_unlock(&pool->lock);
    }
    return NULL;
}

static int start_worker(prg_worker *worker)
{
    /* The new thread inherits a mask that blocks all signals but those that its own actions raise,
     * so that signals from outside go to the library user's thread. */
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGPIPE);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    int code = pthread_create(&worker->thread, &attributes, serve, worker);
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return code;
}

static prg_status start_workers(prg_pool *pool, unsigned workers, prg_error *err)
{
    for (; pool->started < workers; pool->started++) {
        prg_worker *worker = &pool->workers[pool->started];
        worker->rounds_before = pool->round;
        int code =
            prg_fault_fires(pool->interrupts, PRG_FAULT_THREAD) ? EAGAIN : start_worker(worker);
        if (code != 0) {
            prg_set_errno(err, code, "cannot start thread %u", pool->started + 1);
            prg_error_append(err, "; lower --threads");
            return PRG_ERR_IO;
        }
    }
    return PRG_OK;
}

prg_status prg_parallel_for(prg_pool *pool, unsigned workers, uint64_t count, prg_task_fn *task,
                            void *context, prg_error *err)
{
    workers = (unsigned)prg_min(prg_clamp(workers, 1, pool->threads), count);
    PRG_TRY(start_workers(pool, workers, err));

    double began = prg_seconds();
    pthread_mutex_lock(&pool->lock);

    pool->task = task;
    pool->context = context;
    pool->invited = workers;
    pool->count = count;
    pool->next = 0;
    pool->failed_index = NONE;
    if (workers > 1) {
        pool->round++;
        pthread_cond_broadcast(&pool->round_began);
    }
    run_tasks(pool, 0);
    pthread_mutex_unlock(&pool->lock);

    double until = prg_seconds() + SPIN_SECONDS;
    while (pool->busy > 0 && prg_seconds() < until)
        continue;
    pthread_mutex_lock(&pool->lock);
    while (pool->busy > 0)
        pthread_cond_wait(&pool->task_ended, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
    pool->loop_seconds += prg_seconds() - began;

    if (pool->failed_index == NONE)
        return PRG_OK;
    *err = pool->failure;
    return err->status;
}

static bool earlier_task_runs(const prg_pool *pool, uint64_t index)
{
    for (unsigned w = 0; w < pool->invited; w++)
        if (pool->workers[w].running < index)
            return true;
    return false;
}

prg_status prg_await_turn(prg_pool *pool, uint64_t index, prg_error *err)
{
    pthread_mutex_lock(&pool->lock);
    while (earlier_task_runs(pool, index))
        pthread_cond_wait(&pool->task_ended, &pool->lock);
    bool earlier_failed = pool->failed_index < index;
    pthread_mutex_unlock(&pool->lock);
    return earlier_failed ? prg_fail(err, PRG_ERR_CANCELLED, "an earlier task failed") : PRG_OK;
}

void prg_end_loop(prg_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->count = pool->next;
    pthread_mutex_unlock(&pool->lock);
}

void prg_pool_init(prg_pool *pool, unsigned threads, const prg_interrupts *interrupts)
{
    *pool = (prg_pool){.threads = threads,
                       .interrupts = interrupts,
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .round_began = PTHREAD_COND_INITIALIZER,
                       .task_ended = PTHREAD_COND_INITIALIZER,
                       .started = 1};
    for (unsigned w = 0; w < PRG_MAX_THREADS; w++)
        pool->workers[w] = (prg_worker){.pool = pool, .running = NONE};
}

void prg_pool_stop(prg_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    pool->round++;
    pthread_cond_broadcast(&pool->round_began);
    pthread_mutex_unlock(&pool->lock);
    for (unsigned w = 1; w < pool->started; w++)
        pthread_join(pool->workers[w].thread, NULL);
}
